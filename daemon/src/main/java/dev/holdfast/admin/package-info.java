/** The record of what operators did by command. */
@NullMarked
package dev.holdfast.admin;

import org.jspecify.annotations.NullMarked;
