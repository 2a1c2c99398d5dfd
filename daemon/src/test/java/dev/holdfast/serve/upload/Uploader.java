package dev.holdfast.serve.upload;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.testchain.Command;
import dev.holdfast.testchain.Directories;
import dev.holdfast.testchain.Http;
import dev.holdfast.testchain.Json;
import dev.holdfast.testchain.Reply;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import okhttp3.MediaType;
import okhttp3.MultipartBody;
import okhttp3.RequestBody;
import okio.BufferedSink;
import tools.jackson.databind.JsonNode;

/** A client of the upload routes. {@code address} counts where the daemon trusts loopback. */
record Uploader(Http http, String address) {
  Uploader(Http http) {
    this(http, "192.0.2.1");
  }

  Reply add(byte[] content, String query) {
    return send("POST", "/api/v0/add?" + query, file(content));
  }

  Reply car(byte[] car, String... headers) {
    return send("POST", "/v1/car", RequestBody.create(car), headers);
  }

  /** Metadata is given as key, value, key, value. */
  Reply create(long length, String... metadata) {
    var pairs = new ArrayList<String>();
    for (int i = 0; i < metadata.length; i += 2) {
      pairs.add(
          metadata[i] + " " + Base64.getEncoder().encodeToString(metadata[i + 1].getBytes(UTF_8)));
    }
    return send(
        "POST",
        "/v1/uploads",
        RequestBody.EMPTY,
        "Upload-Length",
        Long.toString(length),
        "Upload-Metadata",
        String.join(",", pairs));
  }

  String begin(long length, String... metadata) {
    return create(length, metadata).orFail().header("Location");
  }

  Reply patch(String location, long offset, byte[] bytes) {
    var body = RequestBody.create(bytes, MediaType.get("application/offset+octet-stream"));
    return send("PATCH", location, body, "Upload-Offset", Long.toString(offset));
  }

  Reply send(String method, String path) {
    return send(method, path, null);
  }

  Reply send(String method, String path, RequestBody body, String... headers) {
    var all = new ArrayList<>(List.of("Tus-Resumable", "1.0.0", "X-Forwarded-For", address));
    all.addAll(List.of(headers));
    return http.send(method, path, body, all.toArray(String[]::new));
  }

  static MultipartBody.Builder form() {
    return new MultipartBody.Builder().setType(MultipartBody.FORM);
  }

  static RequestBody file(byte[] content) {
    return form().addFormDataPart("file", "file", RequestBody.create(content)).build();
  }

  /** The same body with no declared length. */
  static RequestBody chunked(RequestBody body) {
    return new RequestBody() {
      @Override
      public MediaType contentType() {
        return body.contentType();
      }

      @Override
      public void writeTo(BufferedSink sink) throws IOException {
        body.writeTo(sink);
      }
    };
  }

  static List<JsonNode> lines(Reply reply) {
    return reply.orFail().text().lines().map(Json.MAPPER::readTree).toList();
  }

  /** The last root of a reply to {@code add}, as the API spells it. */
  static String root(Reply reply) {
    return lines(reply).getLast().at("/Quote/cid").asString();
  }

  /** Returns the error's details. */
  static String assertRefused(Reply reply, int status, String reason) {
    assertThat(reply.status()).as(reply.toString()).isEqualTo(status);
    assertThat(reply.json().at("/error/reason").asString()).isEqualTo(reason);
    return reply.json().at("/error/details").asString();
  }

  /** Runs a program that must succeed, and returns what it printed. */
  static String output(Command command) throws IOException {
    Path log = Directories.scratch("command").resolve("output.log");
    command.run(log);
    return Files.readString(log).strip();
  }
}
