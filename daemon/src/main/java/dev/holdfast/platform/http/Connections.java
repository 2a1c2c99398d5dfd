package dev.holdfast.platform.http;

import dev.holdfast.platform.runtime.Step;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.jetty.io.AbstractEndPoint;
import org.eclipse.jetty.io.Connection;
import org.eclipse.jetty.io.EofException;
import org.jspecify.annotations.Nullable;

/**
 * Closes the connections of clients that hold too many, or keep us waiting. An idle time-out would
 * not do: a byte now and then defeats it, and it also strikes while the client waits for us.
 */
final class Connections implements Connection.Listener, Step {
  static final Duration TICK = Duration.ofMillis(500);
  private static final long BYTES_A_SECOND = 1024;

  /** The wait since a request's head last arrived, or since enough bytes last moved. */
  private static final class Watch {
    final @Nullable String countedAs;
    long requests;
    long bytes;
    long ticks;

    Watch(@Nullable String countedAs) {
      this.countedAs = countedAs;
    }
  }

  private final ApiSettings settings;
  private final Map<Connection, Watch> open = new ConcurrentHashMap<>();
  private final Map<String, Integer> byAddress = new ConcurrentHashMap<>();

  Connections(ApiSettings settings) {
    this.settings = settings;
  }

  @Override
  public void onOpened(Connection connection) {
    String address = countedAs(connection);
    open.put(connection, new Watch(address));
    if (address != null
        && byAddress.merge(address, 1, Integer::sum) > settings.connectionsPerAddress()) {
      connection.getEndPoint().close();
    }
  }

  private @Nullable String countedAs(Connection connection) {
    if (connection.getEndPoint().getRemoteSocketAddress() instanceof InetSocketAddress peer
        && !settings.trustedProxies().trusts(peer.getAddress())) {
      var client = ClientAddress.of(peer.getAddress(), false);
      return settings.exempts(client) ? null : client.key();
    }
    return null;
  }

  @Override
  public void onClosed(Connection connection) {
    Watch watch = open.remove(connection);
    if (watch != null && watch.countedAs != null) {
      byAddress.computeIfPresent(watch.countedAs, (_, count) -> count == 1 ? null : count - 1);
    }
  }

  @Override
  public boolean step() {
    open.forEach(this::check);
    return false;
  }

  private void check(Connection connection, Watch watch) {
    Duration patience = settings.clientTimeout();
    long requests = connection.getMessagesIn();
    long bytes = connection.getBytesIn() + connection.getBytesOut();
    if (requests != watch.requests
        || bytes - watch.bytes >= BYTES_A_SECOND * patience.toSeconds()) {
      watch.requests = requests;
      watch.bytes = bytes;
      watch.ticks = 0;
    } else if (waitsForClient(connection) && ++watch.ticks >= patience.dividedBy(TICK)) {
      connection.getEndPoint().close(new EofException("the client is too slow"));
    }
  }

  private static boolean waitsForClient(Connection connection) {
    return connection.getEndPoint() instanceof AbstractEndPoint socket
        && (socket.isFillInterested() || socket.getWriteFlusher().isPending());
  }
}
