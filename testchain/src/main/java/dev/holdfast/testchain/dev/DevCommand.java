package dev.holdfast.testchain.dev;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.holdfast.testchain.Daemon;
import dev.holdfast.testchain.Directories;
import dev.holdfast.testchain.Evm;
import dev.holdfast.testchain.Stack;
import dev.holdfast.testchain.Term;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs the stack until it is told to stop. */
@Command(
    name = "holdfast dev",
    description = "Run Holdfast and everything it needs on loopback, until Ctrl-C or SIGTERM.")
public final class DevCommand implements Callable<Integer> {
  private static final String SAMPLE =
      "Hello from Holdfast. This file is kept because it is paid for.\n";

  @Option(
      names = "--dir",
      paramLabel = "DIR",
      description = "Where state, logs and stack.json go. Default: .holdfast/dev in the checkout.")
  private Path directory = Directories.checkout().resolve(".holdfast/dev");

  @Option(
      names = "--no-daemon",
      description = "Start everything but the daemon, and still write its config file.")
  private boolean noDaemon;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  private volatile boolean stopping;

  public static void main(String[] args) {
    System.setProperty("logback.configurationFile", "dev/holdfast/testchain/logback.xml");
    var command = new DevCommand();
    System.exit(
        new CommandLine(command)
            .setExecutionExceptionHandler((failure, _, _) -> command.report(failure))
            .execute(args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Path home = Directories.create(directory).toRealPath();
    try (var lock = FileChannel.open(home.resolve("dev.lock"), CREATE, WRITE)) {
      if (lock.tryLock() == null) {
        throw new IllegalStateException(
            "A stack is already running in %s. Stop it, or choose another directory with --dir."
                .formatted(home));
      }
      Path manifest = home.resolve("stack.json");
      Files.deleteIfExists(manifest);
      Path jar = Directories.checkout().resolve("daemon/target/holdfast.jar");
      var stack = Stack.in(home, Daemon.Code.jar(jar));
      Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(stack, manifest)));
      start(stack, manifest);
      new CountDownLatch(1).await();
      return 0;
    }
  }

  private void start(Stack stack, Path manifest) throws IOException {
    System.err.println("Starting the stack in " + stack.directory());
    stack.startParts();
    stack.daemon().writeConfig();
    String cid = payForSample(stack);
    Path env = ShellEnvironment.write(stack);
    String summary;
    if (noDaemon) {
      summary = Summary.withoutDaemon(stack, cid, env, manifest);
    } else {
      System.err.println("Starting the daemon");
      stack.daemon().start();
      summary = Summary.withDaemon(stack, stack.awaitPinned(cid), env, manifest);
    }
    System.out.println(summary);
    // Last, because other programs take this file to mean that all is ready.
    StackManifest.write(stack, manifest);
  }

  /** Once for each chain, and from a wallet of its own, so that the funded one starts unused. */
  private static String payForSample(Stack stack) {
    String cid = stack.outsider().add(SAMPLE.getBytes(UTF_8), "cid-version=1");
    Evm payer = stack.evm().payer("sample");
    if (payer.tokenBalance().equals(Evm.STARTING_TOKENS)) {
      payer.pay(cid, Term.forDays(365));
    }
    return cid;
  }

  private void stop(Stack stack, Path manifest) {
    stopping = true;
    System.err.println("Stopping the stack");
    manifest.toFile().delete();
    stack.close();
  }

  /** A start that is interrupted by Ctrl-C fails too, which is no news. */
  private int report(Exception failure) {
    if (!stopping) {
      System.err.println("holdfast dev: " + failure.getMessage());
      if (failure.getCause() != null) {
        System.err.println("Caused by " + failure.getCause());
      }
    }
    return 1;
  }
}
