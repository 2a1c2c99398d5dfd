package dev.holdfast.serve.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.SocketChannel;
import java.nio.channels.WritableByteChannel;
import java.time.Duration;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Supplier;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import okhttp3.HttpUrl;
import org.eclipse.jetty.http.HttpField;

/**
 * Kept connections to one node's gateway. A general client's timers and pool upkeep cost more for
 * each small answer than the node spends on it, so these are plain channels, and {@link #sweep}
 * does the timing.
 */
final class NodeConnections {
  private static final int CONNECT_MILLIS = 2_000;

  private final HttpUrl url;
  private final Supplier<SSLSocketFactory> tls;
  private final long patienceNanos;
  private final Set<Connection> open = ConcurrentHashMap.newKeySet();
  private final Deque<Connection> idle = new ConcurrentLinkedDeque<>();

  /** {@code patience} bounds both a wait for the node and the time that a connection lies idle. */
  NodeConnections(HttpUrl url, Duration patience, Supplier<SSLSocketFactory> tls) {
    this.url = url;
    this.patienceNanos = patience.toNanos();
    this.tls = tls;
  }

  /**
   * Sends a request that has no body and is safe to repeat. The target is an encoded path and
   * query.
   */
  NodeReply send(String method, String target, List<HttpField> headers) throws IOException {
    var text =
        new StringBuilder(256).append(method).append(' ').append(target).append(" HTTP/1.1\r\n");
    for (HttpField field : headers) {
      text.append(field.getName()).append(": ").append(field.getValue()).append("\r\n");
    }
    byte[] request = text.append("\r\n").toString().getBytes(UTF_8);
    boolean head = method.equals("HEAD");
    Connection kept = idle.pollFirst();
    if (kept != null) {
      try {
        return NodeReply.to(request, head, kept);
      } catch (IOException e) {
        // The node may have closed it while it lay idle. One that hangs gets no second wait.
        if (kept.timedOut) {
          throw e;
        }
      }
    }
    return NodeReply.to(request, head, connect());
  }

  private Connection connect() throws IOException {
    SocketChannel channel = SocketChannel.open();
    try {
      channel.socket().setTcpNoDelay(true);
      channel.socket().connect(new InetSocketAddress(url.host(), url.port()), CONNECT_MILLIS);
      Connection connection =
          url.isHttps() ? secure(channel) : new Connection(channel, channel, channel);
      open.add(connection);
      return connection;
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  private Connection secure(SocketChannel channel) throws IOException {
    var socket = (SSLSocket) tls.get().createSocket(channel.socket(), url.host(), url.port(), true);
    var parameters = socket.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    socket.setSSLParameters(parameters);
    return new Connection(
        channel,
        Channels.newChannel(socket.getInputStream()),
        Channels.newChannel(socket.getOutputStream()));
  }

  /** Closes the connections that have waited or idled for too long. */
  void sweep() {
    long now = System.nanoTime();
    for (Connection connection : open) {
      if (now - connection.since > patienceNanos) {
        if (connection.waiting) {
          connection.timedOut = true;
          connection.close();
        } else if (idle.remove(connection)) {
          connection.close();
        }
      }
    }
  }

  final class Connection {
    private final SocketChannel channel;
    private final ReadableByteChannel in;
    private final WritableByteChannel out;
    private volatile long since = System.nanoTime();
    private volatile boolean waiting;
    private volatile boolean timedOut;

    private Connection(SocketChannel channel, ReadableByteChannel in, WritableByteChannel out) {
      this.channel = channel;
      this.in = in;
      this.out = out;
    }

    /** The wait for the answer begins here, and ends with the next read. */
    void write(ByteBuffer bytes) throws IOException {
      beginWait();
      while (bytes.hasRemaining()) {
        out.write(bytes);
      }
    }

    /** Returns false at the end of the stream. */
    boolean read(ByteBuffer into) throws IOException {
      beginWait();
      try {
        return in.read(into) >= 0;
      } finally {
        waiting = false;
      }
    }

    /** TLS gives a record at a time, however much has arrived. */
    boolean readsInBulk() {
      return !url.isHttps();
    }

    private void beginWait() {
      since = System.nanoTime();
      waiting = true;
    }

    void keep() {
      since = System.nanoTime();
      idle.addFirst(this);
    }

    void close() {
      open.remove(this);
      try {
        channel.close();
      } catch (IOException alreadyBroken) {
        // Nothing more is to be had from it either way.
      }
    }
  }
}
