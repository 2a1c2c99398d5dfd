package dev.holdfast.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.serve.upload.Upload;
import dev.holdfast.storage.archive.Archive;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Supplier;

/** An archive in memory, with the calls that a keeper makes. It takes only a root's exact CAR. */
final class SimulatedArchive implements Archive {
  private final String name;
  private final Supplier<Turn> turn;
  private final Referee referee;
  private final Dice dice;
  private final Set<Sample> held = new HashSet<>();

  SimulatedArchive(String name, Supplier<Turn> turn, Referee referee, Dice dice) {
    this.name = name;
    this.turn = turn;
    this.referee = referee;
    this.dice = dice;
  }

  boolean holds(Sample root) {
    return held.contains(root);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Upload begin(Cid cid) {
    Sample root = Sample.of(cid.toString());
    var car = new ByteArrayOutputStream();
    return new Upload() {
      @Override
      public void write(byte[] bytes, int offset, int length) {
        car.write(bytes, offset, length);
      }

      @Override
      public void commit() {
        assertThat(Arrays.equals(car.toByteArray(), root.car())).as("the CAR of " + root).isTrue();
        turn.get()
            .callArchive(
                root,
                () -> {
                  referee.stored(root, turn.get().start);
                  return held.add(root);
                });
      }

      @Override
      public void close() {}
    };
  }

  /** It rolls no dice, since measured latency decides which archive is asked first. */
  @Override
  public Optional<InputStream> read(Cid cid, long offset, long length) {
    turn.get().requireAlive();
    return Optional.of(Sample.of(cid.toString()))
        .filter(this::holds)
        .map(Sample::car)
        .map(
            car -> new ByteArrayInputStream(car, (int) offset, (int) Math.min(length, car.length)));
  }

  @Override
  public void delete(Cid cid) {
    Sample root = Sample.of(cid.toString());
    turn.get()
        .callArchive(
            root,
            () -> {
              if (holds(root)) {
                turn.get().checkDelete(root, name);
                dice.count("archive delete");
              }
              return held.remove(root);
            });
  }

  @Override
  public void writeNote(Cid cid, byte[] note) {
    turn.get().callArchive(Sample.of(cid.toString()), () -> note);
  }

  @Override
  public OptionalLong length(Cid root) {
    throw new AssertionError("unexpected call of length");
  }

  @Override
  public Optional<byte[]> readNote(Cid root) {
    throw new AssertionError("unexpected call of readNote");
  }

  @Override
  public void probe() {
    throw new AssertionError("unexpected call of probe");
  }
}
