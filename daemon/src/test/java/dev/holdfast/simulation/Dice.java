package dev.holdfast.simulation;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;

/** Every choice of one run, from its seed. It counts the faults that it lets happen. */
final class Dice {
  final Random random;
  private final Map<String, Long> tally;
  private final double harshness;
  private final AtomicLong faults = new AtomicLong();
  private boolean calm;

  Dice(long seed, Map<String, Long> tally) {
    this.random = new Random(new SplittableRandom(seed).nextLong());
    this.tally = tally;
    this.harshness = random.nextDouble(0.2, 1.8);
  }

  boolean chance(double probability) {
    return random.nextDouble() < probability;
  }

  /** Both ends included. */
  int between(int least, int most) {
    return random.nextInt(least, most + 1);
  }

  <T> T oneOf(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  boolean fault(String name, double probability) {
    return strikes(name, probability, random.nextDouble());
  }

  /** For calls made in parallel, whose order must not change what happens to them. */
  boolean fault(String name, double probability, Object key) {
    return strikes(name, probability, new SplittableRandom((name + key).hashCode()).nextDouble());
  }

  void count(String name) {
    tally.merge(name, 1L, Long::sum);
  }

  /** How many faults have struck so far. */
  long faults() {
    return faults.get();
  }

  boolean isCalm() {
    return calm;
  }

  void setCalm(boolean calm) {
    this.calm = calm;
  }

  private boolean strikes(String name, double probability, double roll) {
    boolean strikes = !calm && roll < probability * harshness;
    if (strikes) {
      faults.incrementAndGet();
      count(name);
    }
    return strikes;
  }
}
