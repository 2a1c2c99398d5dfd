package dev.holdfast.upload;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.cid.Cid;
import dev.holdfast.http.HttpError;
import dev.holdfast.http.Routes;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;

/** {@code POST /v1/car}. */
final class CarRoutes implements Routes {
  private final Reception reception;
  private final Importer importer;
  private final Answers answers;

  CarRoutes(Reception reception, Importer importer, Answers answers) {
    this.reception = reception;
    this.importer = importer;
    this.answers = answers;
  }

  @Override
  public void addTo(RoutesConfig routes) {
    routes.post("/v1/car", this::upload);
  }

  private void upload(Context request) throws IOException {
    if (requireNonNullElse(request.header("Content-Type"), "").matches("(?i)multipart/.*")) {
      throw new HttpError(
          415, "INVALID_UPLOAD", "Send the CAR as the body, as in: curl --data-binary @site.car");
    }
    long term = Answers.term(request);
    Cid root = reception.take(request, importer::car);
    request.json(answers.of(root, term));
  }
}
