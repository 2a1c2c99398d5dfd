package dev.holdfast.serve.gateway;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import okio.Buffer;
import okio.BufferedSource;
import okio.Okio;
import okio.Source;
import okio.Timeout;
import org.eclipse.jetty.http.HttpCompliance;
import org.eclipse.jetty.http.HttpException;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpParser;
import org.eclipse.jetty.http.HttpVersion;
import org.jspecify.annotations.Nullable;

/** A node's answer, as Jetty's parser reads it off a connection. One that is cut short throws. */
final class NodeReply implements Closeable {
  private static final int PEEK = 64 << 10;
  private static final String CORS = "Access-Control-";
  private static final int LONGEST_HEAD = 1 << 20;

  private final NodeConnections.Connection connection;
  private final ReplyBuffer buffer = new ReplyBuffer();
  private final Events events = new Events();
  private final HttpParser parser = new HttpParser(events, LONGEST_HEAD, HttpCompliance.RFC7230);
  private final HttpFields.Mutable headers = HttpFields.build();
  private int code;

  private boolean headed;
  private boolean complete;
  private boolean reusable = true;
  private boolean closed;
  private @Nullable ByteBuffer content;
  private @Nullable String failure;
  private @Nullable BufferedSource source;

  private NodeReply(NodeConnections.Connection connection) {
    this.connection = connection;
  }

  /** Returns once the status and headers are there. */
  static NodeReply to(byte[] request, boolean headOnly, NodeConnections.Connection connection)
      throws IOException {
    var reply = new NodeReply(connection);
    try {
      reply.parser.setHeadResponse(headOnly);
      // Its cache is built anew for each parser, and would serve one answer.
      reply.parser.setHeaderCacheSize(0);
      reply.parser.setHeaderCacheCaseSensitive(true);
      connection.write(ByteBuffer.wrap(request));
      while (!reply.headed) {
        reply.advance();
      }
      return reply;
    } catch (IOException | RuntimeException e) {
      reply.close();
      throw e;
    }
  }

  int code() {
    return code;
  }

  boolean isSuccessful() {
    return code / 100 == 2;
  }

  HttpFields headers() {
    return headers;
  }

  /** The next piece of the body, valid until the next call, or null at its end. */
  @Nullable ByteBuffer next() throws IOException {
    return source == null || source.getBuffer().size() == 0
        ? read()
        : ByteBuffer.wrap(source.getBuffer().readByteArray());
  }

  /** The rest of the body, for those who look inside it. */
  BufferedSource source() {
    if (source == null) {
      source = Okio.buffer(new Pieces());
    }
    return source;
  }

  /** The start of the body, which is left to be read. */
  String peekText() throws IOException {
    var _ = source().request(PEEK);
    return source().getBuffer().copy().readUtf8();
  }

  private @Nullable ByteBuffer read() throws IOException {
    while (content == null && !complete) {
      advance();
    }
    ByteBuffer piece = content;
    content = null;
    return piece;
  }

  /** Parses up to the next event, and reads more if there is none. */
  private void advance() throws IOException {
    if (!parser.parseNext(buffer.bytes()) && failure == null && !buffer.bytes().hasRemaining()) {
      if (parser.isAtEOF()) {
        throw new EOFException("its answer breaks off");
      }
      if (!buffer.fill(
          connection, headed ? parser.getContentLength() - parser.getContentRead() : 0)) {
        if (!headed) {
          throw new EOFException("it closed the connection");
        }
        reusable = false;
        parser.atEOF();
      }
    }
    if (failure != null) {
      throw new IOException(failure);
    }
  }

  /** Keeps the connection if all of the answer has come, and else cuts it, which stops the node. */
  @Override
  public void close() {
    if (closed) {
      return;
    }
    closed = true;
    ByteBuffer bytes = buffer.bytes();
    while (headed && !complete && failure == null && parser.parseNext(bytes)) {
      content = null;
    }
    if (complete && reusable && failure == null && !bytes.hasRemaining()) {
      connection.keep();
    } else {
      connection.close();
    }
    buffer.release();
  }

  private final class Pieces implements Source {
    /** A whole piece, whatever is asked for, since the buffer above takes all that it is given. */
    @Override
    public long read(Buffer sink, long most) throws IOException {
      ByteBuffer piece = NodeReply.this.read();
      return piece == null ? -1 : sink.write(piece);
    }

    @Override
    public Timeout timeout() {
      return Timeout.NONE;
    }

    @Override
    public void close() {}
  }

  /** Returning true makes the parser pause. */
  private final class Events implements HttpParser.ResponseHandler {
    @Override
    public void startResponse(HttpVersion version, int status, String reason) {
      code = status;
      reusable = version == HttpVersion.HTTP_1_1;
    }

    @Override
    public void parsedHeader(HttpField field) {
      // The gateway has a CORS policy of its own.
      if (!field.getName().regionMatches(true, 0, CORS, 0, CORS.length())) {
        headers.add(field);
      }

      reusable &= !(field.getHeader() == HttpHeader.CONNECTION && field.contains("close"));
    }

    @Override
    public boolean headerComplete() {

      headed = true;
      return true;
    }

    @Override
    public boolean content(ByteBuffer piece) {
      content = piece;
      return true;
    }

    @Override
    public boolean contentComplete() {
      return false;
    }

    @Override
    public void parsedTrailer(HttpField field) {
      if (field.is("X-Stream-Error")) {
        failure = "it failed in mid-stream";
      }
    }

    @Override
    public boolean messageComplete() {
      complete = true;
      return true;
    }

    @Override
    public void earlyEOF() {
      failure = "its answer breaks off";
    }

    @Override
    public void badMessage(HttpException bad) {
      failure = "its answer is not HTTP: " + bad.getReason();
    }
  }
}
