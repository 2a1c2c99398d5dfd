package dev.holdfast.testchain.solana;

import dev.holdfast.testchain.Command;
import dev.holdfast.testchain.Directories;
import dev.holdfast.testchain.Ports;
import dev.holdfast.testchain.ProcessPart;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The Solana runtime behind JSON-RPC. Finality takes two slots and a blockhash lasts 150. */
public final class SolanaNode extends ProcessPart {
  public static final Duration REAL_SLOT = Duration.ofMillis(400);

  private static @Nullable SolanaNode shared;

  private final int port;
  private final Duration slot;

  public SolanaNode(Path directory, Duration slot, int... preferredPorts) {
    super("solana", directory);
    this.slot = slot;
    port = pairOfPorts(directory, preferredPorts);
  }

  /**
   * The chain for tests that need no stack: the validator that {@code HOLDFAST_TEST_SOLANA_RPC}
   * names, or else one node for this JVM, with short slots so that blockhashes expire in seconds.
   */
  public static synchronized String sharedUrl() {
    String validator = System.getenv("HOLDFAST_TEST_SOLANA_RPC");
    if (validator != null) {
      return validator;
    }
    if (shared == null) {
      shared = new SolanaNode(Directories.scratch("solana"), Duration.ofMillis(25));
      Runtime.getRuntime().addShutdownHook(new Thread(shared::stop));
    }
    shared.start();
    return shared.url();
  }

  public String url() {
    return Ports.url(port);
  }

  @Override
  protected Command command() throws IOException {
    return Command.of("node", NodeBuild.script(log()))
        .with("--dir", directory(), "--port", port, "--slot-ms", slot.toMillis());
  }

  @Override
  protected boolean isReady() {
    return new SolanaClient(url()).call("getHealth").asString().equals("ok");
  }

  /** Clients expect the WebSocket on the port after the HTTP one. */
  private static int pairOfPorts(Path directory, int[] preferred) {
    for (int attempt = 0; ; attempt++) {
      int port = Ports.assign(directory, "rpc" + attempt, preferred);
      if (Ports.assign(directory, "websocket" + attempt, port + 1) == port + 1) {
        return port;
      }
    }
  }
}
