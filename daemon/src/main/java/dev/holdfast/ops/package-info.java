/**
 * What operators use: set-up, doctor, backups, their commands, status and metrics. It calls every
 * area but {@code app}.
 */
package dev.holdfast.ops;
