package dev.holdfast.chain.evm;

import static java.util.stream.Collectors.joining;

import dev.holdfast.chain.rpc.Doorbell;
import dev.holdfast.chain.rpc.FailoverRpc;
import dev.holdfast.chain.rpc.JsonRpc;
import dev.holdfast.platform.config.Section;
import dev.holdfast.platform.config.Values;
import dev.holdfast.platform.runtime.Service;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jdbi.v3.core.Jdbi;

/**
 * What the contracts on one EVM network share: providers, polls, a doorbell, and a sender for each
 * key. Constructing it makes no call.
 */
public final class EvmNetwork {
  private final EvmSettings settings;
  private final EvmNode node;
  private final Heads heads;
  private final Senders senders;
  private final Clock clock;
  private final List<EvmContract> registries = new ArrayList<>();

  /**
   * The sender of each key. Networks share these, because two entries with providers of their own
   * may still have one chain id, and so one sequence of nonces.
   */
  public static final class Senders {
    private final Map<String, KeySender> byChainAndKey = new HashMap<>();
  }

  public EvmNetwork(EvmSettings settings, Senders senders, Clock clock) {
    this(
        settings,
        FailoverRpc.of(settings.rpc(), EvmNode.isOnChain(settings.chainId()), clock),
        senders,
        clock);
  }

  EvmNetwork(EvmSettings settings, JsonRpc rpc, Senders senders, Clock clock) {
    this.settings = settings;
    this.node = new EvmNode(rpc);
    this.heads = new Heads(settings, node, clock);
    this.senders = senders;
    this.clock = clock;
  }

  /** Adds the registry that an entry names. Its key defaults to that of the network's own entry. */
  public RegistrySource registry(String name, Section entry, Section network) {
    var contract =
        new EvmContract(
            this,
            name,
            entry.required("registry", EvmAddress::parse),
            entry.optional("start_block", Values.longBetween(0, Long.MAX_VALUE)).orElse(0L),
            entry
                .secret("operator_key", EvmKey::parse)
                .or(() -> network.secret("operator_key", EvmKey::parse)));
    registries.add(contract);
    return new RegistrySource(contract);
  }

  /** Calls {@code wake} with each registry's name when a poll is likely to find something. */
  public Optional<Service> doorbell(Consumer<String> wake) {
    String subscription =
        """
        {"jsonrpc":"2.0","id":1,"method":"eth_subscribe","params":["logs",{"address":["%s"]}]}\
        """
            .formatted(registries.stream().map(EvmContract::address).collect(joining("\",\"")));
    Runnable ring =
        () -> {
          heads.expire();
          registries.forEach(registry -> wake.accept(registry.name()));
        };
    return settings.websocket().map(url -> new Doorbell(url, subscription, ring));
  }

  /** A person's key on this network's providers. */
  public EvmWallet wallet(EvmKey key) {
    return new EvmWallet(node, key, settings.chainId());
  }

  public ContractWallets contractWallets() {
    return new ContractWallets(settings.chainId(), node.rpc());
  }

  KeySender sender(EvmKey key, Jdbi jdbi) {
    return senders.byChainAndKey.computeIfAbsent(
        settings.chainId() + " " + key.address(),
        _ -> new KeySender(key, new Outbox(jdbi, settings.chainId(), key.address())));
  }

  EvmSettings settings() {
    return settings;
  }

  EvmNode node() {
    return node;
  }

  Heads heads() {
    return heads;
  }

  Clock clock() {
    return clock;
  }
}
