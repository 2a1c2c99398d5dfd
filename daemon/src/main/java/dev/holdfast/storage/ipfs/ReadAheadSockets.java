package dev.holdfast.storage.ipfs;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import javax.net.SocketFactory;
import okio.BufferedSink;
import okio.Okio;
import okio.Pipe;
import org.jspecify.annotations.Nullable;

/**
 * Sockets for one call that read while they are written to. Kubo answers for each file as it takes
 * it, and OkHttp reads nothing until it has sent everything, so on a large folder both would wait.
 */
final class ReadAheadSockets extends SocketFactory {
  private final long longestReply;
  private volatile boolean overflowed;

  ReadAheadSockets(long longestReply) {
    this.longestReply = longestReply;
  }

  /** Whether a socket was closed because the reply was too long. */
  boolean overflowed() {
    return overflowed;
  }

  @Override
  public Socket createSocket() {
    return new Socket() {
      private @Nullable InputStream ahead;

      @Override
      public synchronized InputStream getInputStream() throws IOException {
        if (ahead == null) {
          InputStream wire = super.getInputStream();
          var pipe = new Pipe(Long.MAX_VALUE);
          Thread.startVirtualThread(() -> pump(this, wire, pipe));
          ahead = Okio.buffer(pipe.source()).inputStream();
        }
        return ahead;
      }

      // The reply may rest while the request is sent. OkHttp's own timers close a dead socket.
      @Override
      public void setSoTimeout(int timeout) {}
    };
  }

  private void pump(Socket socket, InputStream wire, Pipe pipe) {
    byte[] buffer = new byte[8192];
    long total = 0;
    try (BufferedSink sink = Okio.buffer(pipe.sink())) {
      for (int count = wire.read(buffer); count >= 0; count = wire.read(buffer)) {
        total += count;
        if (total > longestReply) {
          overflowed = true;
          socket.close();
          return;
        }
        sink.write(buffer, 0, count).flush();
      }
    } catch (IOException closed) {
      // The reader meets the end of the pipe in the middle of a reply, and fails on that.
    }
  }

  @Override
  public Socket createSocket(String host, int port) throws IOException {
    throw unconnectedOnly();
  }

  @Override
  public Socket createSocket(InetAddress host, int port) throws IOException {
    throw unconnectedOnly();
  }

  @Override
  public Socket createSocket(String host, int port, InetAddress from, int fromPort)
      throws IOException {
    throw unconnectedOnly();
  }

  @Override
  public Socket createSocket(InetAddress host, int port, InetAddress from, int fromPort)
      throws IOException {
    throw unconnectedOnly();
  }

  private static SocketException unconnectedOnly() {
    return new SocketException("only unconnected sockets are made here");
  }
}
