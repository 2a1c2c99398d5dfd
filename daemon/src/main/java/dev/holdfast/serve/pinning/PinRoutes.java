package dev.holdfast.serve.pinning;

import static dev.holdfast.platform.http.LimitClass.API;
import static io.javalin.http.HandlerType.DELETE;

import dev.holdfast.ledger.balance.Pin;
import dev.holdfast.ledger.balance.PinRequest;
import dev.holdfast.ledger.balance.PinRequests;
import dev.holdfast.ledger.balance.PinSearch;
import dev.holdfast.ledger.balance.Wallet;
import dev.holdfast.platform.config.Values;
import dev.holdfast.platform.http.Query;
import dev.holdfast.platform.http.Router;
import dev.holdfast.platform.http.Routes;
import dev.holdfast.serve.signin.Authenticator;
import dev.holdfast.serve.signin.Ids;
import dev.holdfast.serve.signin.Scope;
import io.javalin.http.Context;
import java.io.IOException;
import java.util.List;
import java.util.UUID;
import java.util.function.Supplier;

/** The five operations of the Pinning Service API, under both of their paths. */
public record PinRoutes(
    Authenticator authenticator,
    PinRequests requests,
    PinSearch search,
    OriginFilter origins,
    Delegates delegates)
    implements Routes {

  @Override
  public void addTo(Router routes) {
    for (String pins : List.of("/v1/pins", "/psa/pins")) {
      String one = pins + "/{requestid}";
      routes.get(pins, API, authenticator.requiring(Scope.PINS_READ, this::list));
      routes.post(pins, API, authenticator.requiring(Scope.PINS_WRITE, this::add));
      routes.get(one, API, authenticator.requiring(Scope.PINS_READ, this::get));
      routes.post(one, API, authenticator.requiring(Scope.PINS_WRITE, this::replace));
      routes.add(DELETE, one, API, authenticator.requiring(Scope.PINS_WRITE, this::delete));
    }
  }

  private void list(Context request, Wallet wallet) {
    int limit = new Query(request).optional("limit", Values.intBetween(1, 1000)).orElse(10);
    PinSearch.Found found = search.list(wallet, PinInput.filter(request), limit);
    request.json(
        new PinStatus.Results(
            found.count(),
            found.newest().stream().map(pin -> PinStatus.of(pin, delegates.get())).toList()));
  }

  private void get(Context request, Wallet wallet) {
    request.json(PinStatus.of(search.get(wallet, id(request)), delegates.get()));
  }

  private void add(Context request, Wallet wallet) throws IOException {
    Pin pin = PinInput.pin(request, origins);
    accept(request, () -> requests.add(wallet, pin));
  }

  private void replace(Context request, Wallet wallet) throws IOException {
    Pin pin = PinInput.pin(request, origins);
    accept(request, () -> requests.replace(wallet, id(request), pin));
  }

  /** Whatever can fail comes before the change, so that an error never leaves a pin that costs. */
  private void accept(Context request, Supplier<PinRequest> change) {
    List<String> addresses = delegates.get();
    request.json(PinStatus.of(change.get(), addresses)).status(202);
  }

  private void delete(Context request, Wallet wallet) {
    requests.delete(wallet, id(request));
    request.status(202);
  }

  private static UUID id(Context request) {
    return Ids.parse(request.pathParam("requestid")).orElseThrow(PinSearch::notFound);
  }
}
