package dev.holdfast.fuzz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.holdfast.chain.solana.MemoFuzzer;
import dev.holdfast.testchain.Directories;
import java.io.File;
import java.nio.file.Files;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.function.ThrowingConsumer;

/** Replays the fuzzers' seeds and findings. {@code scripts/fuzz.sh} looks for more. */
class KeptInputsTest {
  @TestFactory
  Stream<DynamicTest> everyKeptInputPasses() {
    return Stream.of(
            replay("cid", CidFuzzer::fuzzerTestOneInput),
            replay("car", CarFuzzer::fuzzerTestOneInput),
            replay("links", LinksFuzzer::fuzzerTestOneInput),
            replay("descriptor", DescriptorFuzzer::fuzzerTestOneInput),
            replay("duration", DurationFuzzer::fuzzerTestOneInput),
            replay("memo", MemoFuzzer::fuzzerTestOneInput))
        .flatMap(tests -> tests);
  }

  private static Stream<DynamicTest> replay(String parser, ThrowingConsumer<byte[]> fuzzer) {
    File[] inputs =
        Directories.checkout().resolve("daemon/src/test/fuzz/" + parser).toFile().listFiles();
    assertThat(inputs).isNotEmpty();
    return Stream.of(inputs)
        .map(
            input ->
                dynamicTest(
                    parser + "/" + input.getName(),
                    () -> fuzzer.accept(Files.readAllBytes(input.toPath()))));
  }
}
