package dev.holdfast.serve.eventstream;

import dev.holdfast.testchain.Http;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import okhttp3.Response;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Reads {@code /v1/events} as a browser's {@code EventSource} does. */
public final class Subscriber implements AutoCloseable {
  public record Message(String id, String event, JsonNode json) {}

  private static final JsonMapper MAPPER = new JsonMapper();

  private final Response response;
  private String lastId = "";

  public Subscriber(Http api, String query, String... headers) {
    try {
      response = api.open("GET", "/v1/events?" + query, null, headers);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (response.code() != 200) {
      response.close();
      throw new IllegalStateException("the stream was refused with " + response.code());
    }
  }

  public Message next() {
    // Heartbeats keep the client's own time-out from ever striking.
    response.body().source().timeout().deadline(90, TimeUnit.SECONDS);
    Optional<Message> message = block();
    while (message.isEmpty()) {
      message = block();
    }
    return message.get();
  }

  public List<Message> next(int count) {
    return Stream.generate(this::next).limit(count).toList();
  }

  /** The id to resume from, once the server has given one. */
  String lastId() {
    while (lastId.isEmpty()) {
      block();
    }
    return lastId;
  }

  /** Whether the server ends the stream, waiting until it does. */
  public boolean ends() {
    response.body().source().timeout().deadline(90, TimeUnit.SECONDS);
    try {
      response.body().byteStream().transferTo(OutputStream.nullOutputStream());
      return true;
    } catch (IOException e) {
      return !(e instanceof InterruptedIOException);
    }
  }

  private Optional<Message> block() {
    var fields = new HashMap<String, String>();
    for (String line = line(); !line.isEmpty(); line = line()) {
      String[] field = line.split(": ", 2);
      fields.put(field[0], field[1]);
    }
    lastId = fields.getOrDefault("id", lastId);
    return Optional.ofNullable(fields.get("data"))
        .map(data -> new Message(lastId, fields.getOrDefault("event", ""), MAPPER.readTree(data)));
  }

  private String line() {
    try {
      return response.body().source().readUtf8LineStrict();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    response.close();
  }
}
