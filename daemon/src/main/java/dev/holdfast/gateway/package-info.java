/**
 * The restricted gateway: decides whether a request is for paid content, lets a Kubo node render
 * it, and streams the answer.
 */
@NullMarked
package dev.holdfast.gateway;

import org.jspecify.annotations.NullMarked;
