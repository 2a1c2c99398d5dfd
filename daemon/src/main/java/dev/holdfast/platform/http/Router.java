package dev.holdfast.platform.http;

import static java.util.Objects.requireNonNullElse;

import io.javalin.config.RouterConfig;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Handler;
import io.javalin.http.HandlerType;
import io.javalin.http.Header;
import io.javalin.router.matcher.PathParser;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.eclipse.jetty.server.Request;

/** The routes of one listener. There is no way to add one without naming its limit class. */
public final class Router {
  /** One that {@code streams} reads its body as it comes, and sets its own limit on the size. */
  public record Route(
      HandlerType method, String path, LimitClass limit, boolean streams, Handler handler) {}

  private final Map<Route, PathParser> routes = new LinkedHashMap<>();
  private final List<Handler> filters = new ArrayList<>();

  public Router(List<Routes> parts) {
    parts.forEach(part -> part.addTo(this));
  }

  public void get(String path, LimitClass limit, Handler handler) {
    add(HandlerType.GET, path, limit, handler);
  }

  public void post(String path, LimitClass limit, Handler handler) {
    add(HandlerType.POST, path, limit, handler);
  }

  public void add(HandlerType method, String path, LimitClass limit, Handler handler) {
    add(new Route(method, path, limit, false, handler));
  }

  public void streaming(HandlerType method, String path, LimitClass limit, Handler handler) {
    add(new Route(method, path, limit, true, handler));
  }

  private void add(Route route) {
    routes.put(route, new PathParser(route.path(), new RouterConfig()));
  }

  /** Runs ahead of the routes, for every request that the limits admit. */
  public void before(Handler filter) {
    filters.add(filter);
  }

  public List<Route> all() {
    return List.copyOf(routes.keySet());
  }

  void installIn(RoutesConfig javalin) {
    filters.forEach(javalin::before);
    all().forEach(route -> javalin.addHttpHandler(route.method(), route.path(), route.handler()));
  }

  /** Javalin lets a header choose the method and answers HEAD for GET. Neither evades a limit. */
  LimitClass limitOf(Request request) {
    String sent = request.getMethod().equals("HEAD") ? "GET" : request.getMethod();
    String chosen = request.getHeaders().get(Header.X_HTTP_METHOD_OVERRIDE);
    String query = requireNonNullElse(request.getHttpURI().getQuery(), "");
    return at(request, route -> !route.limit().equals(LimitClass.API))
        .filter(
            it -> it.method().name().equals(sent) || it.method().name().equalsIgnoreCase(chosen))
        .map(Route::limit)
        .filter(limit -> limit.counts().test(query))
        .findFirst()
        .orElse(LimitClass.API);
  }

  /** Whatever the method, so that an upload with the wrong one is told that, not "too large". */
  boolean streams(Request request) {
    return at(request, Route::streams).findAny().isPresent();
  }

  /** Javalin's own matcher, on the path as it was sent, so the two cannot disagree. */
  private Stream<Route> at(Request request, Predicate<Route> wanted) {
    String path = String.valueOf(request.getHttpURI().getPath());
    return routes.entrySet().stream()
        .filter(entry -> wanted.test(entry.getKey()) && entry.getValue().matches(path))
        .map(Map.Entry::getKey);
  }
}
