package dev.holdfast.chain.anchor;

import dev.holdfast.platform.runtime.Step;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jdbi.v3.core.Jdbi;

/** The certificates and ownership of one configured chain. Constructing it makes no call. */
public abstract class AnchorSource {
  /**
   * What one address holds in a range of blocks.
   *
   * @param from stored anchors from here up to {@code to} that are not among these were undone
   * @param more whether to scan again at once
   */
  public record Scan(List<Anchor> anchors, long from, long to, String cursor, boolean more) {}

  private final String name;
  private final Duration pollInterval;
  private final Optional<String> contract;
  private final Optional<String> signer;
  private final Set<String> issuers;

  protected AnchorSource(
      String name,
      Duration pollInterval,
      Optional<String> contract,
      Optional<String> signer,
      List<String> issuers) {
    this.name = name;
    this.pollInterval = pollInterval;
    this.contract = contract;
    this.signer = signer;
    this.issuers = new LinkedHashSet<>(issuers);
    signer.ifPresent(this.issuers::add);
  }

  public String name() {
    return name;
  }

  public Duration pollInterval() {
    return pollInterval;
  }

  /** Empty on a chain where memos take its place. */
  public Optional<String> contract() {
    return contract;
  }

  /** The address that this service anchors with, if it has a key. */
  public Optional<String> signer() {
    return signer;
  }

  /** The configured issuers and the {@link #signer}. */
  public Set<String> trustedIssuers() {
    return issuers;
  }

  /** The addresses to follow, each with its own cursor: the contract, or else each issuer. */
  List<String> addresses() {
    return contract.map(List::of).orElseGet(() -> List.copyOf(issuers));
  }

  public abstract Optional<String> explorerLink(String transaction);

  /** Empty if nothing can have changed. For one thread at a time. */
  protected abstract Optional<Scan> scan(String address, Optional<String> cursor);

  /**
   * The confirmed anchors in a transaction, read from the chain now.
   *
   * @throws Outage if the chain cannot tell
   */
  public abstract List<Anchor> read(String transaction);

  /** Whether the chain's state says so now, even if no follower has read that far. */
  public abstract boolean isRevoked(RecordHash hash);

  /** Anchors what is due, if there is a key. It may be the step that also settles with that key. */
  public abstract Optional<Step> sender(Jdbi jdbi, AnchorQueue queue);
}
