package dev.holdfast.serve.upload;

import dev.holdfast.ledger.content.Staging;
import dev.holdfast.ledger.quote.Quote;
import dev.holdfast.ledger.quote.Quotes;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.http.HttpError;
import dev.holdfast.platform.http.Query;
import dev.holdfast.platform.text.Units;
import io.javalin.http.Context;
import java.time.Duration;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** Tells an uploader where the content stands and what keeping it costs. */
record Answers(Jdbi jdbi, Quotes quotes) {
  private static final Duration USUAL_TERM = Duration.ofDays(30);

  /** The seconds to quote for. Ask before taking the body, so that a mistake costs no upload. */
  static long term(Context request) {
    return new Query(request)
        .optional("days", Units::parseDaysToSeconds)
        .orElse(USUAL_TERM.toSeconds());
  }

  Upload of(Cid root, long term) {
    Staging.Standing now = jdbi.withHandle(db -> Staging.standing(db, root)).orElseThrow();
    return new Upload(
        root, now.state(), now.size(), now.stagedUntil(), quote(root, now.size(), term));
  }

  /** The upload has succeeded, so a chain's outage must not make it look as if it had not. */
  private @Nullable Quote quote(Cid root, long size, long term) {
    try {
      return quotes.of(root, size, term);
    } catch (HttpError noPrices) {
      return null;
    }
  }
}
