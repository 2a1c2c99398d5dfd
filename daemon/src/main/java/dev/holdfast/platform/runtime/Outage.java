package dev.holdfast.platform.runtime;

/**
 * Something that we depend on failed or refused. Trying again later may work, and it is never the
 * fault of a payer or of their content. The message holds no secret.
 */
public class Outage extends RuntimeException {
  public Outage(String message) {
    super(message);
  }

  public Outage(String what, Throwable cause) {
    super(what + ": " + describe(cause), cause);
  }

  /** One line for a log or a status page. */
  public static String describe(Throwable failure) {
    String message = failure.getMessage();
    return message == null || message.isBlank()
        ? failure.getClass().getSimpleName()
        : message.lines().findFirst().orElseThrow();
  }
}
