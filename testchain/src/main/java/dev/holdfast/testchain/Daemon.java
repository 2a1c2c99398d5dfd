package dev.holdfast.testchain;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** The Holdfast daemon in a JVM of its own, driven only through its file and its ports. */
public final class Daemon extends ProcessPart {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  /** Where the daemon's classes are, and how to run them. */
  public record Code(List<String> javaArguments) {
    public static Code jar(Path jar) {
      return new Code(List.of("-jar", jar.toString()));
    }

    public static Code classpath(String classpath) {
      return new Code(
          // Tests start a hundred JVMs on the same classes. The package's test has them verified.
          List.of(
              "-XX:+UnlockDiagnosticVMOptions",
              "-XX:-BytecodeVerificationRemote",
              "--enable-native-access=ALL-UNNAMED",
              "-cp",
              classpath,
              "dev.holdfast.app.cli.Main"));
    }

    /** For the daemon's own tests, which need not wait for a jar to be built. */
    public static Code ofThisJvm() {
      return classpath(System.getProperty("java.class.path"));
    }
  }

  private final Code code;
  private final Api api;
  private final Http gateway;
  private final DaemonConfig config = new DaemonConfig();
  private final List<String> jvmOptions = new ArrayList<>();
  private final Map<String, String> environment = new HashMap<>();

  public Daemon(Path directory, Code code) {
    this(directory, code, Ports.assign(directory, "api"), Ports.assign(directory, "gateway"));
  }

  Daemon(Path directory, Code code, int apiPort, int gatewayPort) {
    super("daemon", directory);
    this.code = code;
    if (!code.javaArguments().contains("-jar")) {
      // A test's daemon is short-lived, and optimising it would cost more than it saves.
      jvmOptions.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
    }
    api = new Api(Ports.url(apiPort));
    gateway = new Http(Ports.url(gatewayPort));
    config
        .set("data_dir", directory().resolve("data").toString())
        .set("api.listen", Ports.HOST + ":" + apiPort)
        .set("gateway.listen", Ports.HOST + ":" + gatewayPort)
        .set("gateway.public_url", gateway.url())
        .set("gateway.subdomain_hosts", List.of("holdfast.localhost"));
  }

  public DaemonConfig config() {
    return config;
  }

  /** Adds options such as {@code -Xmx256m}, from the next start. */
  public Daemon jvmOptions(String... options) {
    jvmOptions.addAll(List.of(options));
    return this;
  }

  /** Sets an environment variable, from the next start. */
  public Daemon env(String name, String value) {
    environment.put(name, value);
    return this;
  }

  public Path configFile() {
    return directory().resolve("holdfast.yaml");
  }

  /** Every start does this too. */
  public void writeConfig() {
    Directories.writeSecret(
        configFile(), "# Rewritten whenever the local stack starts.\n" + config.toYaml());
  }

  public Api api() {
    return api;
  }

  public Http gateway() {
    return gateway;
  }

  public Api.Content awaitPinned(String cid) {
    return awaitState(cid, "pinned");
  }

  public Api.Content awaitState(String cid, String state) {
    return awaitState(cid, state, PATIENCE);
  }

  public Api.Content awaitState(String cid, String state, Duration timeout) {
    return Await.until(
        cid + " to be " + state,
        timeout,
        () -> api.content(cid),
        content -> content.state().equals(state),
        this::logTail);
  }

  public Api.Content awaitContent(String cid, Predicate<Api.Content> wanted) {
    return await("a change to " + cid, () -> api.content(cid), wanted);
  }

  /** A history keeps what a short period's states show only for a moment. */
  public void awaitHistory(String cid, String kind) {
    await(
        cid + " to have been " + kind,
        () -> api.get("/v1/content/" + cid + "/history").json().findValuesAsString("kind"),
        kinds -> kinds.contains(kind));
  }

  /**
   * Buys the outsider's content a few seconds at a time until it is as wanted. One short payment
   * could run out before a busy machine got that far.
   */
  public Api.Content payBrieflyUntil(Evm payer, String cid, Predicate<Api.Content> wanted) {
    int seconds = 8;
    var leastEnd = new AtomicReference<>(Instant.EPOCH);
    return await(
        "a change to " + cid,
        () -> {
          if (Instant.now().isAfter(leastEnd.get().minusSeconds(1))) {
            leastEnd.set(payer.pay(cid, Term.forSeconds(seconds)).time().plusSeconds(seconds));
          }
          return api.content(cid);
        },
        content -> {
          Instant paidUntil = content.paidUntil();
          return paidUntil != null && !paidUntil.isBefore(leastEnd.get()) && wanted.test(content);
        });
  }

  /** Waits for anything that this daemon should bring about. A time-out shows its log. */
  public <T> T await(String what, Supplier<T> question, Predicate<T> wanted) {
    return Await.until(what, PATIENCE, question, wanted, this::logTail);
  }

  /** Starts without waiting, for a daemon that is to be killed early or is never to be ready. */
  public void startWithoutWaiting() {
    launch();
  }

  @Override
  protected Command command() {
    writeConfig();
    var java = Command.of(Path.of(System.getProperty("java.home"), "bin", "java"));
    environment.forEach(java::env);
    return java.withAll(jvmOptions)
        .withAll(code.javaArguments())
        .with("run", "--config", configFile());
  }

  @Override
  protected boolean isReady() {
    return api.get("/v1/ready").orFail().status() == 200;
  }
}
