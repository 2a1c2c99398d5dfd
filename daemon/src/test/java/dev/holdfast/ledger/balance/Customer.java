package dev.holdfast.ledger.balance;

import static dev.holdfast.testchain.Samples.randomBytes;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.testchain.Http;
import dev.holdfast.testchain.Reply;
import dev.holdfast.testchain.Stack;
import dev.holdfast.testchain.Wallet;
import java.math.BigInteger;
import java.util.Base64;
import java.util.Map;
import java.util.function.Predicate;
import org.web3j.crypto.Credentials;
import org.web3j.crypto.Hash;
import org.web3j.utils.Numeric;
import tools.jackson.databind.JsonNode;

/** A new EVM wallet that uses the shared stack's pinning API with a W3Auth token. */
public final class Customer {
  /** Enough byte-seconds for any test that is not about running out. */
  public static final long PLENTY = 1L << 46;

  private static final BigInteger GIB_DAY = BigInteger.valueOf(86_400L << 30);

  private final Stack stack = Stack.shared();
  private final Http api = stack.api().http();
  private final String privateKey = Numeric.toHexString(Hash.sha3(randomBytes(32)));
  private final Credentials key = Credentials.create(privateKey);

  /** Buys exactly so many byte-seconds, and does not wait for the daemon. */
  public Customer deposit(long byteSeconds) {
    BigInteger amount = BigInteger.valueOf(byteSeconds).multiply(BigInteger.TEN.pow(18));
    stack.evm().deposit(address(), amount.divide(GIB_DAY).add(BigInteger.ONE));
    return this;
  }

  /** Waits until a deposit can be drawn. */
  public Customer funded() {
    awaitAccount(account -> account.path("deposited").asLong() > 0);
    return this;
  }

  /** In lower case. */
  public String address() {
    return key.getAddress();
  }

  public String sign(String text) {
    return Wallet.sign(privateKey, text);
  }

  public String token() {
    return w3auth("eth", address(), sign(address()));
  }

  public static String w3auth(String chain, String address, String signature) {
    return Base64.getEncoder()
        .encodeToString((chain + "-" + address + ":" + signature).getBytes(UTF_8));
  }

  public static String[] bearer(String token) {
    return new String[] {"Authorization", "Bearer " + token};
  }

  public Reply get(String path) {
    return api.get(path, bearer(token()));
  }

  public Reply post(String path, Object body) {
    return api.post(path, body, bearer(token()));
  }

  public Reply delete(String requestId) {
    return api.send("DELETE", "/v1/pins/" + requestId, null, bearer(token()));
  }

  /** Returns the request's id. */
  public String pin(String cid) {
    return pin(Map.of("cid", cid));
  }

  public String pin(Map<String, ?> pin) {
    Reply reply = post("/v1/pins", pin);
    assertThat(reply.status()).as(reply.text()).isEqualTo(202);
    return reply.json().path("requestid").asString();
  }

  public JsonNode awaitStatus(String requestId, String status) {
    return await("/v1/pins/" + requestId, pin -> pin.path("status").asString().equals(status));
  }

  public JsonNode account() {
    return get("/v1/account").orFail().json();
  }

  public JsonNode awaitAccount(Predicate<JsonNode> wanted) {
    return await("/v1/account", wanted);
  }

  public JsonNode await(String path, Predicate<JsonNode> wanted) {
    String[] headers = bearer(token());
    return stack.daemon().await(path, () -> api.get(path, headers).orFail().json(), wanted);
  }

  /** So that nothing goes on drawing, or fetching, in the shared stack. */
  public void deleteAll() {
    get("/v1/pins?limit=1000&status=queued,pinning,pinned,failed")
        .json()
        .path("results")
        .forEach(pin -> delete(pin.path("requestid").asString()).orFail());
  }

  /** The status and reason of an error, such as {@code "404 NOT_FOUND"}. */
  public static String refusal(Reply reply) {
    return reply.status() + " " + reply.json().at("/error/reason").asString("");
  }
}
