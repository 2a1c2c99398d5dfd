package dev.holdfast.serve.upload;

import dev.holdfast.ledger.policy.Policy;
import dev.holdfast.ledger.quote.Quotes;
import dev.holdfast.platform.http.LimitClass;
import dev.holdfast.platform.http.Router;
import dev.holdfast.platform.http.Routes;
import dev.holdfast.platform.runtime.Step;
import dev.holdfast.serve.pinning.PrepaidPins;
import dev.holdfast.serve.signin.Authenticator;
import dev.holdfast.storage.ipfs.Nodes;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import org.jdbi.v3.core.Jdbi;

/** The three kinds of upload as routes, and their upkeep as a step that every daemon runs. */
public final class Uploads implements Routes, Step {
  public static final LimitClass LIMIT = new LimitClass("uploads", 60);

  private final Quotas quotas;
  private final Tus tus;
  private final List<Routes> routes;
  private final Duration resumePeriod;

  public Uploads(
      UploadSettings settings,
      Policy policy,
      Path directory,
      Jdbi jdbi,
      Nodes nodes,
      Quotes quotes,
      PrepaidPins prepaid,
      Authenticator authenticator,
      Clock clock) {
    resumePeriod = settings.resumePeriod();
    quotas = new Quotas(jdbi, settings, clock);
    var spool = new Spool(directory);
    var answers = new Answers(jdbi, quotes);
    var stager = new Stager(jdbi, quotas, policy, settings.stagingPeriod(), clock);
    var importer = new Importer(nodes, stager, quotas, policy.maxBlocks());
    var reception = new Reception(spool, quotas, settings.maxSize());
    tus = new Tus(new Resumables(jdbi, quotas, resumePeriod, clock), spool, importer);
    routes =
        List.of(
            new AddRoutes(reception, importer, nodes, answers, spool),
            new CarRoutes(reception, importer, answers, prepaid, authenticator),
            new TusRoutes(tus, answers, settings.maxSize()));
  }

  @Override
  public void addTo(Router config) {
    routes.forEach(part -> part.addTo(config));
  }

  /** Often enough to renew every reservation before it runs out. */
  public Duration interval() {
    return Duration.ofMillis(Math.min(10_000, resumePeriod.toMillis() / 4));
  }

  @Override
  public boolean step() {
    tus.sweep();
    quotas.sweep();
    return false;
  }
}
