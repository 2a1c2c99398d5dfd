package dev.holdfast.testchain;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.thread.QueuedThreadPool;

/**
 * An HTTP proxy to put between the daemon and a part. Until told otherwise it is transparent:
 * bodies stream, and trailers and signed headers pass.
 *
 * <pre>{@code
 * var proxy = FaultProxy.before(stack.anvil().url());
 * proxy.when(rpc("eth_getLogs")).times(3).refuse(429, "slow down", "Retry-After", "1");
 * }</pre>
 */
public final class FaultProxy implements AutoCloseable {
  /** Enough for any JSON-RPC call. Uploads beyond it stream through unseen. */
  private static final int VISIBLE_BODY_BYTES = 256 << 10;

  /**
   * A request that reached the proxy.
   *
   * @param target the path and the query
   * @param body as text, or empty if it is over 256 KiB
   */
  public record Call(String method, String target, String body) {}

  private final String upstream;
  private final Server server;
  private final ServerConnector connector;
  private final List<Fault> faults = new CopyOnWriteArrayList<>();
  private final Queue<Call> calls = new ConcurrentLinkedQueue<>();

  private FaultProxy(String upstream) {
    this.upstream = upstream;
    var threads = new QueuedThreadPool();
    threads.setDaemon(true);
    threads.setStopTimeout(200);
    server = new Server(threads);
    var http = new HttpConfiguration();
    http.setSendServerVersion(false);
    http.setSendDateHeader(false);
    http.setUriCompliance(UriCompliance.UNSAFE);
    // Jetty would otherwise change the case of well-known values, which S3 requests sign.
    http.setHeaderCacheCaseSensitive(true);
    connector = new ServerConnector(server, new HttpConnectionFactory(http));
    connector.setHost(Ports.HOST);
    connector.setIdleTimeout(0);
    server.addConnector(connector);
    server.setHandler(new Intercept());
  }

  /** Starts a proxy in front of the origin {@code upstream}. */
  public static FaultProxy before(String upstream) {
    var proxy = new FaultProxy(upstream);
    try {
      proxy.server.start();
    } catch (Exception e) {
      throw new IllegalStateException("Cannot start a proxy for " + upstream, e);
    }
    return proxy;
  }

  public static Predicate<Call> any() {
    return _ -> true;
  }

  public static Predicate<Call> path(String prefix) {
    return call -> call.target().startsWith(prefix);
  }

  /** JSON-RPC calls of this method, alone or in a batch. */
  public static Predicate<Call> rpc(String method) {
    return call -> call.body().contains('"' + method + '"');
  }

  public String url() {
    return Ports.url(connector.getLocalPort());
  }

  /** Begins a fault, which is armed by naming its effect. The oldest one that matches applies. */
  public Fault.Builder when(Predicate<Call> matches) {
    return new Fault.Builder(matches, faults);
  }

  /** Removes every fault. */
  public void heal() {
    faults.clear();
  }

  public void heal(Fault fault) {
    faults.remove(fault);
  }

  /** Starts {@link #calls} and {@link #count} afresh. */
  public void forgetCalls() {
    calls.clear();
  }

  /** Every request so far, faulted or not, in order of arrival. */
  public List<Call> calls() {
    return List.copyOf(calls);
  }

  public long count(Predicate<Call> matches) {
    return calls.stream().filter(matches).count();
  }

  @Override
  public void close() {
    try {
      server.stop();
    } catch (Exception e) {
      throw new IllegalStateException("Cannot stop the proxy for " + upstream, e);
    }
  }

  private final class Intercept extends Handler.Abstract {
    @Override
    public boolean handle(Request request, Response response, Callback callback) {
      try {
        InputStream rest = Content.Source.asInputStream(request);
        byte[] start = rest.readNBytes(VISIBLE_BODY_BYTES + 1);
        String text = start.length > VISIBLE_BODY_BYTES ? "" : new String(start, UTF_8);
        var call = new Call(request.getMethod(), request.getHttpURI().getPathQuery(), text);
        calls.add(call);
        var body = new SequenceInputStream(new ByteArrayInputStream(start), rest);
        effectOn(call).apply(new Exchange(upstream, call, request, body, response));
        callback.succeeded();
      } catch (IOException | InterruptedException e) {
        // A dead upstream must look dead to the client, not like a proxy's 502.
        request.getConnectionMetaData().getConnection().getEndPoint().close();
        callback.failed(new Request.Handler.AbortException(e));
      }
      return true;
    }

    private Fault.Effect effectOn(Call call) {
      for (Fault fault : faults) {
        if (fault.claims(call)) {
          return fault.effect();
        }
      }
      return Exchange::forward;
    }
  }
}
