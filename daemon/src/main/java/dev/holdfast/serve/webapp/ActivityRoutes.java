package dev.holdfast.serve.webapp;

import static dev.holdfast.platform.http.LimitClass.API;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.holdfast.platform.http.Query;
import dev.holdfast.platform.http.Router;
import dev.holdfast.platform.http.Routes;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** {@code GET /v1/activity}: pins, failures and the time to pin, by hour or by day. */
public final class ActivityRoutes implements Routes {
  record Bucket(Instant time, long pins, long failures, @Nullable Double secondsToPin) {}

  record Activity(List<Bucket> buckets) {}

  private final Jdbi jdbi;
  private final Clock clock;

  /** Anyone may ask, and the answer reads every pin of its period. */
  private final LoadingCache<String, Activity> recent =
      Caffeine.newBuilder()
          .expireAfterWrite(Duration.ofSeconds(5))
          .build(by -> by.equals("day") ? read(86_400, 30) : read(3_600, 24));

  public ActivityRoutes(Jdbi jdbi, Clock clock) {
    this.jdbi = jdbi;
    this.clock = clock;
  }

  @Override
  public void addTo(Router routes) {
    routes.get(
        "/v1/activity",
        API,
        request ->
            request.json(recent.get(new Query(request).oneOf("by", "hour", "day").orElse("hour"))));
  }

  /**
   * A root with no payment of its own is timed from its creation. A failure is a root whose fetch
   * failed or whose payment was rejected, which can happen without a fetch.
   */
  private Activity read(long width, int count) {
    long last = clock.instant().getEpochSecond() / width;
    return new Activity(
        jdbi.withHandle(
            db ->
                db.createQuery(
                        """
                        WITH pin AS (
                          SELECT floor(extract(epoch FROM h.time) / :width)::bigint AS bucket, count(*) AS pins,
                                 percentile_cont(0.5) WITHIN GROUP (ORDER BY extract(epoch FROM h.time - coalesce(
                                   (SELECT max(e.time) FROM journal_entry e WHERE e.cid = c.cid AND e.time <= h.time),
                                   c.created_at))) AS seconds
                          FROM root_history h JOIN root c ON c.id = h.content_id
                          WHERE h.kind = 'pinned' AND h.time >= to_timestamp(:first * :width) GROUP BY 1),
                        failure AS (
                          SELECT floor(extract(epoch FROM time) / :width)::bigint AS bucket,
                                 count(DISTINCT cid) AS failures
                          FROM (SELECT h.time, c.cid FROM root_history h JOIN root c ON c.id = h.content_id
                                WHERE h.kind = 'failed'
                                UNION ALL
                                SELECT decided_at, cid FROM verdict WHERE NOT accept) AS failed
                          WHERE time >= to_timestamp(:first * :width) GROUP BY 1)
                        SELECT to_timestamp(bucket * :width) AS time, coalesce(pins, 0) AS pins,
                      coalesce(failures, 0) AS failures, seconds AS seconds_to_pin
                        FROM generate_series(:first, :last) AS bucket
                        LEFT JOIN pin USING (bucket) LEFT JOIN failure USING (bucket)
                        ORDER BY bucket
                        """)
                    .bind("width", width)
                    .bind("first", last - count + 1)
                    .bind("last", last)
                    .mapTo(Bucket.class)
                    .list()));
  }
}
