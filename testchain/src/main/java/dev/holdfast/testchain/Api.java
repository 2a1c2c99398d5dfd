package dev.holdfast.testchain;

import java.math.BigInteger;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A daemon's HTTP API as a stranger sees it. The records are written apart from the daemon's own,
 * so that a change to the wire format fails a test.
 */
public final class Api {
  public record Content(
      String cid,
      String state,
      @Nullable String reason,
      @Nullable Long size,
      @Nullable Long billableSize,
      @Nullable Instant paidUntil,
      int replicas,
      boolean archived,
      List<Payment> payments) {}

  public record Payment(
      String chain,
      String id,
      String transaction,
      String payer,
      BigInteger amount,
      BigInteger byteSeconds,
      Instant time,
      String status) {}

  public record Page(long count, List<Content> results) {}

  public record Chain(String name, long head, long cursor, long finalized, long payments) {}

  public record Status(List<Chain> chains) {
    public Chain chain(String name) {
      return chains.stream().filter(chain -> chain.name().equals(name)).findFirst().orElseThrow();
    }
  }

  private final Http http;

  public Api(String url) {
    http = new Http(url);
  }

  public String url() {
    return http.url();
  }

  /** Fails if the daemon has never seen the CID. */
  public Content content(String cid) {
    return get("/v1/content/" + cid).orFail().as(Content.class);
  }

  public Optional<Content> find(String cid) {
    Reply reply = get("/v1/content/" + cid);
    return reply.status() == 404 ? Optional.empty() : Optional.of(reply.orFail().as(Content.class));
  }

  /** One page of content, for a query such as {@code "state=pinned"}. */
  public Page list(String query) {
    return get("/v1/content?" + query).orFail().as(Page.class);
  }

  public Status status() {
    return get("/v1/status").orFail().as(Status.class);
  }

  /** Trades a signed challenge for a token. With no scopes it asks for the usual ones. */
  public Reply signIn(Wallet wallet, String... scopes) {
    Map<String, Object> request =
        scopes.length == 0
            ? Map.of("wallet", wallet.address())
            : Map.of("wallet", wallet.address(), "scopes", List.of(scopes));
    String message =
        http.post("/v1/auth/challenge", request).orFail().json().required("message").asString();
    String signature = Wallet.sign(wallet.privateKey(), message);
    return http.post("/v1/auth/tokens", Map.of("message", message, "signature", signature));
  }

  public Reply get(String path, String... headers) {
    return http.get(path, headers);
  }

  /** For the other methods. */
  public Http http() {
    return http;
  }
}
