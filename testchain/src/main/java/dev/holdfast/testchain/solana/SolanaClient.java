package dev.holdfast.testchain.solana;

import dev.holdfast.testchain.Await;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import okhttp3.MediaType;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.RequestBody;
import org.p2p.solanaj.core.PublicKey;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * A plain client, which shares no code with the daemon's so that tests can hold one to the other.
 */
public final class SolanaClient {
  private static final OkHttpClient HTTP =
      new OkHttpClient.Builder().readTimeout(Duration.ofMinutes(1)).build();
  private static final JsonMapper JSON = JsonMapper.shared();
  private static final Map<String, String> CONFIRMED = Map.of("commitment", "confirmed");
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  private final String url;

  public SolanaClient(String url) {
    this.url = url;
  }

  public String url() {
    return url;
  }

  /** The result of any method. An error reply throws. */
  public JsonNode call(String method, Object... params) {
    var body =
        JSON.writeValueAsBytes(
            Map.of("jsonrpc", "2.0", "id", 1, "method", method, "params", params));
    var request =
        new Request.Builder()
            .url(url)
            .post(RequestBody.create(body, MediaType.get("application/json")));
    try (var response = HTTP.newCall(request.build()).execute()) {
      var reply = JSON.readTree(response.body().string());
      if (reply.has("error")) {
        throw new IllegalStateException(method + " failed: " + reply.path("error"));
      }
      return reply.path("result");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public long balance(PublicKey account) {
    return call("getBalance", account.toBase58(), CONFIRMED).path("value").asLong();
  }

  /** What all of an owner's accounts hold of a token. */
  public long balance(PublicKey owner, Mint mint) {
    var filter = Map.of("mint", mint.address().toBase58());
    var options = Map.of("commitment", "confirmed", "encoding", "jsonParsed");
    return call("getTokenAccountsByOwner", owner.toBase58(), filter, options)
        .path("value")
        .valueStream()
        .mapToLong(it -> it.at("/account/data/parsed/info/tokenAmount/amount").asLong())
        .sum();
  }

  public long rentExemption(int bytes) {
    return call("getMinimumBalanceForRentExemption", bytes).asLong();
  }

  public String airdrop(PublicKey to, long lamports) {
    return awaitConfirmed(call("requestAirdrop", to.toBase58(), lamports, CONFIRMED).asString());
  }

  public long finalizedSlot() {
    return call("getSlot").asLong();
  }

  /** Returns once everything that has been confirmed so far is final. */
  public void awaitFinality() {
    long slot = call("getSlot", CONFIRMED).asLong();
    Await.until(
        "slot " + slot + " to be final", PATIENCE, this::finalizedSlot, it -> it >= slot, () -> "");
  }

  /** Returns once no transaction signed so far can land any more, and that is final. */
  public void awaitBlockhashExpiry() {
    long last = call("getLatestBlockhash", CONFIRMED).at("/value/lastValidBlockHeight").asLong();
    Await.until(
        "height " + last + " to pass",
        PATIENCE,
        () -> call("getBlockHeight").asLong(),
        it -> it > last,
        () -> "");
  }

  String blockhash() {
    return call("getLatestBlockhash", CONFIRMED).at("/value/blockhash").asString();
  }

  String submit(byte[] transaction, boolean preflight) {
    var options =
        Map.of(
            "encoding", "base64", "skipPreflight", !preflight, "preflightCommitment", "confirmed");
    return call("sendTransaction", Base64.getEncoder().encodeToString(transaction), options)
        .asString();
  }

  String awaitConfirmed(String signature) {
    Await.until(
        signature + " to be confirmed",
        PATIENCE,
        () -> call("getSignatureStatuses", List.of(signature)).at("/value/0/confirmationStatus"),
        status -> List.of("confirmed", "finalized").contains(status.asString("")),
        () -> "");
    return signature;
  }
}
