package dev.holdfast.testchain.bench;

import dev.holdfast.testchain.Http;
import dev.holdfast.testchain.Kubo;
import dev.holdfast.testchain.S3Server;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.model.CompletedPart;

/** {@code ipfs dag export} piped into the bucket, in parts of the size that Holdfast uses. */
final class BucketExport {
  static final String KEY = "baseline.car";

  private BucketExport() {}

  static void copy(Kubo node, Contents.Large file, S3Server s3) {
    var client = s3.client();
    String id =
        client.createMultipartUpload(upload -> upload.bucket(S3Server.BUCKET).key(KEY)).uploadId();
    var parts = new ArrayList<CompletedPart>();
    byte[] part = new byte[64 << 20];
    try (var export =
        new Http(node.rpcUrl())
            .open(
                "POST",
                "/api/v0/dag/export?progress=false&arg=" + file.cid(),
                okhttp3.RequestBody.EMPTY)) {
      InputStream car = export.body().byteStream();
      for (int length; (length = car.readNBytes(part, 0, part.length)) > 0; ) {
        int number = parts.size() + 1;
        var sent =
            client.uploadPart(
                upload -> upload.bucket(S3Server.BUCKET).key(KEY).uploadId(id).partNumber(number),
                RequestBody.fromInputStream(new ByteArrayInputStream(part, 0, length), length));
        parts.add(CompletedPart.builder().partNumber(number).eTag(sent.eTag()).build());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    client.completeMultipartUpload(
        done ->
            done.bucket(S3Server.BUCKET)
                .key(KEY)
                .uploadId(id)
                .multipartUpload(all -> all.parts(parts)));
    long stored = client.headObject(head -> head.bucket(S3Server.BUCKET).key(KEY)).contentLength();
    Bench.verify(stored > file.size(), "an export of " + stored + " bytes");
  }
}
