/**
 * Content identifiers: every spelling of one piece of content parses to the same {@code Cid}, and a
 * block is checked against it.
 */
@NullMarked
package dev.holdfast.platform.cid;

import org.jspecify.annotations.NullMarked;
