package dev.holdfast.http;

import dev.holdfast.runtime.Service;
import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import java.net.InetSocketAddress;
import java.util.List;

/** The listener for the API. Stored content is never served from its origin. */
public final class ApiServer implements Service {
  private final InetSocketAddress address;
  private final Javalin javalin;

  public ApiServer(InetSocketAddress address, List<Routes> routes) {
    this.address = address;
    this.javalin = Javalin.create(config -> configure(config, routes));
  }

  private static void configure(JavalinConfig config, List<Routes> routes) {
    config.concurrency.useVirtualThreads = true;
    config.startup.showJavalinBanner = false;
    config.startup.showOldJavalinVersionWarning = false;
    config.startup.startupWatcherEnabled = false;
    config.http.prefer405over404 = true;
    config.jsonMapper(
        new io.javalin.json.JsonMapper() {
          @Override
          public String toJsonString(Object value, java.lang.reflect.Type type) {
            return Json.MAPPER.writeValueAsString(value);
          }
        });
    // A CID may be given as a whole link, whose slashes are then escaped or doubled.
    config.jetty.modifyHttpConfiguration(
        http -> http.setUriCompliance(org.eclipse.jetty.http.UriCompliance.LEGACY));
    config.jetty.modifyServletContextHandler(
        context -> context.getServletHandler().setDecodeAmbiguousURIs(true));
    // Nothing here rests on cookies, so any dApp's page may call it.
    config.bundledPlugins.enableCors(cors -> cors.addRule(rule -> rule.anyHost()));
    config.routes.before(
        request ->
            request
                .header("Cache-Control", "no-store")
                .header("X-Content-Type-Options", "nosniff"));
    config.routes.exception(
        Exception.class, (failure, request) -> answer(request, HttpError.of(failure)));
    config.routes.exception(
        HttpResponseException.class,
        (failure, request) ->
            answer(
                request,
                new HttpError(
                    failure.getStatus(),
                    HttpStatus.forStatus(failure.getStatus()).name(),
                    "See /v1/openapi.yaml for the routes and what they take.")));
    routes.forEach(part -> part.addTo(config.routes));
  }

  private static void answer(Context request, HttpError error) {
    error.headers().forEach(request::header);
    request.status(error.status()).result(error.body());
  }

  @Override
  public void start() {
    try {
      javalin.start(address.getHostString(), address.getPort());
    } catch (RuntimeException e) {
      throw new IllegalStateException(
          "the API cannot listen on %s:%d; free the port or change api.listen"
              .formatted(address.getHostString(), address.getPort()),
          e);
    }
  }

  @Override
  public void close() {
    javalin.stop();
  }
}
