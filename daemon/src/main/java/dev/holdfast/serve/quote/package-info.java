/** {@code /v1/config} and {@code /v1/quote}, which sizes content before it is paid for. */
@NullMarked
package dev.holdfast.serve.quote;

import org.jspecify.annotations.NullMarked;
