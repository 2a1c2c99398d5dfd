package dev.holdfast.serve.signin;

import static dev.holdfast.ledger.balance.Customer.bearer;
import static dev.holdfast.ledger.balance.Customer.refusal;
import static dev.holdfast.ledger.balance.Customer.w3auth;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.ledger.balance.Customer;
import dev.holdfast.testchain.Cli;
import dev.holdfast.testchain.Http;
import dev.holdfast.testchain.Reply;
import dev.holdfast.testchain.Stack;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.p2p.solanaj.core.Account;
import org.p2p.solanaj.utils.Base58;
import org.p2p.solanaj.utils.TweetNaclFast;
import tools.jackson.databind.JsonNode;

@Tag("stack")
class SignInTest {
  private final Stack stack = Stack.shared();
  private final Http api = stack.api().http();
  private final String domain = URI.create(api.url()).getAuthority();
  private final Customer customer = new Customer();
  private final Account solana = new Account();

  @Test
  void aSignedChallengeGivesATokenOnce() {
    String message = challenge(Map.of("wallet", customer.address(), "lifetime", "9999d"));

    JsonNode issued = redeem(message, customer.sign(message)).orFail().json();

    assertThat(walletOf(issued.path("token").asString())).isEqualToIgnoringCase(customer.address());
    assertThat(Instant.parse(issued.path("expiresAt").asString()))
        .isBefore(Instant.now().plus(Duration.ofDays(365)));
    assertThat(redeem(message, customer.sign(message)).text()).contains("nonce");
  }

  @Test
  void aDappMayWriteTheMessageItself() {
    String message =
        """
        http://%s wants you to sign in with your Ethereum account:
        %s


        URI: %s/login
        Version: 1
        Chain ID: 1
        Nonce: %s
        Issued At: 2026-01-01T00:00:00.000+02:00"""
            .formatted(domain, Wallets.parse(customer.address()), api.url(), nonce());

    assertThat(redeem(message, customer.sign(message)).status()).isEqualTo(201);
  }

  @Test
  void aSolanaWalletSignsOurMessageOrTheShortestOfItsOwn() {
    String address = solana.getPublicKey().toBase58();
    String ours = challenge(Map.of("wallet", address));
    String own =
        "%s wants you to sign in with your Solana account:\n%s\n\nNonce: %s"
            .formatted(domain, address, nonce());

    assertThat(walletOf(token(redeem(ours, Base58.encode(signed(ours)))))).isEqualTo(address);
    assertThat(redeem(own, Base64.getEncoder().encodeToString(signed(own))).status())
        .isEqualTo(201);
    assertThat(redeem(challenge(Map.of("wallet", address)), Base58.encode(signed(ours))).status())
        .isEqualTo(401);
  }

  @Test
  void aContractWalletIsAskedOnItsChain() {
    String contract = new Customer().address();
    String reverting = new Customer().address();
    stack.anvil().call("anvil_setCode", contract, walletCode(customer.address()));
    stack.anvil().call("anvil_setCode", reverting, "0x5f5ffd");
    String echoing = "0x" + "0".repeat(39) + "4";

    assertThat(walletOf(token(signIn(customer, Map.of("wallet", contract)))))
        .isEqualToIgnoringCase(contract);
    assertThat(
            List.of(
                signIn(new Customer(), Map.of("wallet", contract)),
                signIn(customer, Map.of("wallet", contract, "chainId", 5)),
                signIn(customer, Map.of("wallet", reverting)),
                signIn(customer, Map.of("wallet", echoing)),
                signIn(customer, Map.of("wallet", new Customer().address()))))
        .allSatisfy(reply -> assertThat(refusal(reply)).isEqualTo("401 UNAUTHORIZED"));
  }

  @Test
  void aMessageForTheGatewayOrAnotherTimeIsRefused() {
    String gateway = URI.create(stack.gateway().url()).getAuthority();
    String message = challenge(Map.of("wallet", customer.address()));

    for (String bad :
        List.of(
            message.replace(domain, gateway),
            message.replaceFirst("Expiration Time: \\d+", "Expiration Time: 2001"),
            message.replace("Resources:", "Not Before: 2999-01-01T00:00:00Z\nResources:"))) {
      assertThat(refusal(redeem(bad, customer.sign(bad)))).isEqualTo("401 UNAUTHORIZED");
    }
    assertThat(redeem("hello", "0x00").status()).isEqualTo(400);
    assertThat(api.post("/v1/auth/challenge", Map.of(), "Host", gateway).text()).contains(domain);
    assertThat(stack.gateway().post("/v1/auth/challenge", Map.of()).status()).isBetween(400, 405);
  }

  @Test
  void aTokenDoesOnlyWhatWasSignedForUntilItIsRevoked() {
    String full = token(signIn(customer, Map.of("wallet", customer.address())));
    JsonNode reader =
        signIn(
                customer,
                Map.of("wallet", customer.address(), "scopes", List.of("pins:read"), "label", "ci"))
            .json();
    String[] asReader = bearer(reader.path("token").asString());
    String path = "/v1/auth/tokens/" + reader.path("id").asString();
    var stranger = new Customer();

    assertThat(api.get("/v1/pins", asReader).status()).isEqualTo(200);
    assertThat(refusal(api.post("/v1/pins", Map.of(), asReader))).isEqualTo("403 FORBIDDEN");
    assertThat(api.get("/v1/account", asReader).status()).isEqualTo(403);
    assertThat(api.get("/v1/auth/tokens", bearer(full)).json().at("/results/0/label").asString())
        .isEqualTo("ci");
    assertThat(revoke(path, token(signIn(stranger, Map.of("wallet", stranger.address())))))
        .isEqualTo(404);

    assertThat(revoke(path, full)).isEqualTo(204);
    assertThat(api.get("/v1/pins", asReader).text()).contains("revoked");
    assertThat(revoke("/v1/auth/tokens/current", full)).isEqualTo(204);
    assertThat(api.get("/v1/pins", bearer(full)).header("WWW-Authenticate")).isEqualTo("Bearer");
  }

  @Test
  void w3AuthWorksForEveryChainNameAsBearerOrBasic() {
    String evm = customer.address();
    String sol = solana.getPublicKey().toBase58();
    for (String chain : List.of("eth", "ethereum", "pol", "polygon")) {
      assertThat(walletOf(w3auth(chain, evm, customer.sign(evm)))).isEqualToIgnoringCase(evm);
    }
    for (String chain : List.of("sol", "solana")) {
      assertThat(walletOf(w3auth(chain, sol, HexFormat.of().formatHex(signed(sol)))))
          .isEqualTo(sol);
    }
    assertThat(api.get("/v1/pins", "Authorization", "Basic " + customer.token()).status())
        .isEqualTo(200);
    for (String bad :
        List.of(
            w3auth("eth", evm, new Customer().sign(evm)),
            w3auth("sol", evm, customer.sign(evm)),
            w3auth("eth", evm, "0x" + "00".repeat(65)),
            w3auth("sol", "1".repeat(32), "00".repeat(64)))) {
      assertThat(refusal(api.get("/v1/pins", bearer(bad)))).isEqualTo("401 UNAUTHORIZED");
    }
  }

  @Test
  void theOperatorMintsAndRevokesOnTheRecord() {
    var cli = Cli.of(stack.daemon());

    String token = cli.run("admin", "mint-token", customer.address()).orFail().out().strip();
    assertThat(walletOf(token)).isEqualToIgnoringCase(customer.address());
    cli.run("admin", "revoke-token", customer.address()).orFail();

    assertThat(api.get("/v1/account", bearer(token)).status()).isEqualTo(401);
    try (var db = Jdbi.open(stack.database())) {
      assertThat(
              db.select(
                      "SELECT action FROM admin_log WHERE lower(subject) = ? ORDER BY id",
                      customer.address())
                  .mapTo(String.class)
                  .list())
          .containsExactly("mint-token", "revoke-token");
    }
  }

  /** The code of a contract whose {@code isValidSignature} approves what its owner signed. */
  private static String walletCode(String owner) {
    return "0x6004355f52" // the hash
        + "60a4355f1a602052606435604052608435606052" // v, r and s
        + "6020608060805f60015afa50" // ecrecover
        + ("60805173" + owner.substring(2) + "14") // is that the owner?
        + "631626ba7e0260e01b5f5260205ff3"; // then return the magic value, or else zero
  }

  private Reply signIn(Customer signer, Map<String, ?> request) {
    String message = challenge(request);
    return redeem(message, signer.sign(message));
  }

  private String challenge(Map<String, ?> request) {
    return api.post("/v1/auth/challenge", request).orFail().json().path("message").asString();
  }

  private String nonce() {
    return api.post("/v1/auth/challenge", Map.of()).json().path("nonce").asString();
  }

  private Reply redeem(String message, String signature) {
    return api.post("/v1/auth/tokens", Map.of("message", message, "signature", signature));
  }

  private int revoke(String path, String token) {
    return api.send("DELETE", path, null, bearer(token)).status();
  }

  private String walletOf(String token) {
    return api.get("/v1/account", bearer(token)).orFail().json().path("wallet").asString();
  }

  private static String token(Reply issued) {
    return issued.orFail().json().path("token").asString();
  }

  private byte[] signed(String text) {
    return new TweetNaclFast.Signature(new byte[0], solana.getSecretKey())
        .detached(text.getBytes(UTF_8));
  }
}
