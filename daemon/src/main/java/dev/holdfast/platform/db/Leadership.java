package dev.holdfast.platform.db;

import dev.holdfast.platform.runtime.Loop;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Pause;
import dev.holdfast.platform.runtime.Service;
import dev.holdfast.platform.runtime.Step;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Picks one daemon for each named role, by advisory locks on one session. The server ends that
 * session when a daemon dies or freezes. Leadership only saves work: a former leader may still be
 * in mid-step, so every write that a role makes must also be safe on its own.
 */
public final class Leadership implements Service {
  private static final Logger LOG = LoggerFactory.getLogger(Leadership.class);

  private static final Duration SILENCE = Duration.ofSeconds(10);
  private static final Duration HEARTBEAT = Duration.ofMillis(500);

  /** The longest that a role goes unfilled after its daemon freezes or loses the network. */
  public static final Duration TAKEOVER = SILENCE.plus(HEARTBEAT.multipliedBy(2));

  /**
   * No timeout of the server's ends a session whose client froze halfway through sending a
   * statement or reading its rows, so the daemons that it holds up end it.
   */
  private static final String END_STUCK_SESSIONS =
      """
      SELECT pg_terminate_backend(pid) FROM pg_stat_activity a
      WHERE datname = current_database() AND usename = current_user AND application_name = 'holdfast'
        AND state = 'active' AND wait_event IN ('ClientRead', 'ClientWrite')
        AND query_start < now() - interval '%d s'
        AND EXISTS (SELECT FROM pg_locks l WHERE NOT granted AND a.pid = ANY(pg_blocking_pids(l.pid)))
      """
          .formatted(SILENCE.toSeconds());

  private final Database database;
  private final Set<String> wanted = ConcurrentHashMap.newKeySet();
  private final Set<String> held = ConcurrentHashMap.newKeySet();
  private final Loop loop = new Loop("leadership", Duration.ZERO, this::campaign);
  private volatile long heardAt;

  public Leadership(Database database) {
    this.database = database;
  }

  /** A step that does nothing unless this daemon holds the role. */
  public Step whileLeading(String role, Step step) {
    wanted.add(role);
    return () -> held.contains(role) && isRecent() && step.step();
  }

  /** A daemon that wakes from a freeze has lost its roles before its session tells it so. */
  private boolean isRecent() {
    return System.nanoTime() - heardAt < SILENCE.toNanos();
  }

  private boolean campaign() {
    try (Connection session = database.session();
        Statement heartbeat = session.createStatement();
        PreparedStatement lock =
            session.prepareStatement("SELECT pg_try_advisory_lock(hashtextextended(?, 0))")) {
      session.setNetworkTimeout(Runnable::run, Math.toIntExact(SILENCE.toMillis()));
      heartbeat.execute("SET idle_session_timeout = " + SILENCE.toMillis());
      while (true) {
        long askedAt = System.nanoTime();
        heartbeat.execute(END_STUCK_SESSIONS);
        heardAt = askedAt;
        for (String role : wanted) {
          if (!held.contains(role) && acquire(lock, role)) {
            held.add(role);
            LOG.info("This daemon is now the {}", role);
          }
        }
        Pause.of(HEARTBEAT);
      }
    } catch (SQLException e) {
      throw new Outage("lost the database", e);
    } finally {
      held.clear();
    }
  }

  private static boolean acquire(PreparedStatement lock, String role) throws SQLException {
    lock.setString(1, role);
    try (ResultSet result = lock.executeQuery()) {
      return result.next() && result.getBoolean(1);
    }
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
