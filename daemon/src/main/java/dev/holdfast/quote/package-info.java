/**
 * Tells a payer what the service costs and where to pay: {@code /v1/config} and {@code /v1/quote}.
 */
@NullMarked
package dev.holdfast.quote;

import org.jspecify.annotations.NullMarked;
