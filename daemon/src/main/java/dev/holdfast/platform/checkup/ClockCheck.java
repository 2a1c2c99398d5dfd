package dev.holdfast.platform.checkup;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Supplier;

/** Holds this machine's clock against a dependency's, so that no time server need be asked. */
public record ClockCheck(Clock clock) {
  private static final String SYNCHRONISE = "Set the clock: `timedatectl set-ntp true`.";
  private static final Duration SERVER_LEEWAY = Duration.ofSeconds(5);
  private static final Duration BLOCK_LEEWAY = Duration.ofSeconds(30);
  private static final Duration STALE_BLOCK = Duration.ofMinutes(5);

  /** The server read its clock between our two readings, however long it took to answer. */
  public void againstServer(Checklist list, Supplier<Instant> server) {
    list.check(
        "clock",
        "Run this again when the server answers.",
        () -> {
          Instant before = clock.instant();
          Instant theirs = server.get();
          Duration behind = Duration.between(clock.instant(), theirs);
          Duration ahead = Duration.between(theirs, before);
          if (behind.compareTo(SERVER_LEEWAY) > 0 || ahead.compareTo(SERVER_LEEWAY) > 0) {
            throw Checklist.failure(
                "this machine is %d s %s the server"
                    .formatted(ahead.abs().toSeconds(), ahead.isPositive() ? "ahead of" : "behind"),
                SYNCHRONISE + " Do the same on the server.");
          }
          return "within " + SERVER_LEEWAY.toSeconds() + " s of this machine's";
        });
  }

  /**
   * An old block proves less than one from the future: the node may be behind, or the chain idle.
   */
  public void againstChain(Checklist list, Supplier<Instant> newestBlock) {
    list.check(
        "clock",
        "Use a provider that gives the time of its newest block.",
        () -> {
          Instant time = newestBlock.get();
          Duration age = Duration.between(time, clock.instant());
          if (age.negated().compareTo(BLOCK_LEEWAY) > 0) {
            throw Checklist.failure(
                "this machine is " + age.abs().toSeconds() + " s behind the newest block",
                SYNCHRONISE);
          }
          if (age.compareTo(STALE_BLOCK) > 0) {
            throw Checklist.warning(
                "by this machine's clock the newest block is " + age.toSeconds() + " s old",
                SYNCHRONISE + " If it is right, the node is behind: use another provider.");
          }
          return "the newest block is " + Math.max(0, age.toSeconds()) + " s old";
        });
  }
}
