package dev.holdfast.simulation;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;

import dev.holdfast.chain.source.ManualClock;
import dev.holdfast.simulation.LoopbackServer.Call;
import dev.holdfast.simulation.LoopbackServer.Reply;
import dev.holdfast.storage.ipfs.IpfsSettings;
import java.nio.ByteBuffer;
import java.time.Clock;
import java.time.Duration;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** One Kubo, or two and a cluster, behind their HTTP APIs, and the network that hosts content. */
final class SimulatedIpfs implements AutoCloseable {
  private static final String OUR_PIN = "{\"Name\":\"holdfast\",\"name\":\"holdfast\"}";

  private record Node(String name, Set<Sample> pins, Set<Sample> imported) {}

  final LoopbackServer server = new LoopbackServer(this::answer);
  private final List<Node> nodes;
  private final Supplier<Turn> turn;
  private final Referee referee;
  private final Dice dice;
  private final ManualClock clock;
  private final Set<Sample> hosted = new HashSet<>();
  private final Set<Sample> clusterPins = new HashSet<>();
  private volatile boolean fetchIsWaiting;

  SimulatedIpfs(int nodes, Supplier<Turn> turn, Referee referee, Dice dice, ManualClock clock) {
    this.nodes =
        IntStream.range(0, nodes)
            .mapToObj(i -> new Node("node" + i, new HashSet<>(), new HashSet<>()))
            .toList();
    this.turn = turn;
    this.referee = referee;
    this.dice = dice;
    this.clock = clock;
    Sample.ALL.forEach(root -> host(root, !root.equals(Sample.MISSING)));
  }

  IpfsSettings settings() {
    return new IpfsSettings(
        nodes.stream()
            .map(node -> server.url(node.name()))
            .map(url -> new IpfsSettings.Node(url, url, Optional.empty()))
            .toList(),
        Optional.of(new IpfsSettings.Cluster(server.url("cluster"), Optional.empty(), 2, -1))
            .filter(_ -> nodes.size() > 1),
        List.of(),
        0,
        List.of());
  }

  /** While a fetch gets nowhere, a second passes whenever the worker looks at this clock. */
  Clock workersClock() {
    InstantSource source =
        () -> {
          clock.skip(Duration.ofSeconds(fetchIsWaiting ? 1 : 0));
          return clock.instant();
        };
    return source.withZone(ZoneOffset.UTC);
  }

  void host(Sample root, boolean hosts) {
    var _ = hosts ? hosted.add(root) : hosted.remove(root);
    referee.obtainable(root, isObtainable(root));
  }

  boolean isOnEveryNode(Sample root) {
    return nodes.stream().allMatch(node -> node.pins().contains(root));
  }

  boolean isAnywhere(Sample root) {
    return clusterPins.contains(root) || isOnAnyNode(root);
  }

  private boolean isOnAnyNode(Sample root) {
    return nodes.stream().anyMatch(node -> node.pins().contains(root));
  }

  private boolean isObtainable(Sample root) {
    return hosted.contains(root) || isOnAnyNode(root);
  }

  private Reply answer(Call call) {
    fetchIsWaiting = false;
    String[] path = call.path().split("/", 3);
    if (path[2].equals("api/v0/block/put")) {
      // The wall clock decides when the empty block is offered, so this rolls no dice.
      return Reply.of("{}");
    }
    Sample root =
        Sample.ALL.stream()
            .filter(it -> it.cid().equals(call.argument()) || call.path().contains(it.cid()))
            .findAny()
            .orElse(null);
    String command = root == null ? path[2] : path[2].replace(root.cid(), "CID");
    Optional<Node> node = nodes.stream().filter(it -> it.name().equals(path[1])).findAny();
    return turn.get()
        .callNode(
            root,
            () ->
                node.map(it -> kubo(it, command, root, call.body()))
                    .orElseGet(() -> cluster(call.method() + " " + command, root)));
  }

  private Reply kubo(Node node, String command, Sample root, ByteBuffer body) {
    boolean pinned = node.pins().contains(root);
    Reply notPinned = Reply.error(500, "not pinned");
    Reply notFound = Reply.error(500, "could not find the block");
    return switch (command) {
      case "api/v0/swarm/peers" -> Reply.of("{\"Peers\":[{}]}");
      case "api/v0/pin/ls" -> pinned ? Reply.of(OUR_PIN) : notPinned;
      case "api/v0/pin/add" -> fetch(node, root);
      case "api/v0/pin/rm" -> unpin(node, root) ? Reply.of("{}") : notPinned;
      case "api/v0/dag/export", "ipfs/CID" -> pinned ? Reply.of(root.car()) : notFound;
      case "api/v0/dag/import" -> importCar(node, body);
      case "api/v0/block/get" -> isObtainable(root) ? readDescriptor(root) : notFound;
      default -> throw new AssertionError("unexpected call of " + command);
    };
  }

  private Reply fetch(Node node, Sample root) {
    if (!node.imported().remove(root) && !isObtainable(root)) {
      fetchIsWaiting = true;
      return Reply.of("{\"Progress\":0,\"Bytes\":0}\n".repeat(20));
    }
    pin(node, root);
    return Reply.of(
        "{\"Progress\":%d,\"Bytes\":%d}\n{\"Pins\":[\"%s\"]}"
            .formatted(root.blocks().size(), root.size(), root.cid()));
  }

  private Reply importCar(Node node, ByteBuffer form) {
    String text = ISO_8859_1.decode(form).toString();
    node.imported()
        .add(
            Sample.ALL.stream()
                .filter(it -> text.contains(new String(it.car(), ISO_8859_1)))
                .findAny()
                .orElseThrow());
    dice.count("restore from an archive");
    return Reply.of("{}");
  }

  private Reply readDescriptor(Sample root) {
    turn.get().readDescriptor(root);
    return Reply.of(root.blocks().getFirst().bytes());
  }

  private Reply cluster(String command, Sample root) {
    Reply unknown = Reply.error(404, "not part of the pinset");
    return switch (command) {
      case "GET allocations/CID" -> clusterPins.contains(root) ? Reply.of(OUR_PIN) : unknown;
      case "POST pins/CID", "POST pins/CID/recover" -> {
        clusterPins.add(root);
        yield Reply.of(OUR_PIN);
      }
      case "GET pins/CID" -> replicate(root);
      case "DELETE pins/CID" -> {
        nodes.forEach(node -> unpin(node, root));
        yield clusterPins.remove(root) ? Reply.of("{}") : unknown;
      }
      default -> throw new AssertionError("unexpected call of " + command);
    };
  }

  /** Peers copy a root while the keeper waits for them, unless they take longer than it does. */
  private Reply replicate(Sample root) {
    if (clusterPins.contains(root) && !isOnEveryNode(root)) {
      if (isObtainable(root) && !dice.fault("slow replica", 0.15)) {
        nodes.forEach(node -> pin(node, root));
      } else {
        clock.skip(Duration.ofSeconds(21));
      }
    }
    return Reply.of(
        nodes.stream()
            .filter(node -> node.pins().contains(root))
            .map(node -> "\"%s\":{\"status\":\"pinned\"}".formatted(node.name()))
            .collect(joining(",", "{\"peer_map\":{", "}}")));
  }

  private void pin(Node node, Sample root) {
    node.pins().add(root);
    referee.stored(root, turn.get().start);
    referee.obtainable(root, true);
  }

  private boolean unpin(Node node, Sample root) {
    if (!node.pins().contains(root)) {
      return false;
    }
    turn.get().checkUnpin(root, node.name());
    node.pins().remove(root);
    referee.obtainable(root, isObtainable(root));
    dice.count("unpin");
    return true;
  }

  @Override
  public void close() {
    server.close();
  }
}
