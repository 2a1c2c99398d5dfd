package dev.holdfast.serve.upload;

import static dev.holdfast.platform.http.LimitClass.API;
import static io.javalin.http.HandlerType.DELETE;
import static io.javalin.http.HandlerType.HEAD;
import static io.javalin.http.HandlerType.OPTIONS;
import static io.javalin.http.HandlerType.PATCH;
import static io.javalin.http.HandlerType.POST;
import static java.util.Objects.requireNonNullElse;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.http.ClientAddress;
import dev.holdfast.platform.http.HttpError;
import dev.holdfast.platform.http.Query;
import dev.holdfast.platform.http.Router;
import dev.holdfast.platform.http.Routes;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.Header;
import java.io.IOException;
import java.util.UUID;
import org.eclipse.jetty.http.DateGenerator;

/** tus 1.0 with the creation, termination and expiration extensions, and a GET for the result. */
record TusRoutes(Tus tus, Answers answers, long largest) implements Routes {
  private static final String VERSION = "1.0.0";
  private static final String UPLOADS = "/v1/uploads";

  @Override
  public void addTo(Router routes) {
    String one = UPLOADS + "/{id}";
    routes.add(OPTIONS, UPLOADS, API, this::describe);
    routes.streaming(POST, UPLOADS, Uploads.LIMIT, versioned(this::create));
    routes.add(HEAD, one, API, versioned(this::head));
    routes.streaming(PATCH, one, API, versioned(this::append));
    routes.add(DELETE, one, API, versioned(this::terminate));
    routes.streaming(POST, one, Uploads.LIMIT, versioned(this::notOverridden));
    routes.get(one, API, this::result);
  }

  private void describe(Context request) {
    announce(request)
        .status(204)
        .header("Tus-Extension", "creation,termination,expiration")
        .header("Tus-Max-Size", Long.toString(largest));
  }

  private void create(Context request) throws IOException {
    long length = number(request, "Upload-Length");
    if (length > largest) {
      throw UploadErrors.tooLarge(largest);
    }
    String metadata = requireNonNullElse(request.header("Upload-Metadata"), "");
    Tus.Progress progress = tus.create(ClientAddress.of(request).key(), length, metadata);
    report(request, progress)
        .status(201)
        .header("Location", UPLOADS + "/" + progress.upload().id());
  }

  private void head(Context request) throws IOException {
    Tus.Progress progress = tus.progress(id(request));
    report(request, progress).header("Upload-Length", Long.toString(progress.upload().length()));
    if (!progress.upload().metadata().isEmpty()) {
      request.header("Upload-Metadata", progress.upload().metadata());
    }
  }

  private void append(Context request) throws IOException {
    String type = "application/offset+octet-stream";
    if (!type.equalsIgnoreCase(request.header("Content-Type"))) {
      throw new HttpError(415, "INVALID_UPLOAD", "Send the bytes as " + type + ".");
    }
    report(request, tus.append(id(request), number(request, "Upload-Offset"), request)).status(204);
  }

  private void terminate(Context request) throws IOException {
    tus.terminate(id(request));
    request.status(204);
  }

  /** Javalin has already sent a POST that names another method to that method's route. */
  private void notOverridden(Context request) {
    throw Query.invalid(Header.X_HTTP_METHOD_OVERRIDE, "write PATCH, DELETE or HEAD");
  }

  private void result(Context request) throws IOException {
    long term = Answers.term(request);
    Tus.Progress progress = tus.progress(id(request));
    Cid root = progress.upload().cid();
    if (root == null) {
      throw new HttpError(
          409,
          "UPLOAD_INCOMPLETE",
          "Only %d of %d bytes have arrived. Send the rest."
              .formatted(progress.offset(), progress.upload().length()));
    }
    request.json(answers.of(root, term));
  }

  private static Context report(Context request, Tus.Progress progress) {
    Cid root = progress.upload().cid();
    if (root != null) {
      request.header("X-Holdfast-Cid", root.toString());
    }
    return request
        .header("Upload-Offset", Long.toString(progress.offset()))
        .header("Upload-Expires", DateGenerator.formatDate(progress.upload().expiresAt()));
  }

  private static Handler versioned(Handler handler) {
    return request -> {
      if (!VERSION.equals(announce(request).header("Tus-Resumable"))) {
        throw new HttpError(412, "TUS_VERSION", "Send the header Tus-Resumable: " + VERSION + ".");
      }
      handler.handle(request);
    };
  }

  private static Context announce(Context request) {
    return request.header("Tus-Resumable", VERSION).header("Tus-Version", VERSION);
  }

  private static UUID id(Context request) {
    String id = request.pathParam("id");
    if (!id.matches(Resumables.ID)) {
      throw Tus.unknown();
    }
    return UUID.fromString(id);
  }

  private static long number(Context request, String header) {
    String text = requireNonNullElse(request.header(header), "");
    if (!text.matches("\\d{1,18}")) {
      throw Query.invalid(header, "give this header, as a number of bytes");
    }
    return Long.parseLong(text);
  }
}
