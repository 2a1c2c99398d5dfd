/**
 * Delivers events to the operator's endpoints, at least once and signed as Standard Webhooks
 * specifies.
 */
@NullMarked
package dev.holdfast.serve.webhook;

import org.jspecify.annotations.NullMarked;
