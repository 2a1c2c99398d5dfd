package dev.holdfast.ops.status;

import dev.holdfast.platform.runtime.Loop;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Pause;
import dev.holdfast.platform.runtime.Service;
import java.time.Duration;

/** Asks a dependency in the background, so that a request for status never waits on one. */
public final class Probe implements Service {
  private static final Duration WHILE_WELL = Duration.ofSeconds(5);

  private static final int PATIENT_MISSES = 25;

  private final String name;
  private final Runnable check;
  private final Loop loop;
  private volatile boolean well;
  private int misses;

  /** The check throws unless all is well. */
  public Probe(String name, Runnable check) {
    this(name, check, WHILE_WELL);
  }

  Probe(String name, Runnable check, Duration interval) {
    this.name = name;
    this.check = check;
    this.loop = new Loop(name, interval, this::ask);
  }

  private boolean ask() {
    try {
      check.run();
    } catch (RuntimeException failure) {
      well = false;
      // Parts come up in any order, and the first misses are not worth a warning.
      if (++misses <= PATIENT_MISSES) {
        Pause.of(Duration.ofMillis(200));
        return true;
      }
      throw failure instanceof Outage ? failure : new Outage(Outage.describe(failure));
    }
    well = true;
    misses = PATIENT_MISSES;
    return false;
  }

  public String name() {
    return name;
  }

  public boolean isWell() {
    return well;
  }

  @Override
  public void start() {
    loop.start();
  }

  @Override
  public void close() {
    loop.close();
  }
}
