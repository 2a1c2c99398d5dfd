/**
 * Periodic jobs on clustered Quartz: among the daemons that share a database, one runs each turn.
 */
@NullMarked
package dev.holdfast.platform.schedule;

import org.jspecify.annotations.NullMarked;
