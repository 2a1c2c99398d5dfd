package dev.holdfast.chain.anchor;

import dev.holdfast.platform.runtime.Step;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jdbi.v3.core.Jdbi;

/** The certificates and ownership of one configured chain. Constructing it makes no call. */
public interface AnchorChain {
  /**
   * What one source holds in a range of blocks.
   *
   * @param from stored anchors from here up to {@code to} that are not among these were undone
   * @param more whether to scan again at once
   */
  record Scan(List<Anchor> anchors, long from, long to, String cursor, boolean more) {}

  String name();

  Duration pollInterval();

  /** Empty on a chain where memos take its place. */
  Optional<String> contract();

  /** The address that this service anchors with, if it has a key. */
  Optional<String> signer();

  /** The configured issuers and the {@link #signer}. */
  Set<String> trustedIssuers();

  Optional<String> explorerLink(String transaction);

  /** The addresses to follow, each with its own cursor. */
  List<String> sources();

  /** Empty if nothing can have changed. For one thread at a time. */
  Optional<Scan> scan(String source, Optional<String> cursor);

  /**
   * The confirmed anchors in a transaction, read from the chain now.
   *
   * @throws Outage if the chain cannot tell
   */
  List<Anchor> read(String transaction);

  /** Whether the chain's state says so now, even if no follower has read that far. */
  boolean isRevoked(RecordHash hash);

  /** Anchors what is due, if there is a key. */
  Optional<Step> sender(Jdbi jdbi, AnchorQueue queue);
}
