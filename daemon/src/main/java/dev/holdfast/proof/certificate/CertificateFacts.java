package dev.holdfast.proof.certificate;

import dev.holdfast.chain.anchor.RecordHash;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What a certificate says. */
record CertificateFacts(
    RecordHash hash, String type, String chain, Instant issuedAt, @Nullable Instant expiresAt) {}
