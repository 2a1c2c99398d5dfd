package dev.holdfast.serve.upload;

import static dev.holdfast.serve.upload.Uploader.assertRefused;
import static dev.holdfast.testchain.Samples.randomBytes;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.time.format.DateTimeFormatter.RFC_1123_DATE_TIME;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.testchain.Reply;
import dev.holdfast.testchain.Stack;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.net.URI;
import java.time.Instant;
import java.util.Arrays;
import okhttp3.MediaType;
import okhttp3.RequestBody;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("stack")
class TusTest {
  private final Stack stack = Stack.shared();
  private final Uploader uploader = new Uploader(stack.api().http());
  private final byte[] content = randomBytes(3000);

  @Test
  void anUploadInPiecesIsStagedAsAFile() {
    String location = uploader.begin(3000, "cid-version", "1", "unknown", "");
    uploader.patch(location, 0, piece(0, 1000)).orFail();

    Reply head = uploader.send("HEAD", location);
    assertThat(head.header("Upload-Offset")).isEqualTo("1000");
    assertThat(head.header("Upload-Length")).isEqualTo("3000");
    assertThat(head.header("Cache-Control")).isEqualTo("no-store");
    assertThat(RFC_1123_DATE_TIME.parse(head.header("Upload-Expires"), Instant::from))
        .isAfter(Instant.now());
    assertRefused(
        uploader.send("POST", location, RequestBody.create(new byte[0])), 400, "INVALID_PARAMETER");
    assertRefused(uploader.send("GET", location), 409, "UPLOAD_INCOMPLETE");
    assertRefused(uploader.patch(location, 999, piece(999, 3000)), 409, "WRONG_OFFSET");
    assertRefused(uploader.patch(location, 1000, content), 413, "TOO_LARGE");

    var rest =
        RequestBody.create(piece(1000, 3000), MediaType.get("application/offset+octet-stream"));
    Reply last =
        uploader.send(
            "POST", location, rest, "X-HTTP-Method-Override", "PATCH", "Upload-Offset", "1000");

    String cid = stack.outsider().add(content, "cid-version=1", "only-hash=true");
    assertThat(last.status()).isEqualTo(204);
    assertThat(last.header("X-Holdfast-Cid")).isEqualTo(cid);
    assertThat(uploader.send("HEAD", location).header("Upload-Offset")).isEqualTo("3000");
    assertThat(uploader.send("GET", location).json().at("/quote/cid").asString()).isEqualTo(cid);
    assertThat(stack.api().content(cid).state()).isEqualTo("staged");
  }

  @Test
  void aStalledRequestKeepsWhatItSentAndCannotSpoilItsSuccessor() throws IOException {
    String location = uploader.begin(3000);
    try (var stalled = new Socket("127.0.0.1", URI.create(stack.api().url()).getPort())) {
      String head =
          "PATCH %s HTTP/1.1\r\nHost: localhost\r\nTus-Resumable: 1.0.0\r\nUpload-Offset: 0\r\n"
              .concat(
                  "Content-Type: application/offset+octet-stream\r\nContent-Length: 3000\r\n\r\n")
              .formatted(location);
      stalled.getOutputStream().write(head.getBytes(US_ASCII));
      stalled.getOutputStream().write(piece(0, 1000));
      stack
          .daemon()
          .await(
              "the first piece",
              () -> uploader.send("HEAD", location).header("Upload-Offset"),
              "1000"::equals);

      uploader.patch(location, 1000, piece(1000, 2000)).orFail();
      stalled.getOutputStream().write(piece(1000, 3000));

      var reply = new BufferedReader(new InputStreamReader(stalled.getInputStream(), US_ASCII));
      assertThat(reply.readLine()).startsWith("HTTP/1.1 409");
    }
    assertThat(uploader.patch(location, 2000, piece(2000, 3000)).header("X-Holdfast-Cid"))
        .isEqualTo(stack.outsider().toV1(stack.outsider().add(content, "only-hash=true")));
  }

  @Test
  void anEmptyUploadIsCompleteAtOnce() {
    Reply created =
        uploader.create(0, "filename", "e" + System.nanoTime(), "wrap-with-directory", "true");

    assertThat(stack.api().content(created.header("X-Holdfast-Cid")).state()).isEqualTo("staged");
  }

  @Test
  void aTerminatedUploadIsGone() {
    String location = uploader.begin(3000);

    assertThat(uploader.send("DELETE", location).status()).isEqualTo(204);
    assertRefused(uploader.patch(location, 0, content), 404, "UPLOAD_NOT_FOUND");
  }

  @Test
  void mistakesAreNamed() {
    var bare = stack.api().http().send("POST", "/v1/uploads", RequestBody.EMPTY);

    assertRefused(bare, 412, "TUS_VERSION");
    assertThat(bare.header("Tus-Version")).isEqualTo("1.0.0");
    assertRefused(uploader.create(-1), 400, "INVALID_PARAMETER");
    assertRefused(uploader.create(1, "filename", "../x"), 400, "INVALID_PARAMETER");
    assertRefused(uploader.create(1L << 50), 413, "TOO_LARGE");
    assertRefused(uploader.send("GET", "/v1/uploads/nothing"), 404, "UPLOAD_NOT_FOUND");
  }

  @Test
  void aPageOnAnotherOriginMayUpload() {
    String[] origin = {"Origin", "https://app.example"};
    String location = uploader.begin(3000);

    Reply preflight =
        stack
            .gateway()
            .send(
                "OPTIONS",
                location,
                null,
                origin[0],
                origin[1],
                "Access-Control-Request-Method",
                "PATCH");
    Reply options = stack.gateway().send("OPTIONS", "/v1/uploads", null, origin);

    assertThat(preflight.orFail().header("Access-Control-Allow-Methods")).contains("PATCH");
    assertThat(options.header("Tus-Extension")).isEqualTo("creation,termination,expiration");
    assertThat(
            uploader.send("HEAD", location, null, origin).header("Access-Control-Expose-Headers"))
        .isEqualTo("*");
  }

  private byte[] piece(int from, int to) {
    return Arrays.copyOfRange(content, from, to);
  }
}
