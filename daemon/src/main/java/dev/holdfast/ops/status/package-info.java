/**
 * Says how the daemon and what it depends on are doing: {@code /v1/status}, {@code /v1/health} and
 * {@code /v1/ready}.
 */
@NullMarked
package dev.holdfast.ops.status;

import org.jspecify.annotations.NullMarked;
