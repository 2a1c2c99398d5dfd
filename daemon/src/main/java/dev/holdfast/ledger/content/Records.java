package dev.holdfast.ledger.content;

import io.micrometer.core.instrument.MeterRegistry;
import org.jdbi.v3.core.Jdbi;

/** Everything that the keeper writes down about a root. */
public record Records(
    Observations progress,
    ArchiveRecords archives,
    MemberRecords members,
    ReleaseRecords releases) {
  public Records(Jdbi jdbi, MeterRegistry meters) {
    this(
        new Observations(jdbi, meters),
        new ArchiveRecords(jdbi),
        new MemberRecords(jdbi),
        new ReleaseRecords(jdbi));
  }
}
