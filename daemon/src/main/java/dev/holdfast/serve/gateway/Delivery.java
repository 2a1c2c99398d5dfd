package dev.holdfast.serve.gateway;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.time.Clock;
import java.util.Arrays;
import java.util.Optional;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Response;
import org.jspecify.annotations.Nullable;

/**
 * One answer on its way to the client. Its start is held back, so that an early failure can still
 * go to another source or get a proper status. A small answer is thus whole before it is sent.
 */
final class Delivery extends OutputStream {
  private static final int LARGEST_HELD = 257 << 10;
  private static final int CHUNK = 64 << 10;

  /** An answer that was small enough to be held whole. */
  record Whole(Head head, ByteBuffer body) {}

  private final Response response;
  private final PaidRoot paidRoot;
  private final Clock clock;
  private final boolean isGet;
  private final Runnable onCommit;
  private @Nullable Head head;
  private byte[] held = new byte[0];
  private int count;
  private long written;
  private long toSkip;
  private long wanted;
  private boolean committed;

  Delivery(Response response, PaidRoot paidRoot, Clock clock, boolean isGet, Runnable onCommit) {
    this.onCommit = onCommit;
    this.isGet = isGet;
    this.response = response;
    this.paidRoot = paidRoot;
    this.clock = clock;
  }

  /**
   * Starts the answer, or starts it over. Give it the whole head and then the whole body: only what
   * the request's conditions and range select is sent.
   */
  void begin(Head whole) {
    Preconditions.Selection chosen = Preconditions.select(response.getRequest(), whole);
    head = chosen.head();
    long length = head.length();
    count = 0;
    written = 0;
    toSkip = chosen.offset();
    wanted = !isGet || head.status() == 304 ? 0 : length < 0 ? Long.MAX_VALUE : length;
    held = new byte[wanted <= LARGEST_HELD ? (int) wanted : CHUNK];
  }

  boolean wantsMore() {
    return written < wanted;
  }

  /** Before any is written, the part of the body that is wanted, unless it is all or none. */
  @Nullable ByteRange part() {
    return requireNonNull(head).status() == 206 ? new ByteRange(toSkip, wanted) : null;
  }

  /** Says that only that part will be written. */
  void skipToPart() {
    toSkip = 0;
  }

  /** Whether something has been sent, so that a failure can only cut the connection. */
  boolean isCommitted() {
    return committed;
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    write(ByteBuffer.wrap(bytes, offset, length));
  }

  /**
   * The last bytes always stay here until {@link #finish}, so no answer looks whole before then.
   */
  void write(ByteBuffer bytes) throws IOException {
    int skipped = (int) Math.min(toSkip, bytes.remaining());
    toSkip -= skipped;
    bytes.position(bytes.position() + skipped);
    bytes.limit(bytes.position() + (int) Math.min(wanted - written, bytes.remaining()));
    written += bytes.remaining();
    if (committed && bytes.isDirect() && written < requireNonNull(head).length()) {
      // More is to come, so these can go from socket to socket without a copy.
      if (count > 0) {
        send(false);
      }
      Content.Sink.write(response, false, bytes);
      return;
    }
    while (bytes.hasRemaining()) {
      if (count == held.length) {
        send(false);
      }
      int some = Math.min(bytes.remaining(), held.length - count);
      bytes.get(held, count, some);
      count += some;
    }
  }

  /** The answer, once written, if none of it had to be sent yet. */
  Optional<Whole> whole() {
    return isHeldWhole()
        ? Optional.of(
            new Whole(
                requireNonNull(head).withLength(count),
                ByteBuffer.wrap(count == held.length ? held : Arrays.copyOf(held, count))))
        : Optional.empty();
  }

  void finish() throws IOException {
    if (isHeldWhole()) {
      head = requireNonNull(head).withLength(count);
    } else if (!committed) {
      send(false); // Ending at once would have Jetty claim a length of zero.
    }
    send(true);
  }

  private boolean isHeldWhole() {
    return !committed && isGet && requireNonNull(head).status() != 304;
  }

  private void send(boolean last) throws IOException {
    if (!committed) {
      committed = true;
      onCommit.run();
      requireNonNull(head).writeTo(response, paidRoot, clock.instant());
    }
    Content.Sink.write(response, last, ByteBuffer.wrap(held, 0, count));
    count = 0;
  }
}
