/**
 * PostgreSQL, the only coordination between daemons: the pool, migrations, wake-ups and leadership.
 */
@NullMarked
package dev.holdfast.platform.db;

import org.jspecify.annotations.NullMarked;
