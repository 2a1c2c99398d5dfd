/**
 * Certificates for the hash of a record: issues them, follows their anchors on the chains, and
 * verifies them.
 */
@NullMarked
package dev.holdfast.proof.certificate;

import org.jspecify.annotations.NullMarked;
