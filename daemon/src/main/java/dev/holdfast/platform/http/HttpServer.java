package dev.holdfast.platform.http;

import dev.holdfast.platform.runtime.Loop;
import dev.holdfast.platform.runtime.Service;
import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import io.javalin.json.JsonMapper;
import java.lang.reflect.Type;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.NetworkConnectionLimit;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/** One listener. There are two, so that stored pages never run on the API's origin. */
public final class HttpServer implements Service {
  private static final int MOST_CONNECTIONS = 10_000;

  private final String name;
  private final InetSocketAddress address;
  private final Connections connections;
  private final Loop watch;
  private final @Nullable ContentHandler content;
  private final InFlight inFlight;
  private final Javalin javalin;

  public static HttpServer api(ApiSettings settings, RateLimits limits, List<Routes> routes) {
    return new HttpServer("api", settings.listen(), settings, limits, routes, null);
  }

  public static HttpServer gateway(
      InetSocketAddress address,
      ApiSettings settings,
      RateLimits limits,
      List<Routes> routes,
      ContentHandler content) {
    return new HttpServer("gateway", address, settings, limits, routes, content);
  }

  private HttpServer(
      String name,
      InetSocketAddress address,
      ApiSettings settings,
      RateLimits limits,
      List<Routes> routes,
      @Nullable ContentHandler content) {
    this.name = name;
    this.address = address;
    this.connections = new Connections(settings);
    this.watch = new Loop(name + " connections", Connections.TICK, connections);
    this.content = content;
    var router = new Router(routes);
    this.inFlight =
        new InFlight(new LimitsHandler(settings.trustedProxies(), limits, router, content));
    this.javalin =
        Javalin.create(
            config -> {
              configureJetty(config);
              configureJavalin(config);
              router.installIn(config.routes);
            });
  }

  private void configureJetty(JavalinConfig config) {
    config.jetty.threadPool = new NetworkThreads(name);
    config.jetty.modifyServer(
        server -> {
          server.setHandler(inFlight);
          server.setErrorHandler(HttpServer::answerMalformed);
          server.addBean(new NetworkConnectionLimit(MOST_CONNECTIONS, server));
        });
    config.jetty.addConnector(this::connector);
    config.jetty.modifyServletContextHandler(
        context -> context.getServletHandler().setDecodeAmbiguousURIs(true));
  }

  private ServerConnector connector(Server server, HttpConfiguration http) {
    // The API takes a CID as a whole link, whose slashes are then escaped or doubled. In stored
    // content a file's name may hold any character, and the gateway decides what is safe.
    http.setUriCompliance(content == null ? UriCompliance.LEGACY : UriCompliance.UNSAFE);
    http.setSendServerVersion(false);
    // The gateway answers from its cache on the network threads, so it gets one for each core.
    int selectors = content == null ? 1 : Math.min(Runtime.getRuntime().availableProcessors(), 32);
    var connector = new ServerConnector(server, 1, selectors, new HttpConnectionFactory(http));
    connector.setHost(address.getHostString());
    connector.setPort(address.getPort());
    connector.setAcceptQueueSize(1024);
    // Only a last resort: Connections deals with slow clients, and a route may take its time.
    connector.setIdleTimeout(Duration.ofHours(1).toMillis());
    connector.addBean(connections);
    return connector;
  }

  private void configureJavalin(JavalinConfig config) {
    config.concurrency.useVirtualThreads = true;
    config.startup.showJavalinBanner = false;
    config.startup.showOldJavalinVersionWarning = false;
    config.startup.startupWatcherEnabled = false;
    config.http.prefer405over404 = true;
    config.http.maxRequestSize = LimitsHandler.LARGEST_BODY;
    config.jsonMapper(
        new JsonMapper() {
          @Override
          public String toJsonString(Object value, Type type) {
            return Json.MAPPER.writeValueAsString(value);
          }
        });
    config.routes.before(
        request ->
            request
                .header("Cache-Control", "no-store")
                .header("X-Content-Type-Options", "nosniff"));
    config.routes.exception(
        Exception.class, (failure, request) -> answer(request, HttpError.of(failure)));
    config.routes.exception(
        HttpResponseException.class,
        (failure, request) -> answer(request, explain(failure.getStatus())));
  }

  private HttpError explain(int status) {
    if (status == 413) {
      return LimitsHandler.bodyTooLarge();
    }
    return new HttpError(
        status,
        HttpStatus.forStatus(status).name(),
        content == null
            ? "See /v1/openapi.yaml for the routes and what they take."
            : "This gateway serves paid content at /ipfs/{cid}, uploads and the pinning API.");
  }

  /** What Jetty itself refuses gets the same error body as the rest. */
  private static boolean answerMalformed(Request request, Response response, Callback done) {
    HttpStatus status = HttpStatus.forStatus(response.getStatus());
    Cors.allow(response);
    new HttpError(
            response.getStatus(),
            status.name(),
            status.isServerError()
                ? "The request could not be answered."
                : "The request is not valid HTTP, or its line and headers pass 8 KiB.")
        .send(response, done);
    return true;
  }

  private static void answer(Context request, HttpError error) {
    error.headers().forEach(request::header);
    request.status(error.status()).result(error.body());
  }

  InFlight inFlight() {
    return inFlight;
  }

  @Override
  public void start() {
    try {
      javalin.start();
      watch.start();
    } catch (RuntimeException e) {
      throw new IllegalStateException(
          "cannot listen on %s:%d; free the port or change %s.listen"
              .formatted(address.getHostString(), address.getPort(), name),
          e);
    }
  }

  @Override
  public void close() {
    watch.close();
    javalin.stop();
  }
}
