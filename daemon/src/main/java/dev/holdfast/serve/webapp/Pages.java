package dev.holdfast.serve.webapp;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.platform.http.HttpError;
import dev.holdfast.platform.http.Router;
import dev.holdfast.platform.http.Routes;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The app's one page, under each path that it draws, and the files that the page loads.
 *
 * <p>{@code folder} is where the built app is on the class path.
 */
public record Pages(String folder, SecurityPolicy policy) implements Routes {
  private static final Pattern PAGE =
      Pattern.compile("/|/(explore|mine|account|status|certificates)/?|/(content|certificates)/.+");
  private static final Pattern FILE =
      Pattern.compile("/(?:assets/[\\w-]+(?:\\.[\\w-]+)*|sw|icon)\\.(js|css|svg|woff2)");
  private static final Map<String, String> TYPES =
      Map.of(
          "js", "text/javascript; charset=utf-8",
          "css", "text/css; charset=utf-8",
          "svg", "image/svg+xml",
          "woff2", "font/woff2");

  /** A form in which the build also leaves the larger files. */
  private record Coding(String name, String suffix) {
    boolean suits(Context request) {
      String accepted = requireNonNullElse(request.header("Accept-Encoding"), "");
      return Arrays.stream(accepted.replace(" ", "").split(","))
          .anyMatch(entry -> entry.matches("(?i)" + name + "(;q=(?!0\\.?0*$).*)?"));
    }
  }

  private static final List<Coding> CODINGS =
      List.of(new Coding("br", ".br"), new Coding("gzip", ".gz"));

  /** A filter, since these paths are no part of the API and its description. */
  @Override
  public void addTo(Router routes) {
    routes.before(this::serve);
  }

  private void serve(Context request) {
    if (!request.method().equals(HandlerType.GET) && !request.method().equals(HandlerType.HEAD)) {
      return;
    }
    Matcher file = FILE.matcher(request.path());
    if (file.matches()) {
      send(request, request.path(), TYPES.getOrDefault(file.group(1), "text/plain"));
    } else if (PAGE.matcher(request.path()).matches()) {
      send(request, "/index.html", "text/html; charset=utf-8");
      request
          .header("Content-Security-Policy", policy.header())
          .header("Referrer-Policy", "no-referrer");
    }
  }

  private void send(Context request, String name, String type) {
    InputStream bytes = open(request, folder + name);
    if (bytes == null) {
      throw Pages.class.getResource(folder + "/index.html") == null
          ? new HttpError(
              404,
              "APP_NOT_BUILT",
              "This build has no web app; ./holdfast builds one that has. The API is described at /v1/openapi.yaml.")
          : new HttpError(404, "NOT_FOUND", "This version has no such file. Reload the page.");
    }
    // An asset's name holds the hash of its bytes.
    request
        .header(
            "Cache-Control",
            name.startsWith("/assets/") ? "public, max-age=31536000, immutable" : "no-cache")
        .header("Vary", "Accept-Encoding")
        .contentType(type)
        .result(bytes)
        .skipRemainingHandlers();
  }

  private static @Nullable InputStream open(Context request, String resource) {
    for (Coding coding : CODINGS) {
      if (coding.suits(request) && Pages.class.getResource(resource + coding.suffix()) != null) {
        request.header("Content-Encoding", coding.name());
        return Pages.class.getResourceAsStream(resource + coding.suffix());
      }
    }
    return Pages.class.getResourceAsStream(resource);
  }
}
