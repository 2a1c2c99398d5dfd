package dev.holdfast.serve.upload;

import static dev.holdfast.platform.http.LimitClass.API;
import static io.javalin.http.HandlerType.POST;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.holdfast.platform.http.HttpError;
import dev.holdfast.platform.http.Json;
import dev.holdfast.platform.http.Router;
import dev.holdfast.platform.http.Routes;
import dev.holdfast.storage.ipfs.Kubo;
import dev.holdfast.storage.ipfs.Nodes;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.HashMap;
import okhttp3.MediaType;

/** The part of Kubo's RPC API that its clients need in order to add files. */
record AddRoutes(Reception reception, Importer importer, Nodes nodes, Answers answers, Spool spool)
    implements Routes {
  /** Our error and Kubo's in one body, so that each kind of client finds its own. */
  private record Failure(
      HttpError.Detail error,
      @JsonProperty("Message") String message,
      @JsonProperty("Code") int code,
      @JsonProperty("Type") String type) {}

  @Override
  public void addTo(Router routes) {
    routes.streaming(POST, "/api/v0/add", Uploads.LIMIT, failingAsKubo(this::add));
    // The `ipfs` command asks for this before it adds anything.
    routes.post(
        "/api/v0/version", API, failingAsKubo(request -> request.json(nodes.use(Kubo::version))));
  }

  /**
   * Nothing is sent until all is staged, so a failure has a status and never hides in a trailer.
   */
  private void add(Context request) throws IOException {
    var query = new HashMap<String, String>();
    request.queryParamMap().forEach((name, values) -> query.put(name, String.join(",", values)));
    AddOptions options = AddOptions.ofQuery(query);
    long term = Answers.term(request);
    MediaType type = formType(request);
    try (FileChannel lines = spool.scratch()) {
      var reply = new AddReply(lines);
      var roots =
          reception.take(
              request,
              (upload, body) -> {
                var form =
                    new Importer.Form(
                        type,
                        out -> Channels.newInputStream(body.position(0)).transferTo(out),
                        body.size(),
                        options);
                return importer.form(upload, form, reply);
              });
      if (!options.onlyHash()) {
        roots.forEach(root -> reply.attach(answers.of(root, term)));
      }
      request.contentType("application/json").header("X-Chunked-Output", "1");
      reply.writeTo(request.res().getOutputStream());
    }
  }

  private static MediaType formType(Context request) {
    String header = requireNonNullElse(request.header("Content-Type"), "");
    MediaType type = header.matches("[ -~]+") ? MediaType.parse(header) : null;
    if (type == null
        || !(type.type() + "/" + type.subtype()).equals("multipart/form-data")
        || type.parameter("boundary") == null) {
      throw new HttpError(
          415, "INVALID_UPLOAD", "Send a multipart form, as in: curl -F file=@photo.png");
    }
    return type;
  }

  private static Handler failingAsKubo(Handler handler) {
    return request -> {
      try {
        handler.handle(request);
      } catch (RuntimeException failure) {
        HttpError error = HttpError.of(failure);
        HttpError.Detail detail = Json.MAPPER.readValue(error.body(), HttpError.Body.class).error();
        error.headers().forEach(request::header);
        request.status(error.status()).json(new Failure(detail, detail.details(), 0, "error"));
      }
    };
  }
}
