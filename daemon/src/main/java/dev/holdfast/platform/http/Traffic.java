package dev.holdfast.platform.http;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The kinds of request that are counted apart, each with its default limit. */
public enum Traffic {
  CONTENT(6_000),
  API(600),
  UPLOADS(60),
  SIGN_IN(20),
  RECEIPTS(60),
  QUOTES(30);

  final int perMinute;

  Traffic(int perMinute) {
    this.perMinute = perMinute;
  }

  /** The path is as it was sent, which is also what routes are matched against. */
  static Traffic of(String method, String path, @Nullable String query) {
    if (method.equals("POST") && isUpload(path)) {
      return UPLOADS;
    }
    if (method.equals("POST") && path.startsWith("/v1/auth")) {
      return SIGN_IN;
    }
    if (path.startsWith("/v1/auth/challenge")) {
      return SIGN_IN;
    }
    if (path.startsWith("/v1/content/") && path.contains("/receipt")) {
      return RECEIPTS;
    }
    // An escape could spell the parameter's name.
    boolean namesCid = query != null && (query.contains("cid") || query.contains("%"));
    return path.startsWith("/v1/quote") && namesCid ? QUOTES : API;
  }

  /** These routes stream their bodies and set their own limits on them. */
  static boolean isUpload(String path) {
    return path.startsWith("/api/v0/add")
        || path.startsWith("/v1/car")
        || path.startsWith("/v1/uploads");
  }

  String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
