package dev.holdfast.fuzz;

import dev.holdfast.platform.dag.BadDagException;
import dev.holdfast.platform.dag.CarFile;
import dev.holdfast.platform.dag.CarReader;
import dev.holdfast.platform.dag.DagReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;

/** Both readers refuse bad bytes as such, and a CAR that an upload may hold is one we can keep. */
public final class CarFuzzer {
  private CarFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    try {
      drain(input);
    } catch (BadDagException refusal) {
      // The streaming reader wants parents first, so the other may still take it.
    }
    CarFile car;
    try {
      car = CarFile.read(new SeekableInMemoryByteChannel(input), 1000);
    } catch (BadDagException | CarFile.TooManyBlocks | CarFile.TooDeep refusal) {
      return;
    }
    var rewritten = new ByteArrayOutputStream();
    car.writeTo(rewritten);
    drain(rewritten.toByteArray());
  }

  private static void drain(byte[] car) throws IOException {
    for (var root : new CarReader(new ByteArrayInputStream(car)).roots()) {
      var dag = new DagReader(new ByteArrayInputStream(car), root);
      while (dag.next().isPresent()) {
        // Reading is the test.
      }
    }
  }
}
