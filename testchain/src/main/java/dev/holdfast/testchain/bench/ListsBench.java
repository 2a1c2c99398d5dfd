package dev.holdfast.testchain.bench;

import dev.holdfast.testchain.Reply;
import dev.holdfast.testchain.Wallet;
import dev.holdfast.testchain.bench.Sizes.Side;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import okio.BufferedSource;
import org.web3j.crypto.Keys;

/** Pages of content, payments, pins, tokens and events, at both sizes. */
final class ListsBench {
  private final Bench bench;
  private final Sizes sizes;

  ListsBench(Bench bench, Sizes sizes) {
    this.bench = bench;
    this.sizes = sizes;
  }

  List<Finding> ledger() {
    String week =
        Instant.now().plus(Duration.ofDays(31)).truncatedTo(ChronoUnit.SECONDS).toString();
    Instant firstHour =
        Instant.ofEpochSecond(
            sizes.large().number("SELECT extract(epoch FROM min(created_at)) + 3600 FROM content"));
    return List.of(
        list("content", _ -> "", 50),
        list("content", side -> "before=" + (51 + side.anyRoot()), 50),
        list("content", _ -> "state=pinned", 50),
        list("content", _ -> "state=expired", 50),
        list("content", _ -> "state=failed", 0),
        list("content", side -> "payer=" + Seed.payer(side.anyRoot()), 50),
        list("content", _ -> "chain=" + Seed.CHAIN, 50),
        list("content", _ -> "chain=anvil", 0),
        list("content", _ -> "expiresBefore=" + week, 50),
        list("content", _ -> "createdBefore=" + firstHour, 50),
        list("content", _ -> "mediaType=image/*", 50),
        list("content", side -> "q=" + Seed.root(side.anyRoot()).substring(0, 20), 1),
        list("payments", _ -> "", 50),
        list("payments", _ -> "status=accepted", 50),
        list("payments", _ -> "kind=parse", 0),
        list("payments", _ -> "status=owed", 0),
        list("payments", _ -> "status=refunded", 0),
        list("payments", _ -> "status=escrowed", 0),
        list("payments", side -> "payer=" + Seed.payer(side.anyRoot()), 50),
        list("payments", side -> "transaction=tx" + side.anyRoot(), 1));
  }

  private Finding list(String name, Function<Side, String> query, int rows) {
    String example =
        query.apply(sizes.large()).replaceAll("(before|payer|q|transaction|Before)=.*", "$1=");
    return sizes.requests(
        "A page of /v1/" + name + (example.isEmpty() ? "" : "?" + example),
        side -> verifyPage(side.daemon().api().get("/v1/" + name + "?" + query.apply(side)), rows));
  }

  private static void verifyPage(Reply page, int rows) {
    Bench.verify(page.orFail().json().required("results").size() == rows, page);
  }

  /** These need rows of their own, so they come after the database has been weighed. */
  List<Finding> walletsAndEvents() {
    Wallet usual = bench.stack().evm().payer("usual").wallet();
    Wallet busy = bench.stack().evm().payer("busy").wallet();
    long firstEvent = sizes.large().number("SELECT event_id_at(now() - interval '1 day')");
    for (Side side : sizes.both()) {
      var _ = signIn(side, usual);
      try (var sql = new Sql(side.database())) {
        Seed.wallets(
            sql,
            Keys.toChecksumAddress(usual.address()),
            Keys.toChecksumAddress(busy.address()),
            side.roots() / 100);
        Seed.events(sql, firstEvent);
      }
    }
    return List.of(
        sizes.requests("A page of /v1/pins", pageFor(usual, "/v1/pins")),
        sizes.requests(
            "A page of /v1/pins, for a wallet with a hundredth of them",
            pageFor(busy, "/v1/pins"),
            Target.atMost(10)),
        sizes.requests("A page of /v1/auth/tokens", pageFor(usual, "/v1/auth/tokens")),
        sizes.requests("Resuming /v1/events", side -> resume(side, firstEvent, side.anyRoot())));
  }

  private Consumer<Side> pageFor(Wallet wallet, String path) {
    String large = signIn(sizes.large(), wallet);
    String small = signIn(sizes.small(), wallet);
    return side -> {
      String token = side.equals(sizes.large()) ? large : small;
      verifyPage(
          side.daemon().api().get(path + "?limit=50", "Authorization", "Bearer " + token), 50);
    };
  }

  private static String signIn(Side side, Wallet wallet) {
    return side.daemon().api().signIn(wallet).orFail().json().required("token").asString();
  }

  private static void resume(Side side, long firstEvent, int root) {
    try (var stream =
        side.daemon()
            .api()
            .http()
            .open("GET", "/v1/events?after=" + (firstEvent + root - 1), null)) {
      BufferedSource lines = stream.body().source();
      String line = lines.readUtf8LineStrict();
      while (!line.startsWith("data:")) {
        line = lines.readUtf8LineStrict();
      }
      Bench.verify(line.contains(Seed.root(root)), line);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
