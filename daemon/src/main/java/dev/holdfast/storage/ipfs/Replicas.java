package dev.holdfast.storage.ipfs;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.InvalidCidException;
import dev.holdfast.platform.runtime.Outage;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The hot copies of content: on our own nodes, and with any remote pinning services. */
public final class Replicas {
  private static final Logger LOG = LoggerFactory.getLogger(Replicas.class);

  /**
   * What was seen of one root.
   *
   * @param own complete copies on our own nodes
   * @param remote the services that have it pinned
   * @param unasked whether a service that answers has no request for it that can succeed
   * @param unanswered why a service could not be asked
   */
  public record Count(int own, Set<String> remote, boolean unasked, @Nullable Outage unanswered) {
    public int total() {
      return own + remote.size();
    }
  }

  /** A pin of our own nodes. It is {@code ours} if it carries our name. */
  public record Listed(Cid root, boolean ours, int copies) {}

  private final PinSet own;
  private final Nodes nodes;
  private final List<PinningService> services;

  public Replicas(IpfsSettings settings, Nodes nodes) {
    this.own =
        settings
            .cluster()
            .<PinSet>map(ClusterPins::new)
            .orElseGet(() -> new SingleNode(nodes.all().getFirst()));
    this.nodes = nodes;
    this.services = settings.services().stream().map(PinningService::new).toList();
  }

  public List<PinningService> services() {
    return services;
  }

  public int peers() {
    return own.peers();
  }

  /** Empty with a single Kubo. */
  public Optional<Placement> cluster() {
    return own instanceof ClusterPins cluster ? Optional.of(cluster.placement()) : Optional.empty();
  }

  public void pin(Cid root, Set<String> cordoned) {
    own.pin(root, cordoned);
    askServices(root);
  }

  /** A service that fails is left to a later audit, unless the count then shows it to be needed. */
  public void askServices(Cid root) {
    for (PinningService service : services) {
      try {
        service.pin(root, () -> nodes.use(Kubo::identity).addresses());
      } catch (Outage e) {
        LOG.warn("{} is not asked to pin {}: {}", service.name(), root, e.getMessage());
      }
    }
  }

  public Count count(Cid root) {
    int copies = own.count(root);
    var remote = new TreeSet<String>();
    boolean unasked = false;
    Outage failure = null;
    for (PinningService service : services) {
      try {
        PinningService.Standing standing = service.standing(root);
        unasked |= standing == PinningService.Standing.ABSENT;
        if (standing == PinningService.Standing.PINNED) {
          remote.add(service.name());
        }
      } catch (Outage e) {
        failure = e;
      }
    }
    return new Count(copies, remote, unasked, failure);
  }

  /** Removes every copy that we asked for, and no other. */
  public void unpin(Cid root) {
    own.unpin(root);
    nodes.all().forEach(node -> node.unpin(root));
    services.forEach(service -> service.unpin(root));
  }

  /** Streams the pins of our own nodes, and throws unless the list was whole. */
  public void survey(Consumer<Listed> pins) {
    own.survey(pins);
  }

  /** Empty for a pin of the operator's whose CID we could not have been paid for. */
  static Optional<Listed> listed(@Nullable String cid, @Nullable String name, int copies) {
    try {
      return Optional.of(
          new Listed(
              Cid.parseBare(requireNonNullElse(cid, "")), Kubo.PIN_NAME.equals(name), copies));
    } catch (InvalidCidException e) {
      return Optional.empty();
    }
  }
}
