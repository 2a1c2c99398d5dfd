package dev.holdfast.serve.quote;

import static dev.holdfast.platform.http.LimitClass.API;

import dev.holdfast.ledger.journal.Purpose;
import dev.holdfast.ledger.policy.Policy;
import dev.holdfast.ledger.quote.Offer;
import dev.holdfast.ledger.quote.PriceList;
import dev.holdfast.ledger.quote.Quote;
import dev.holdfast.ledger.quote.QuotedSize;
import dev.holdfast.ledger.quote.Quotes;
import dev.holdfast.ledger.quote.Terms;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.config.Values;
import dev.holdfast.platform.http.LimitClass;
import dev.holdfast.platform.http.Query;
import dev.holdfast.platform.http.Router;
import dev.holdfast.platform.http.Routes;
import dev.holdfast.platform.text.Units;
import java.net.URI;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Optional;

/** {@code /v1/config} and {@code /v1/quote}. */
public record QuoteRoutes(
    PriceList prices, Quotes quotes, SizeEstimator sizes, Policy policy, URI gateway)
    implements Routes {
  /** Only a quote for a CID makes a node search. An escape could spell the parameter's name. */
  public static final LimitClass LIMIT =
      new LimitClass("quotes", 30, query -> query.contains("cid") || query.contains("%"));

  @Override
  public void addTo(Router routes) {
    routes.get("/v1/config", API, request -> request.json(offer()));
    routes.get("/v1/quote", LIMIT, request -> request.json(quote(new Query(request))));
  }

  private Offer offer() {
    var terms = new ArrayList<Terms>();
    var unavailable = new ArrayList<String>();
    prices
        .chains()
        .forEach(
            chain ->
                prices
                    .terms(chain)
                    .ifPresentOrElse(terms::add, () -> unavailable.add(chain.name())));
    // Clients pay on the first by default, and `verify` needs the closed ones too.
    terms.sort(Comparator.comparing(chain -> chain.tokens().isEmpty()));
    return new Offer(terms, unavailable, gateway.toString(), Offer.Limits.of(policy));
  }

  private Quote quote(Query query) {
    long seconds =
        query
            .optional("days", Units::parseDaysToSeconds)
            .orElseThrow(() -> Query.invalid("days", "say how many days to keep the content"));
    boolean parse = query.optional("parse", Values::flag).orElse(false);
    Optional<Purpose.Pin> pin =
        query.optional("cid", Cid::parse).map(cid -> new Purpose.Pin(cid, parse));
    QuotedSize size =
        query
            .optional("bytes", Units::parseBytes)
            .map(bytes -> sizes.given(bytes, pin))
            .or(() -> pin.map(purpose -> sizes.sizeOf(purpose.cid(), parse)))
            .orElseThrow(
                () -> Query.invalid("bytes", "give either a size as bytes= or content as cid="));
    return quotes.of(pin, size, seconds);
  }
}
