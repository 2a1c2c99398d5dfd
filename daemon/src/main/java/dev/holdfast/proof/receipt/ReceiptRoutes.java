package dev.holdfast.proof.receipt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.holdfast.ledger.catalog.ContentRoutes;
import dev.holdfast.ledger.catalog.Statement;
import dev.holdfast.ledger.catalog.Statements;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.http.HttpError;
import dev.holdfast.platform.http.LimitClass;
import dev.holdfast.platform.http.Query;
import dev.holdfast.platform.http.Router;
import dev.holdfast.platform.http.Routes;
import io.javalin.http.Context;
import java.time.Clock;
import java.time.Instant;
import java.util.List;

/**
 * {@code /v1/content/{cid}/receipt}.
 *
 * <p>The first signer is the default.
 */
public record ReceiptRoutes(Statements statements, List<Signer> signers, Clock clock)
    implements Routes {
  public static final LimitClass LIMIT = new LimitClass("receipts", 60);
  private static final int LONGEST_NONCE = 256;

  @Override
  public void addTo(Router routes) {
    routes.get("/v1/content/{cid}/receipt", LIMIT, this::receipt);
  }

  private void receipt(Context request) {
    Cid cid = Cid.parse(request.pathParam("cid"));
    String nonce = nonce(request);
    Signer signer = signer(new Query(request));
    // Taken first, so that a receipt never dates an observation later than it was read.
    Instant issuedAt = clock.instant();
    Statement seen = statements.about(cid).orElseThrow(ContentRoutes::neverSeen);
    request.json(signer.sign(Receipt.of(cid, seen, issuedAt, nonce)));
  }

  /** Not through {@link Query}, which trims: the caller compares it with what it sent. */
  private static String nonce(Context request) {
    String nonce = requireNonNullElse(request.queryParam("nonce"), "");
    if (nonce.getBytes(UTF_8).length > LONGEST_NONCE) {
      throw Query.invalid("nonce", "use at most " + LONGEST_NONCE + " bytes");
    }
    return nonce;
  }

  private Signer signer(Query query) {
    if (signers.isEmpty()) {
      throw new HttpError(
          501,
          "NO_OPERATOR_KEY",
          "This service has no operator key on an EVM chain, so it cannot sign receipts.");
    }
    List<String> chains = signers.stream().map(Signer::chain).toList();
    return signers.get(
        query.oneOf("chain", chains.toArray(String[]::new)).map(chains::indexOf).orElse(0));
  }
}
