package dev.holdfast.storage.archive;

import dev.holdfast.platform.config.Secret;
import dev.holdfast.platform.config.Section;
import dev.holdfast.platform.config.Values;
import java.math.BigDecimal;
import java.net.URI;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;

/** One place for CARs. The price is in dollars, and serves only for the estimate in the status. */
public sealed interface ArchiveSettings {
  URI STORJ = URI.create("https://gateway.storjshare.io");

  record Directory(String name, Path path, Optional<BigDecimal> pricePerTbMonth)
      implements ArchiveSettings {}

  record S3(
      String name,
      URI endpoint,
      String region,
      String bucket,
      String prefix,
      Secret accessKey,
      Secret secretKey,
      Optional<BigDecimal> pricePerTbMonth)
      implements ArchiveSettings {}

  String name();

  Optional<BigDecimal> pricePerTbMonth();

  static ArchiveSettings read(String name, Section section) {
    Optional<BigDecimal> price = section.optional("price_per_tb_month", Values::decimal);
    Optional<Path> directory = section.path("directory");
    if (directory.isPresent()) {
      return new Directory(name, directory.get(), price);
    }
    URI endpoint = section.optional("endpoint", Values::url).orElse(STORJ);
    return new S3(
        name,
        endpoint,
        section.optional("region", Function.identity()).orElse("us-east-1"),
        section.required("bucket", Function.identity()),
        section
            .optional("prefix", text -> text.replaceAll("^/+|/+$", "") + "/")
            .filter(text -> !text.equals("/"))
            .orElse(""),
        section.secret("access_key", Secret::new).orElseThrow(() -> section.missing("access_key")),
        section.secret("secret_key", Secret::new).orElseThrow(() -> section.missing("secret_key")),
        price.or(
            () ->
                Optional.of(BigDecimal.valueOf(7))
                    .filter(_ -> endpoint.equals(STORJ) || name.equals("storj"))));
  }
}
