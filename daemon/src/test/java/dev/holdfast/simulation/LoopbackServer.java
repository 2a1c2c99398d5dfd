package dev.holdfast.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.platform.runtime.Outage;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.function.Function;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.Callback;

/** Puts a function behind HTTP. An {@link Outage} is a 502, and any other failure is kept. */
final class LoopbackServer implements AutoCloseable {
  /** {@code argument} is the query's {@code arg}, or null. */
  record Call(String method, String path, String argument, ByteBuffer body) {}

  record Reply(int status, ByteBuffer body) {
    static Reply of(byte[] bytes) {
      return new Reply(200, ByteBuffer.wrap(bytes));
    }

    static Reply of(String text) {
      return of(text.getBytes(UTF_8));
    }

    static Reply error(int status, String message) {
      return new Reply(status, UTF_8.encode(message));
    }
  }

  private final Server server = new Server();
  private final ServerConnector connector = new ServerConnector(server, 0, 1);
  private volatile Throwable failure;

  LoopbackServer(Function<Call, Reply> answer) {
    connector.setHost("127.0.0.1");
    server.addConnector(connector);
    server.setHandler(
        new Handler.Abstract() {
          @Override
          public boolean handle(Request request, Response response, Callback callback)
              throws Exception {
            var call =
                new Call(
                    request.getMethod(),
                    request.getHttpURI().getPath(),
                    Request.extractQueryParameters(request).getValue("arg"),
                    Content.Source.asByteBuffer(request));
            Reply reply = guard(answer, call);
            response.setStatus(reply.status());
            response.write(true, reply.body(), callback);
            return true;
          }
        });
    try {
      server.start();
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }

  URI url(String path) {
    return URI.create("http://127.0.0.1:" + connector.getLocalPort() + "/" + path);
  }

  /** A check that failed on the server's thread would otherwise pass for an outage. */
  void rethrow() {
    if (failure != null) {
      throw new AssertionError(failure.getMessage(), failure);
    }
  }

  private synchronized Reply guard(Function<Call, Reply> answer, Call call) {
    try {
      return answer.apply(call);
    } catch (Outage e) {
      return Reply.error(502, e.getMessage());
    } catch (RuntimeException | AssertionError e) {
      failure = failure == null ? e : failure;
      return Reply.error(502, "the simulation has failed");
    }
  }

  @Override
  public void close() {
    try {
      server.stop();
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }
}
