package dev.holdfast.serve.upload;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.http.HttpError;
import dev.holdfast.platform.http.Query;
import dev.holdfast.platform.http.Routes;
import dev.holdfast.serve.pinning.PrepaidPins;
import dev.holdfast.serve.signin.Caller;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.util.Optional;
import java.util.UUID;

/** {@code POST /v1/car}, which a token's balance pays for at once. */
final class CarRoutes implements Routes {
  private record Paid(@JsonUnwrapped Upload upload, UUID requestid) {}

  private final Reception reception;
  private final Importer importer;
  private final Answers answers;
  private final PrepaidPins prepaid;

  CarRoutes(Reception reception, Importer importer, Answers answers, PrepaidPins prepaid) {
    this.prepaid = prepaid;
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
    String name = new Query(request).text("name").orElse(null);
    Optional<Caller> caller = prepaid.authenticate(request);
    Cid root = reception.take(request, importer::car);
    Upload staged = answers.of(root, term);
    if (caller.isEmpty()) {
      request.json(staged);
      return;
    }
    UUID pin = prepaid.pinAndWait(caller.get(), root, staged.size(), name).id();
    request.json(new Paid(answers.of(root, term), pin));
  }
}
