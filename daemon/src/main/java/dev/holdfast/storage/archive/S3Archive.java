package dev.holdfast.storage.archive;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.serve.upload.Upload;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.awscore.defaultsmode.DefaultsMode;
import software.amazon.awssdk.core.ResponseBytes;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.checksums.ResponseChecksumValidation;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.core.retry.RetryMode;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.http.urlconnection.UrlConnectionHttpClient;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.NoSuchKeyException;
import software.amazon.awssdk.services.s3.model.S3Exception;

/** CARs in a bucket of Storj's S3 gateway, or of any S3 store. */
final class S3Archive implements Archive {
  private final ArchiveSettings.S3 settings;
  private final Path spool;
  private final S3Client s3;

  S3Archive(ArchiveSettings.S3 settings, Path spool) {
    this.settings = settings;
    this.spool = spool;
    // Storj's gateway refuses the chunked bodies and trailing checksums that the SDK prefers.
    this.s3 =
        S3Client.builder()
            .endpointOverride(settings.endpoint())
            .region(Region.of(settings.region()))
            .defaultsMode(DefaultsMode.STANDARD)
            .credentialsProvider(
                StaticCredentialsProvider.create(
                    AwsBasicCredentials.create(
                        settings.accessKey().reveal(), settings.secretKey().reveal())))
            .httpClientBuilder(
                UrlConnectionHttpClient.builder().socketTimeout(Duration.ofMinutes(2)))
            .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED)
            .responseChecksumValidation(ResponseChecksumValidation.WHEN_REQUIRED)
            .serviceConfiguration(
                config -> config.pathStyleAccessEnabled(true).chunkedEncodingEnabled(false))
            .overrideConfiguration(config -> config.retryStrategy(RetryMode.STANDARD))
            .build();
  }

  @Override
  public String name() {
    return settings.name();
  }

  @Override
  public Upload begin(Cid root) {
    return new S3Upload(this, root, spool);
  }

  @Override
  public OptionalLong length(Cid root) {
    return find(client -> client.headObject(head -> head.bucket(bucket()).key(key(root))))
        .map(head -> OptionalLong.of(head.contentLength()))
        .orElseGet(OptionalLong::empty);
  }

  @Override
  public Optional<InputStream> read(Cid root, long offset, long length) {
    if (length == 0) {
      return Optional.of(InputStream.nullInputStream());
    }
    String range = "bytes=" + offset + "-" + (offset + length - 1);
    return find(
        client -> {
          try {
            return client.getObject(get -> get.bucket(bucket()).key(key(root)).range(range));
          } catch (S3Exception e) {
            if (e.statusCode() == 416) {
              return InputStream.nullInputStream();
            }
            throw e;
          }
        });
  }

  @Override
  public void delete(Cid root) {
    abortUploads(root);
    call(client -> client.deleteObject(delete -> delete.bucket(bucket()).key(key(root))));
  }

  /** Parts that a crash left behind are billed until they are aborted. */
  void abortUploads(Cid root) {
    call(client -> client.listMultipartUploads(list -> list.bucket(bucket()).prefix(key(root))))
        .uploads()
        .stream()
        .filter(upload -> upload.key().equals(key(root)))
        .forEach(upload -> abort(root, upload.uploadId()));
  }

  void abort(Cid root, String uploadId) {
    call(
        client ->
            client.abortMultipartUpload(
                abort -> abort.bucket(bucket()).key(key(root)).uploadId(uploadId)));
  }

  @Override
  public void writeNote(Cid root, byte[] note) {
    call(
        client ->
            client.putObject(
                put -> put.bucket(bucket()).key(noteKey(root)), RequestBody.fromBytes(note)));
  }

  @Override
  public Optional<byte[]> readNote(Cid root) {
    return find(client -> client.getObjectAsBytes(get -> get.bucket(bucket()).key(noteKey(root))))
        .map(ResponseBytes::asByteArray);
  }

  private String noteKey(Cid root) {
    return settings.prefix() + Archive.noteName(root);
  }

  @Override
  public void probe() {
    call(client -> client.headBucket(head -> head.bucket(bucket())));
  }

  /** Empty if the store says that it has no such key. */
  private <T> Optional<T> find(Function<S3Client, T> request) {
    return call(
        client -> {
          try {
            return Optional.of(request.apply(client));
          } catch (NoSuchKeyException e) {
            return Optional.empty();
          }
        });
  }

  <T> T call(Function<S3Client, T> request) {
    try {
      return request.apply(s3);
    } catch (SdkException | UncheckedIOException e) {
      throw new Outage("archive " + name() + " failed", e);
    }
  }

  String bucket() {
    return settings.bucket();
  }

  String key(Cid root) {
    return settings.prefix() + Archive.fileName(root);
  }

  @Override
  public void close() {
    s3.close();
  }
}
