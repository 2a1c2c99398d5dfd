/**
 * Checks a service from outside, with no database: its receipt against the chains, and its gateway
 * against the CID. Every reply of the service is treated as hostile.
 */
@NullMarked
package dev.holdfast.proof.verify;

import org.jspecify.annotations.NullMarked;
