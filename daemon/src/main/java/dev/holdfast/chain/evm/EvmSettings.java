package dev.holdfast.chain.evm;

import dev.holdfast.chain.rpc.RpcUrl;
import dev.holdfast.platform.config.Section;
import dev.holdfast.platform.config.Values;
import dev.holdfast.platform.text.Units;
import java.math.BigInteger;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;

/**
 * One EVM network, whatever contracts are followed on it.
 *
 * @param name the entry of {@code chains} that has these settings
 * @param finalityDepth blocks behind the head that count as final; empty to ask the node
 */
public record EvmSettings(
    String name,
    long chainId,
    List<RpcUrl> rpc,
    Optional<RpcUrl> websocket,
    int confirmations,
    OptionalInt finalityDepth,
    Duration pollInterval,
    int maxLogRange,
    Sending sending,
    Optional<URI> publicRpc,
    Optional<URI> explorer,
    String coinSymbol) {

  private static final Map<String, Long> WEI = Map.of("wei", 1L, "gwei", 1_000_000_000L);

  /**
   * How transactions are sent.
   *
   * @param interval the least time between two batches that are not full
   */
  public record Sending(
      BigInteger feeCap, boolean legacy, Duration resendAfter, Duration interval) {}

  public static EvmSettings read(String name, Section section) {
    List<RpcUrl> rpc = section.list("rpc", RpcUrl::parse);
    if (rpc.isEmpty()) {
      throw section.missing("rpc");
    }
    Duration poll =
        section
            .optional("poll_interval", Values.durationOfAtLeast(Duration.ofMillis(10)))
            .orElse(Duration.ofSeconds(4));
    return new EvmSettings(
        name,
        section.required("chain_id", Values.longBetween(1, Long.MAX_VALUE)),
        rpc,
        section.secret("websocket", RpcUrl::parse),
        section.optional("confirmations", Values.intBetween(1, 100_000)).orElse(3),
        section.optional("finality", EvmSettings::finality).orElse(OptionalInt.empty()),
        poll,
        section.optional("max_log_range", Values.intBetween(1, 10_000_000)).orElse(10_000),
        sending(section, poll),
        section.optional("public_rpc_url", Values::url),
        section.optional("explorer_url", Values::url),
        section.optional("coin_symbol", Function.identity()).orElse("ETH"));
  }

  private static Sending sending(Section section, Duration poll) {
    long cap =
        section
            .optional(
                "max_fee_per_gas",
                text -> Units.parse(text, WEI, "write a fee with its unit, such as 50gwei"))
            .orElse(200_000_000_000L);
    boolean legacy = section.optional("legacy_transactions", Values::flag).orElse(false);
    Duration resendAfter =
        section
            .optional("resend_after", Values.durationOfAtLeast(Duration.ofMillis(100)))
            .orElse(Duration.ofMinutes(1));
    Duration interval =
        section
            .optional("settle_interval", Values.durationOfAtLeast(Duration.ZERO))
            .orElse(poll.multipliedBy(10));
    return new Sending(BigInteger.valueOf(cap), legacy, resendAfter, interval);
  }

  private static OptionalInt finality(String text) {
    if (text.equalsIgnoreCase("finalized")) {
      return OptionalInt.empty();
    }
    if (!text.matches("\\d{1,7}")) {
      throw new IllegalArgumentException(
          "write 'finalized' to ask the node, or a number of blocks");
    }
    return OptionalInt.of(Integer.parseInt(text));
  }
}
