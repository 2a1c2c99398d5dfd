package dev.holdfast.storage.archive;

import dev.holdfast.platform.config.Secret;
import dev.holdfast.testchain.S3Server;
import java.net.URI;
import java.util.Optional;

/** The settings of an archive named {@code bucket} on the stack's S3 server. */
public final class Buckets {
  private Buckets() {}

  public static ArchiveSettings.S3 at(String url, String prefix) {
    return new ArchiveSettings.S3(
        "bucket",
        URI.create(url),
        "us-east-1",
        S3Server.BUCKET,
        prefix,
        new Secret(S3Server.ACCESS_KEY),
        new Secret(S3Server.SECRET_KEY),
        Optional.empty());
  }
}
