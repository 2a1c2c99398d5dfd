/**
 * What operators use: set-up, backups, their commands, status and metrics. It calls every area but
 * {@code app}.
 */
package dev.holdfast.ops;
