package dev.holdfast.serve.signin;

import dev.holdfast.platform.http.HttpError;
import dev.holdfast.platform.runtime.Outage;
import io.javalin.http.Context;

/** A token or a signature does not prove who is calling. The message tells the caller why. */
final class Unproven extends RuntimeException {
  Unproven(String why) {
    super(why, null, false, false);
  }

  /** The challenge never offers Basic, which a browser would remember and send by itself. */
  HttpError answerTo(Context request) {
    request.header("WWW-Authenticate", "Bearer");
    return new HttpError(401, "UNAUTHORIZED", Outage.describe(this));
  }
}
