package dev.holdfast.chain.solana;

import dev.holdfast.chain.rpc.RpcUrl;
import dev.holdfast.platform.config.Section;
import dev.holdfast.platform.config.Values;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * One section of {@code chains} with {@code type: solana}.
 *
 * @param startSlot transactions before it are ignored
 * @param priorityFee lamports for a refund's first transaction; each later one doubles it
 */
public record SolanaSettings(
    String name,
    List<RpcUrl> rpc,
    Optional<URI> publicRpcUrl,
    Optional<URI> explorerUrl,
    Optional<String> genesisHash,
    String treasury,
    Optional<Keypair> treasuryKeypair,
    long startSlot,
    Duration pollInterval,
    long priorityFee,
    long maxPriorityFee,
    DatedPrices prices) {
  private static final long HIGHEST_FEE = 100_000_000;

  /** {@code network} is the entry that has the providers, which may be this one. */
  public static SolanaSettings read(String name, Section section, Section network) {
    List<RpcUrl> rpc = network.list("rpc", RpcUrl::parse);
    if (rpc.isEmpty()) {
      throw network.missing("rpc");
    }
    String treasury = section.required("treasury", Addresses::parse);
    long priorityFee =
        network.optional("priority_fee", Values.longBetween(0, HIGHEST_FEE)).orElse(5_000L);
    return new SolanaSettings(
        name,
        rpc,
        network.optional("public_rpc_url", Values::url),
        network.optional("explorer_url", Values::url),
        network.optional("genesis_hash", Addresses::parse),
        treasury,
        section.secret("treasury_keypair", text -> keypairOf(treasury, text)),
        section.optional("start_slot", Values.longBetween(0, Long.MAX_VALUE)).orElse(0L),
        network
            .optional("poll_interval", Values.durationOfAtLeast(Duration.ofMillis(10)))
            .orElse(Duration.ofSeconds(5)),
        priorityFee,
        network
            .optional("max_priority_fee", Values.longBetween(priorityFee, HIGHEST_FEE))
            .orElse(Math.max(priorityFee, 100_000)),
        DatedPrices.read(section));
  }

  private static Keypair keypairOf(String treasury, String text) {
    var keypair = Keypair.parse(text);
    if (!keypair.address().equals(treasury)) {
      throw new IllegalArgumentException(
          "this is the keypair of " + keypair.address() + ", not of the treasury");
    }
    return keypair;
  }
}
