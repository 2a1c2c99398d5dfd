/**
 * The restricted gateway: decides whether a request is for paid content that is not blocked, lets a
 * Kubo node render it or reads it from an archive, and streams or caches the answer.
 */
@NullMarked
package dev.holdfast.serve.gateway;

import org.jspecify.annotations.NullMarked;
