package dev.holdfast.serve.upload;

import static io.javalin.http.HandlerType.POST;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.holdfast.ledger.balance.Wallet;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.http.HttpError;
import dev.holdfast.platform.http.Query;
import dev.holdfast.platform.http.Router;
import dev.holdfast.platform.http.Routes;
import dev.holdfast.serve.pinning.PrepaidPins;
import dev.holdfast.serve.signin.Authenticator;
import dev.holdfast.serve.signin.Scope;
import io.javalin.http.Context;
import java.io.IOException;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;

/** {@code POST /v1/car}, which a token's balance pays for at once. */
record CarRoutes(
    Reception reception,
    Importer importer,
    Answers answers,
    PrepaidPins prepaid,
    Authenticator authenticator)
    implements Routes {
  private record Paid(@JsonUnwrapped Upload upload, UUID requestid) {}

  @Override
  public void addTo(Router routes) {
    routes.streaming(
        POST, "/v1/car", Uploads.LIMIT, authenticator.accepting(Scope.PINS_WRITE, this::upload));
  }

  private void upload(Context request, Supplier<Optional<Wallet>> payer) throws IOException {
    if (requireNonNullElse(request.header("Content-Type"), "").matches("(?i)multipart/.*")) {
      throw new HttpError(
          415, "INVALID_UPLOAD", "Send the CAR as the body, as in: curl --data-binary @site.car");
    }
    long term = Answers.term(request);
    String name = new Query(request).text("name").orElse(null);
    Optional<Wallet> caller = payer.get();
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
