/** What operators do by command, and the record of it. */
@NullMarked
package dev.holdfast.admin;

import org.jspecify.annotations.NullMarked;
