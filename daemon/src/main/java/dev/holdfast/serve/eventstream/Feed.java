package dev.holdfast.serve.eventstream;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.holdfast.ledger.eventlog.EventLog;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import org.jdbi.v3.core.Jdbi;

/**
 * Reads the log for this daemon's streams. Those that are at the same place share one query, and
 * together they never hold more than two connections.
 */
public final class Feed {
  /** The log as it is until something is appended. */
  final class View {
    private final CountDownLatch outdated = new CountDownLatch(1);
    private final LoadingCache<Long, EventLog.Page> pages =
        Caffeine.newBuilder().maximumSize(8).build(Feed.this::read);

    EventLog.Page after(long id) {
      return pages.get(id);
    }

    void awaitNext() throws InterruptedException {
      outdated.await();
    }
  }

  private final Jdbi jdbi;
  private final Semaphore connections = new Semaphore(2, true);
  private final AtomicReference<View> view = new AtomicReference<>(new View());

  public Feed(Jdbi jdbi) {
    this.jdbi = jdbi;
  }

  /** Makes every stream look again. Call it on a timer too: that is the streams' heartbeat. */
  public void wake() {
    view.getAndSet(new View()).outdated.countDown();
  }

  View view() {
    return view.get();
  }

  long lastId() {
    return jdbi.withHandle(EventLog::lastId);
  }

  boolean isInTheFuture(long id) {
    return id > jdbi.withHandle(EventLog::highestPossibleId);
  }

  private EventLog.Page read(long after) {
    connections.acquireUninterruptibly();
    try {
      return jdbi.withHandle(db -> EventLog.after(db, after));
    } finally {
      connections.release();
    }
  }
}
