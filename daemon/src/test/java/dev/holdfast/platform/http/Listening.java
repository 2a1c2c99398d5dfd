package dev.holdfast.platform.http;

import dev.holdfast.platform.config.ConfigFile;
import dev.holdfast.platform.config.Section;
import dev.holdfast.testchain.Directories;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** For tests that run a listener in their own JVM, or say what no HTTP client would. */
public final class Listening {
  private Listening() {}

  public static <T> T settings(String yaml, Function<Section, T> reader) {
    Path file = Directories.scratch("settings").resolve("holdfast.yaml");
    Directories.writeSecret(file, yaml);
    return ConfigFile.read(file, Map.of(), reader);
  }

  public static Socket connect(String url) throws IOException {
    var address = URI.create(url);
    var socket = new Socket(address.getHost(), address.getPort());
    socket.setSoTimeout(30_000);
    return socket;
  }

  /** Sends the target exactly as written, and returns the whole reply. */
  public static String rawGet(String url, String target, String host, String... headerLines)
      throws IOException {
    try (Socket socket = connect(url)) {
      write(
          socket,
          "GET %s HTTP/1.1\r\nHost: %s\r\n%sConnection: close\r\n\r\n"
              .formatted(
                  target,
                  host,
                  Stream.of(headerLines).map(line -> line + "\r\n").collect(Collectors.joining())));
      return new String(socket.getInputStream().readAllBytes(), StandardCharsets.ISO_8859_1);
    }
  }

  public static void write(Socket socket, String text) throws IOException {
    socket.getOutputStream().write(text.getBytes(StandardCharsets.UTF_8));
  }
}
