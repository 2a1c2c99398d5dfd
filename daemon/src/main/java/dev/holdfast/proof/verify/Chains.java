package dev.holdfast.proof.verify;

import static java.util.Objects.requireNonNull;

import dev.holdfast.chain.evm.PublicRegistry;
import dev.holdfast.chain.rpc.RpcUrl;
import dev.holdfast.chain.solana.PublicTreasury;
import dev.holdfast.ledger.journal.JournalEntry;
import dev.holdfast.ledger.quote.Offer;
import dev.holdfast.ledger.quote.Terms;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.proof.receipt.Domain;
import dev.holdfast.proof.receipt.Receipt;
import java.math.BigInteger;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The chains that the service lists, joined to the nodes that the inquiry brings. */
final class Chains {
  private static final int MOST = 64;

  private final Inquiry inquiry;
  private final Clock clock;
  private final List<PublicRegistry> registries = new ArrayList<>();
  private final Map<String, PublicTreasury> treasuries = new LinkedHashMap<>();
  private final Map<String, String> unread = new LinkedHashMap<>();
  private final Map<Long, RpcUrl> nodes = new LinkedHashMap<>();

  private Chains(Inquiry inquiry, Clock clock) {
    this.inquiry = inquiry;
    this.clock = clock;
  }

  static Chains connect(Inquiry inquiry, Offer offer, Clock clock) {
    var chains = new Chains(inquiry, clock);
    inquiry.evmNodes().forEach(rpc -> chains.nodes.putIfAbsent(PublicRegistry.chainIdOf(rpc), rpc));
    try {
      chains.add(offer);
    } catch (RuntimeException malformed) {
      throw new Outage("the API's list of chains is malformed", malformed);
    }
    return chains;
  }

  private void add(Offer offer) {
    if (offer.chains().size() + offer.unavailable().size() > MOST
        || !distinct(offer.chains().stream().map(terms -> requireNonNull(terms.name())).toList())) {
      throw new IllegalArgumentException("it is too long or repeats a name");
    }
    offer.unavailable().forEach(name -> unread.put(name, "the service gives no terms for it now"));
    boolean oneSolana = offer.chains().stream().filter(Chains::isSolana).count() == 1;
    for (Terms terms : offer.chains()) {
      RpcUrl node = terms.type().equals("evm") ? nodes.get(terms.chainId()) : null;
      unread.remove(terms.name());
      if (node != null) {
        registries.add(PublicRegistry.of(terms, node, clock));
      } else if (!isSolana(terms)) {
        unread.put(terms.name(), "add an --rpc for chain id " + terms.chainId());
      } else if (oneSolana && inquiry.solanaNode().isPresent()) {
        treasuries.put(terms.name(), new PublicTreasury(terms, inquiry.solanaNode().get(), clock));
      } else {
        unread.put(terms.name(), oneSolana ? "add --solana-rpc" : "it is one of several on Solana");
      }
    }
    // Under two names, one payment could be counted twice.
    if (!distinct(registries.stream().map(Domain::of).toList())) {
      throw new IllegalArgumentException("it repeats a registry");
    }
  }

  private static boolean isSolana(Terms terms) {
    return terms.type().equals("solana");
  }

  private static boolean distinct(List<?> items) {
    return Set.copyOf(items).size() == items.size();
  }

  /** The registry whose operator must sign: a pinned one, on the first node's chain if any is. */
  Optional<PublicRegistry> signing() {
    return nodes.keySet().stream()
        .flatMap(id -> registries.stream().filter(registry -> registry.chainId() == id))
        .filter(it -> inquiry.registries().isEmpty() || inquiry.registries().contains(it.address()))
        .findFirst();
  }

  Check contract() {
    List<String> named = registries.stream().map(PublicRegistry::address).toList();
    if (named.isEmpty()) {
      return Check.fail(
          "contract",
          "the service names no registry on chain id " + nodes.keySet() + "; check --rpc");
    }
    if (inquiry.registries().isEmpty()) {
      return Check.unknown(
          "contract",
          "the service names %s, and could name any; --registry pins the one that you paid"
              .formatted(Check.some(named)));
    }
    return named.containsAll(inquiry.registries())
        ? Check.pass("contract", "the service uses " + Check.some(inquiry.registries()))
        : Check.fail(
            "contract",
            "the service names %s, not %s"
                .formatted(Check.some(named), Check.some(inquiry.registries())));
  }

  Optional<Check> acceptedSize(long size) {
    List<BigInteger> sizes =
        registries.stream().flatMap(it -> it.acceptedSize(inquiry.cid()).stream()).toList();
    return sizes.stream()
        .filter(accepted -> !accepted.equals(BigInteger.valueOf(size)))
        .findAny()
        .map(
            other ->
                Check.fail(
                    "accepted",
                    "the receipt says %d bytes, but the operator recorded %d in the contract"
                        .formatted(size, other)))
        .or(
            () ->
                sizes.stream()
                    .findAny()
                    .map(_ -> Check.pass("accepted", "the contract records the same size")));
  }

  /** Every payment so far that may bear on the CID. */
  List<ChainPayment> read() {
    var payments = new ArrayList<ChainPayment>();
    Instant overdue = clock.instant().minus(ChainPayment.LONGEST_CONFIRMATION);
    for (PublicRegistry registry : registries) {
      List<JournalEntry> history = registry.history();
      long confirmed = registry.confirmedBlock();
      payments.addAll(
          ChainPayment.bearingOn(
              inquiry.cid(),
              registry.name(),
              /* escrow= */ true,
              history,
              event -> event.block() <= confirmed || event.time().isBefore(overdue)));
    }
    treasuries.forEach(
        (name, treasury) ->
            payments.addAll(
                ChainPayment.bearingOn(
                    inquiry.cid(), name, /* escrow= */ false, treasury.history(), _ -> true)));
    return payments;
  }

  boolean isRead(String chain) {
    return treasuries.containsKey(chain)
        || registries.stream().anyMatch(registry -> registry.name().equals(chain));
  }

  /** What the choice of chains leaves open, given the grants that the service claims. */
  List<Check> limits(List<Receipt.Grant> grants) {
    var limits = new ArrayList<Check>();
    unread.forEach(
        (name, why) -> limits.add(Check.unknown("chains", name + " was not read: " + why)));
    treasuries.keySet().stream()
        .map(name -> "the treasury, prices and first slot on " + name + " are the service's word")
        .forEach(detail -> limits.add(Check.unknown("chains", detail)));
    List<String> offChain =
        grants.stream()
            .filter(grant -> !isRead(grant.chain()) && !unread.containsKey(grant.chain()))
            .map(grant -> ChainPayment.Key.of(grant) + ", " + grant.duration() + " s")
            .toList();
    if (!offChain.isEmpty()) {
      limits.add(
          Check.unknown(
              "balances",
              "grants from off-chain balances are the service's word: " + Check.some(offChain)));
    }
    return limits;
  }
}
