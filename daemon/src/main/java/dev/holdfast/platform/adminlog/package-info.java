/** The append-only record of operators' commands. */
@NullMarked
package dev.holdfast.platform.adminlog;

import org.jspecify.annotations.NullMarked;
