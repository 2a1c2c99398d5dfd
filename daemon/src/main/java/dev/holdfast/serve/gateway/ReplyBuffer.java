package dev.holdfast.serve.gateway;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import org.eclipse.jetty.io.ArrayByteBufferPool;
import org.eclipse.jetty.io.ByteBufferPool;
import org.eclipse.jetty.io.RetainableByteBuffer;

/**
 * Holds what a node has sent until it is passed on. A node writes a file 32 KiB at a time, and
 * waking for each piece costs more than copying it. So a few long answers at once get a large
 * buffer, which is given a moment to fill.
 */
final class ReplyBuffer {
  private static final int SMALL = 64 << 10;
  private static final int LARGE = 1 << 20;
  private static final long LONG_ANSWER = 8 << 20;
  private static final long MOMENT_NANOS = 1_000_000;
  private static final ByteBufferPool POOL = new ArrayByteBufferPool(0, SMALL, LARGE, 128);
  private static final Semaphore LARGE_ONES = new Semaphore(16);

  private RetainableByteBuffer buffer = POOL.acquire(SMALL, true);
  private boolean large;
  private boolean drainedNode;

  ByteBuffer bytes() {
    return buffer.getByteBuffer();
  }

  /**
   * Replaces the bytes with the next ones, and returns false at the end of the stream.
   *
   * @param expected how many more the node has promised, if it has
   */
  boolean fill(NodeConnections.Connection connection, long expected) throws IOException {
    if (expected > LONG_ANSWER && connection.readsInBulk() && !large && LARGE_ONES.tryAcquire()) {
      buffer.release();
      buffer = POOL.acquire(LARGE, true);
      large = true;
    } else if (large && drainedNode && expected > LARGE) {
      LockSupport.parkNanos(MOMENT_NANOS);
    }
    ByteBuffer bytes = bytes().clear();
    try {
      return connection.read(bytes);
    } finally {
      drainedNode = bytes.position() < LARGE / 2;
      bytes.flip();
    }
  }

  void release() {
    buffer.release();
    if (large) {
      LARGE_ONES.release();
    }
  }
}
