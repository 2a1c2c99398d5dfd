/**
 * Text that people type and read: files as editors save them, sizes, durations, and strangers'
 * bytes made safe to show.
 */
@NullMarked
package dev.holdfast.platform.text;

import org.jspecify.annotations.NullMarked;
