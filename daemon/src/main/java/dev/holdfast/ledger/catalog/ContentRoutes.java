package dev.holdfast.ledger.catalog;

import static dev.holdfast.platform.http.LimitClass.API;

import dev.holdfast.ledger.content.State;
import dev.holdfast.ledger.journal.Payments;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.InvalidCidException;
import dev.holdfast.platform.config.Values;
import dev.holdfast.platform.db.Paging;
import dev.holdfast.platform.http.HttpError;
import dev.holdfast.platform.http.Query;
import dev.holdfast.platform.http.Router;
import dev.holdfast.platform.http.Routes;
import dev.holdfast.platform.text.Printable;
import io.javalin.http.Context;
import java.util.Locale;
import java.util.function.UnaryOperator;

/**
 * {@code /v1/content} and {@code /v1/payments}.
 *
 * <p>{@code walletSpelling} turns a wallet's address into the form in which payers are stored.
 */
public record ContentRoutes(
    Catalog catalog, Payments payments, Timeline history, UnaryOperator<String> walletSpelling)
    implements Routes {

  @Override
  public void addTo(Router routes) {
    routes.get("/v1/content", API, this::listContent);
    routes.get("/v1/content/{cid}", API, this::content);
    routes.get("/v1/content/{cid}/history", API, this::history);
    routes.get("/v1/payments", API, this::listPayments);
    routes.get("/v1/payments/{chain}/{id}", API, this::payment);
  }

  private void content(Context request) {
    request.json(
        catalog.find(Cid.parse(request.pathParam("cid"))).orElseThrow(ContentRoutes::neverSeen));
  }

  private void history(Context request) {
    request.json(
        history
            .of(Cid.parse(request.pathParam("cid")), paging(new Query(request)))
            .orElseThrow(ContentRoutes::neverSeen));
  }

  public static HttpError neverSeen() {
    return new HttpError(
        404,
        "NOT_FOUND",
        "No payment for this CID has been seen. If you have just paid, try again in a few seconds.");
  }

  private void listContent(Context request) {
    var query = new Query(request);
    var filter =
        new Catalog.Filter(
            query.optional("state", State::parse),
            query.optional("payer", walletSpelling),
            query.text("chain"),
            query.time("expiresAfter"),
            query.time("expiresBefore"),
            query.optional("q", ContentRoutes::searchText),
            new Search(
                query.optional("owner", walletSpelling),
                query.text("project"),
                query.text("tag"),
                query.text("name"),
                query.text("mediaType"),
                query.time("createdAfter"),
                query.time("createdBefore")));
    request.json(catalog.list(filter, paging(query)));
  }

  private static String searchText(String text) {
    try {
      return Cid.parse(text).toString();
    } catch (InvalidCidException onlyAStart) {
      return text.toLowerCase(Locale.ROOT);
    }
  }

  private void payment(Context request) {
    request.json(
        payments
            .find(
                Printable.of(request.pathParam("chain"), 64),
                Printable.of(request.pathParam("id"), 256))
            .orElseThrow(
                () ->
                    new HttpError(
                        404, "NOT_FOUND", "No such payment has been seen on that chain.")));
  }

  private void listPayments(Context request) {
    var query = new Query(request);
    var filter =
        new Payments.Filter(
            query.text("chain"),
            query.optional("payer", walletSpelling),
            query.optional("cid", Cid::parse),
            query
                .text("transaction")
                .map(text -> text.startsWith("0x") ? text.toLowerCase(Locale.ROOT) : text),
            query.oneOf("kind", "pin", "parse", "keep", "deposit", "invalid", "unmatched"),
            query.oneOf("status", "escrowed", "accepted", "refunded", "unmatched", "owed"));
    request.json(payments.list(filter, paging(query)));
  }

  private static Paging paging(Query query) {
    return new Paging(
        query.optional("limit", Values.intBetween(1, 1000)).orElse(50),
        query.optional("before", Values.longBetween(1, Long.MAX_VALUE)).orElse(Long.MAX_VALUE));
  }
}
