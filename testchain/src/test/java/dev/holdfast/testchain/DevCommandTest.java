package dev.holdfast.testchain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.holdfast.testchain.dev.DevCommand;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import okhttp3.RequestBody;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Each start takes seconds, so one test follows a directory through all that can happen to it. */
@Tag("stack")
class DevCommandTest {
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private final Path directory = Directories.scratch("dev with spaces");
  private final Path manifest = directory.resolve("stack.json");
  private final Path log = directory.resolve("dev.log");
  private final List<ChildProcess> runs = new ArrayList<>();

  @AfterEach
  void stopEveryRun() {
    runs.forEach(ChildProcess::stop);
    Leftovers.awaitExit(directory);
    Directories.deleteState(directory);
  }

  @Test
  void staysOnLoopbackKeepsItsStateAndLeavesNoChildBehind() throws Exception {
    ProcessHandle first = startAndAwait();
    JsonNode stack = Json.read(manifest);
    assertThat(listeningAddresses(first))
        .hasSizeGreaterThan(15)
        .allMatch(DevCommandTest::isLoopback);

    assertThat(launch().awaitExit()).isEqualTo(1);
    assertThat(log).content().contains("A stack is already running in " + directory.toRealPath());

    var pins = http(stack, "/ipfs/outsider/rpc").send("POST", "/api/v0/pin/ls", RequestBody.EMPTY);
    String cid = pins.json().get("Keys").propertyNames().iterator().next();
    http(stack, "/ipfs/cluster").send("POST", "/pins/" + cid, RequestBody.EMPTY).orFail();
    await()
        .atMost(PATIENCE)
        .until(() -> http(stack, "/ipfs/cluster").get("/allocations").text().contains(cid));
    JsonNode payments = registryLogs(stack);
    killTheOutsider();
    await()
        .atMost(PATIENCE)
        .untilAsserted(() -> assertThat(log).content().contains("outsider has stopped"));

    var children = first.descendants().toList();
    first.destroy();
    first.onExit().join();
    assertThat(children).noneMatch(DevCommandTest::isRunning);
    assertThat(manifest).doesNotExist();

    ProcessHandle second = startAndAwait();
    JsonNode again = Json.read(manifest);
    assertThat(again.get("ipfs")).isEqualTo(stack.get("ipfs"));
    assertThat(registryLogs(again)).isNotEmpty().isEqualTo(payments);
    assertThat(http(again, "/ipfs/cluster").get("/allocations").text()).contains(cid);
    await()
        .atMost(PATIENCE)
        .untilAsserted(
            () ->
                assertThat(latestBlockTime(again))
                    .isBetween(Instant.now().minusSeconds(3), Instant.now()));

    var orphans = second.descendants().toList();
    second.destroyForcibly();
    await()
        .atMost(PATIENCE)
        .untilAsserted(() -> assertThat(orphans).noneMatch(DevCommandTest::isRunning));
  }

  private ChildProcess launch() throws IOException {
    var command =
        Command.of(Path.of(System.getProperty("java.home"), "bin", "java"))
            .with("-XX:TieredStopAtLevel=1", "-cp", System.getProperty("java.class.path"))
            .with(DevCommand.class.getName(), "--no-daemon", "--dir", directory)
            .env("HOLDFAST_CACHE", Directories.cache());
    runs.add(ChildProcess.start("dev (as this test intends)", command, log));
    return runs.getLast();
  }

  /** The time-out allows for installing the tools. */
  private ProcessHandle startAndAwait() throws IOException {
    ChildProcess dev = launch();
    await().atMost(Duration.ofMinutes(20)).until(() -> Files.exists(manifest) || !dev.isAlive());
    assertThat(manifest).as(Logs.tail(log)).exists();
    return ProcessHandle.of(dev.pid()).orElseThrow();
  }

  private void killTheOutsider() throws IOException {
    long pid = Long.parseLong(Files.readString(directory.resolve("outsider/pid")).strip());
    ProcessHandle.of(pid).orElseThrow().destroyForcibly();
  }

  private static Instant latestBlockTime(JsonNode stack) {
    JsonNode block = evm(stack, "eth_getBlockByNumber", "latest", false);
    return Instant.ofEpochSecond(Long.decode(block.get("timestamp").asString()));
  }

  private static JsonNode registryLogs(JsonNode stack) {
    String registry = stack.at("/evm/registry").asString();
    return evm(stack, "eth_getLogs", Map.of("fromBlock", "0x0", "address", registry));
  }

  private static JsonNode evm(JsonNode stack, String method, Object... params) {
    var request = Map.of("jsonrpc", "2.0", "id", 1, "method", method, "params", params);
    return http(stack, "/evm/rpc").post("/", request).json().required("result");
  }

  private static Http http(JsonNode stack, String pointer) {
    return new Http(stack.at(pointer).asString());
  }

  /** An orphan stays a zombie, which has no command, for as long as nobody reaps it. */
  private static boolean isRunning(ProcessHandle process) {
    return process.isAlive() && process.info().command().isPresent();
  }

  private static boolean isLoopback(String address) {
    return address.startsWith("0100007F:");
  }

  /** Every TCP listener and UDP socket of a process tree, as Linux writes their addresses. */
  private static List<String> listeningAddresses(ProcessHandle root) throws IOException {
    var sockets = new ArrayList<String>();
    for (ProcessHandle process : root.descendants().toList()) {
      var descriptors = Path.of("/proc", "" + process.pid(), "fd").toFile().listFiles();
      for (var descriptor : descriptors == null ? new File[0] : descriptors) {
        try {
          sockets.add(Files.readSymbolicLink(descriptor.toPath()).toString());
        } catch (NoSuchFileException _) {
          // Closed since the listing, so not a listener.
        }
      }
    }
    var addresses = new ArrayList<String>();
    for (String table : List.of("tcp", "tcp6", "udp", "udp6")) {
      Path file = Path.of("/proc/net", table);
      for (String line : Files.exists(file) ? Files.readAllLines(file) : List.<String>of()) {
        String[] fields = line.strip().split("\\s+");
        boolean listening = table.startsWith("udp") || fields[3].equals("0A");
        if (listening && sockets.contains("socket:[" + fields[9] + "]")) {
          addresses.add(fields[1]);
        }
      }
    }
    return addresses;
  }
}
