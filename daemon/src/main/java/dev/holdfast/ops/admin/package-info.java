/** What operators do by command. */
@NullMarked
package dev.holdfast.ops.admin;

import org.jspecify.annotations.NullMarked;
