package dev.holdfast.keeper;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.cid.Cid;
import dev.holdfast.content.Policy;
import dev.holdfast.dag.Descriptor;
import dev.holdfast.ipfs.Kubo;
import dev.holdfast.ipfs.Nodes;
import dev.holdfast.ipfs.Replicas;
import dev.holdfast.runtime.Outage;
import dev.holdfast.runtime.Pause;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes a wanted root from wherever it stands to complete. Every step is safe to repeat. */
final class Acquirer {
  private static final Logger LOG = LoggerFactory.getLogger(Acquirer.class);
  private static final Duration REPLICATION_WAIT = Duration.ofSeconds(20);
  private static final Duration DESCRIPTOR_WAIT = Duration.ofSeconds(30);

  private final Nodes nodes;
  private final Replicas replicas;
  private final Fetcher fetcher;
  private final ArchivePass pass;
  private final Observations observations;
  private final Policy policy;
  private final Clock clock;

  Acquirer(
      Nodes nodes,
      Replicas replicas,
      ArchivePass pass,
      Observations observations,
      Policy policy,
      Clock clock) {
    this.nodes = nodes;
    this.replicas = replicas;
    this.fetcher = new Fetcher(policy, clock);
    this.pass = pass;
    this.observations = observations;
    this.policy = policy;
    this.clock = clock;
  }

  /** Returns false if the content is slow to come and should be tried again. */
  boolean acquire(Task task, Item item, BooleanSupplier crowded) {
    try {
      if (!item.archived() || !item.replicated()) {
        new Allowance(policy, item.budget()).check(requireNonNullElse(item.size(), 0L), 0);
        observations.storing(task);
        if (!nodes.use(node -> fetchAndArchive(node, task, item, crowded))
            || !replicate(task, item.cid())) {
          return false;
        }
      }
      if (item.wantsMembers()) {
        describe(task, item.cid());
      }
      return true;
    } catch (Unkeepable failure) {
      if (item.demand() == 0) {
        task.stalled = Duration.ZERO;
        throw new Outage("paid content cannot be restored (" + failure.reason().code() + ")");
      }
      LOG.info("{} failed: {}", item.cid(), failure.reason().code());
      observations.failed(task, item.demand(), failure.reason());
      return true;
    }
  }

  private boolean fetchAndArchive(Kubo node, Task task, Item item, BooleanSupplier crowded) {
    OptionalLong fetched = fetcher.fetch(node, task, item, crowded);
    if (fetched.isPresent() && !item.archived()) {
      pass.run(node, task, item, fetched.getAsLong());
    }
    return fetched.isPresent();
  }

  private boolean replicate(Task task, Cid root) {
    replicas.pin(root);
    Instant deadline = clock.instant().plus(REPLICATION_WAIT);
    for (long pause = 30;
        clock.instant().isBefore(deadline);
        pause = Math.min(pause * 3 / 2, 1_000)) {
      Pause.of(Duration.ofMillis(pause));
      int count = replicas.count(root);
      if (count >= replicas.required()) {
        observations.complete(task, count, clock.instant());
        LOG.info("{} is on {} replicas and archived", root, count);
        return true;
      }
    }
    return false;
  }

  private void describe(Task task, Cid root) {
    Optional<byte[]> json =
        nodes.use(node -> node.read(root, Descriptor.LARGEST + 1, DESCRIPTOR_WAIT));
    List<Cid> members;
    try {
      members =
          Descriptor.references(
              json.orElseThrow(
                  () ->
                      new IllegalArgumentException(
                          "the root is a directory or other data, not a JSON file")));
    } catch (IllegalArgumentException e) {
      observations.notADescriptor(task, Outage.describe(e));
      return;
    }
    observations.members(task, members);
  }
}
