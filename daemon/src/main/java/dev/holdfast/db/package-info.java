/**
 * PostgreSQL, the only coordination between daemons: the pool, migrations, wake-ups and leadership.
 */
@NullMarked
package dev.holdfast.db;

import org.jspecify.annotations.NullMarked;
