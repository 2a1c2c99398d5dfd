/**
 * What the API and the gateway share: the JSON dialect, the error body, and a listener that routes
 * are added to.
 */
@NullMarked
package dev.holdfast.platform.http;

import org.jspecify.annotations.NullMarked;
