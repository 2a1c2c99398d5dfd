package dev.holdfast.released;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.app.cli.Main;
import dev.holdfast.testchain.Daemon;
import dev.holdfast.testchain.Directories;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A built checkout, this one or a release's, so that the same code reads both.
 *
 * @param classes the folder of the daemon's compiled classes
 */
record Build(Path checkout, Path classes, ClassLoader loader, Daemon.Code code) {
  static final String JAVA = Path.of(System.getProperty("java.home"), "bin", "java").toString();

  static Build today() {
    URL classes = Main.class.getProtectionDomain().getCodeSource().getLocation();
    return new Build(
        Directories.checkout(),
        Path.of(URI.create(classes.toString())),
        Main.class.getClassLoader(),
        Daemon.Code.ofThisJvm());
  }

  /** The checkout that {@code -Drelease=DIR} names, or else this one, as its launcher built it. */
  static Build toPin() throws IOException {
    Path checkout = Directories.checkout().resolve(System.getProperty("release", "")).normalize();
    Path jar = checkout.resolve("daemon/target/holdfast.jar");
    // Shared with this JVM, so that its commands can be read as picocli's types.
    var picocliOnly =
        new ClassLoader(ClassLoader.getPlatformClassLoader()) {
          @Override
          protected Class<?> findClass(String name) throws ClassNotFoundException {
            return name.startsWith("picocli.") ? Class.forName(name) : super.findClass(name);
          }
        };
    return new Build(
        checkout,
        checkout.resolve("daemon/target/classes"),
        new URLClassLoader(new URL[] {jar.toUri().toURL()}, picocliOnly),
        Daemon.Code.jar(jar));
  }

  /** The class whose path ends so, such as {@code cli/Main}, wherever this build keeps it. */
  Class<?> load(String end) throws IOException, ClassNotFoundException {
    Path file =
        Fixture.files(classes).stream()
            .filter(it -> it.endsWith(end + ".class"))
            .findAny()
            .orElseThrow(() -> new ClassNotFoundException(end));
    return loader.loadClass(
        classes.relativize(file).toString().replace(".class", "").replace('/', '.'));
  }

  /** What this build's {@code holdfast} prints. */
  String holdfast(Object... words) {
    var line = new ArrayList<Object>(List.of(JAVA, "-XX:TieredStopAtLevel=1"));
    line.add("-Duser.name=operator");
    line.addAll(code.javaArguments());
    line.addAll(List.of(words));
    return output(line.toArray());
  }

  /** The standard output of a program that must succeed. */
  static String output(Object... words) {
    var builder = new ProcessBuilder(Stream.of(words).map(Object::toString).toList());
    builder.environment().keySet().removeIf(name -> name.matches("HOLDFAST_.*|SUDO_USER"));
    try {
      Path errors = Files.createTempFile("holdfast", ".err");
      try {
        Process process = builder.redirectError(errors.toFile()).start();
        String out = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.onExit().join().exitValue() != 0) {
          throw new IllegalStateException(out + Files.readString(errors));
        }
        return out;
      } finally {
        Files.delete(errors);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
