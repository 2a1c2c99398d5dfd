package dev.holdfast.testchain;

import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.checksums.ResponseChecksumValidation;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.http.urlconnection.UrlConnectionHttpClient;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.MultipartUpload;
import software.amazon.awssdk.services.s3.model.S3Object;

/** Versity Gateway with one bucket, standing in for Storj's S3 gateway. */
public final class S3Server extends ProcessPart {
  public static final String BUCKET = "holdfast";
  public static final String ACCESS_KEY = "holdfast-dev";
  public static final String SECRET_KEY = "holdfast-dev-secret";

  private final int port;
  private final S3Client client;

  public S3Server(Path directory) {
    super("s3", directory);
    port = Ports.assign(directory, "s3");
    client = clientOf(URI.create(Ports.url(port)));
  }

  /** A client with this server's keys, for the server or for a proxy in front of it. */
  static S3Client clientOf(URI endpoint) {
    return S3Client.builder()
        .endpointOverride(endpoint)
        .region(Region.US_EAST_1)
        .credentialsProvider(
            StaticCredentialsProvider.create(AwsBasicCredentials.create(ACCESS_KEY, SECRET_KEY)))
        .httpClientBuilder(UrlConnectionHttpClient.builder())
        .serviceConfiguration(s3 -> s3.pathStyleAccessEnabled(true).chunkedEncodingEnabled(false))
        .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED)
        .responseChecksumValidation(ResponseChecksumValidation.WHEN_REQUIRED)
        .build();
  }

  public String url() {
    return Ports.url(port);
  }

  public S3Client client() {
    return client;
  }

  /** The keys in the bucket. */
  public List<String> list() {
    var pages = client.listObjectsV2Paginator(request -> request.bucket(BUCKET));
    return pages.contents().stream().map(S3Object::key).toList();
  }

  public byte[] read(String key) {
    return client.getObjectAsBytes(request -> request.bucket(BUCKET).key(key)).asByteArray();
  }

  /** Creates or overwrites an object. */
  public void write(String key, byte[] content) {
    client.putObject(request -> request.bucket(BUCKET).key(key), RequestBody.fromBytes(content));
  }

  public void delete(String key) {
    client.deleteObject(request -> request.bucket(BUCKET).key(key));
  }

  /** The key of each multipart upload that is neither completed nor aborted. */
  public List<String> multipartUploads() {
    var pages = client.listMultipartUploadsPaginator(request -> request.bucket(BUCKET));
    return pages.uploads().stream().map(MultipartUpload::key).toList();
  }

  @Override
  protected Command command() {
    Path buckets = Directories.create(directory().resolve("buckets"));
    return Command.of(Tools.versitygw(), "--port", Ports.HOST + ":" + port, "--quiet")
        .with("--health", "/health", "posix", buckets)
        .env("ROOT_ACCESS_KEY", ACCESS_KEY)
        .env("ROOT_SECRET_KEY", SECRET_KEY);
  }

  @Override
  protected boolean isReady() {
    return new Http(url()).get("/health").status() == 200;
  }

  @Override
  protected void afterStart() {
    if (client.listBuckets().buckets().stream().noneMatch(b -> b.name().equals(BUCKET))) {
      client.createBucket(request -> request.bucket(BUCKET));
    }
  }
}
