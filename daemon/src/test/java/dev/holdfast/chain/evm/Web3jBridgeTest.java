package dev.holdfast.chain.evm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.testchain.Command;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class Web3jBridgeTest {
  /** A daemon finishes its requests inside a shutdown hook, and some of them read a contract. */
  static final class StoppingJvm {
    public static void main(String[] args) {
      Runnable request =
          () -> {
            var _ = Web3jBridge.over(null);
            System.out.println("answered");
          };
      Runtime.getRuntime().addShutdownHook(new Thread(request));
    }
  }

  @Test
  void aContractCanBeBoundWhileTheJvmStops(@TempDir Path folder) {
    Path log = folder.resolve("log");

    Command.of(Path.of(System.getProperty("java.home"), "bin", "java"))
        .with("-cp", System.getProperty("java.class.path"), StoppingJvm.class.getName())
        .run(log);

    assertThat(log).content().contains("answered");
  }
}
