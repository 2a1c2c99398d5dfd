package dev.holdfast.app.daemon;

import dev.holdfast.chain.evm.EvmNetwork;
import dev.holdfast.chain.evm.EvmSettings;
import dev.holdfast.chain.evm.RegistrySource;
import dev.holdfast.chain.solana.SolanaNetwork;
import dev.holdfast.chain.solana.SolanaSettings;
import dev.holdfast.chain.solana.TreasurySource;
import dev.holdfast.chain.source.PaymentSource;
import dev.holdfast.ledger.journal.LocalSource;
import dev.holdfast.platform.config.Section;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * The {@code chains} section: networks, and the sources on them in the file's order. An entry
 * describes its network itself, or names under {@code network} the entry that does.
 */
public final class Networks {
  private final Map<String, EvmNetwork> evm = new LinkedHashMap<>();
  private final Map<String, SolanaNetwork> solana = new HashMap<>();
  private final EvmNetwork.Senders senders = new EvmNetwork.Senders();
  private final Map<String, PaymentSource> byIdentity = new LinkedHashMap<>();
  private final List<RegistrySource> registries = new ArrayList<>();
  private final List<TreasurySource> treasuries = new ArrayList<>();

  Networks(Section root, Clock clock) {
    Map<String, Section> entries = root.named("chains");
    if (entries.isEmpty()) {
      throw root.missing("chains");
    }
    entries.forEach((name, entry) -> add(name, entry, entries, clock));
  }

  private void add(String name, Section entry, Map<String, Section> entries, Clock clock) {
    if (name.equals(LocalSource.BALANCES)) {
      throw entry.invalid("type", "rename this chain: the prepaid balances have that name");
    }
    String host = lowerCase(entry, "network").orElse(name);
    Section network = entries.get(host);
    if (network == null || lowerCase(network, "network").isPresent()) {
      throw entry.invalid("network", "name another entry of chains, one that has rpc");
    }
    PaymentSource source =
        switch (lowerCase(network, "type").orElse("evm")) {
          case "evm" -> {
            registries.add(
                evm.computeIfAbsent(
                        host, _ -> new EvmNetwork(EvmSettings.read(host, network), senders, clock))
                    .registry(name, entry, network));
            yield registries.getLast();
          }
          case "solana" -> {
            var settings = SolanaSettings.read(name, entry, network);
            treasuries.add(
                solana
                    .computeIfAbsent(host, _ -> new SolanaNetwork(settings, clock))
                    .treasury(settings));
            yield treasuries.getLast();
          }
          default -> throw network.invalid("type", "write evm or solana");
        };
    PaymentSource same = byIdentity.put(source.identity(), source);
    if (same != null) {
      throw entry.invalid(
          "type",
          "this is chains." + same.name() + " again, whose payments would count twice; remove one");
    }
  }

  private static Optional<String> lowerCase(Section section, String key) {
    return section.optional(key, text -> text.toLowerCase(Locale.ROOT));
  }

  List<PaymentSource> sources() {
    return List.copyOf(byIdentity.values());
  }

  List<EvmNetwork> evm() {
    return List.copyOf(evm.values());
  }

  public List<RegistrySource> registries() {
    return List.copyOf(registries);
  }

  List<TreasurySource> treasuries() {
    return List.copyOf(treasuries);
  }
}
