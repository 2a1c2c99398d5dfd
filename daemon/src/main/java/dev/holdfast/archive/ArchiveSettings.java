package dev.holdfast.archive;

import dev.holdfast.config.Secret;
import dev.holdfast.config.Section;
import dev.holdfast.config.Values;
import java.net.URI;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;

/** One place for CARs. */
public sealed interface ArchiveSettings {
  record Directory(String name, Path path) implements ArchiveSettings {}

  record S3(
      String name,
      URI endpoint,
      String region,
      String bucket,
      String prefix,
      Secret accessKey,
      Secret secretKey)
      implements ArchiveSettings {}

  String name();

  static ArchiveSettings read(String name, Section section) {
    Optional<Path> directory = section.path("directory");
    if (directory.isPresent()) {
      return new Directory(name, directory.get());
    }
    return new S3(
        name,
        section
            .optional("endpoint", Values::url)
            .orElse(URI.create("https://gateway.storjshare.io")),
        section.optional("region", Function.identity()).orElse("us-east-1"),
        section.required("bucket", Function.identity()),
        section
            .optional("prefix", text -> text.replaceAll("^/+|/+$", "") + "/")
            .filter(text -> !text.equals("/"))
            .orElse(""),
        section.secret("access_key", Secret::new).orElseThrow(() -> section.missing("access_key")),
        section.secret("secret_key", Secret::new).orElseThrow(() -> section.missing("secret_key")));
  }

  /** Makes no call. {@code spool} is a directory for parts on their way out. */
  default Archive open(Path spool) {
    return switch (this) {
      case Directory directory -> new DirectoryArchive(name(), directory.path());
      case S3 s3 -> new S3Archive(s3, spool);
    };
  }
}
