package dev.holdfast.storage.ipfs;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.holdfast.platform.runtime.Outage;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import okhttp3.MediaType;
import org.jspecify.annotations.Nullable;

/** Kubo's {@code add}, which turns files into blocks. Nothing is pinned or announced. */
public final class Adder {
  private static final long LONGEST_REPLY = 32 << 20;

  /** One line of Kubo's reply. {@code size} is what the entry declares. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Entry(
      @JsonProperty("Name") String name,
      @JsonProperty("Hash") String hash,
      @JsonProperty("Size") @Nullable String size,
      @JsonProperty("Mode") @Nullable String mode,
      @JsonProperty("Mtime") @Nullable Long mtime,
      @JsonProperty("MtimeNsecs") @Nullable Integer mtimeNsecs) {}

  /** The list of what was added is longer than we hold. */
  public static final class TooManyEntries extends RuntimeException {}

  private final Endpoint api;

  Adder(Endpoint api) {
    this.api = api;
  }

  /**
   * Adds a multipart form, and tells of each file and directory, children first.
   *
   * @param options passed on as they are, so the caller must have vetted them
   */
  public void add(
      MediaType type, Kubo.Source form, Map<String, String> options, Consumer<Entry> added) {
    var query =
        new ArrayList<>(List.of("pin=false", "fast-provide-root=false", "fast-provide-dag=false"));
    options.forEach((name, value) -> query.add(name + "=" + value));
    var sockets = new ReadAheadSockets(LONGEST_REPLY);
    try {
      api.post(sockets, "add", Endpoint.streamed(type, form), query.toArray(String[]::new))
          .each(Entry.class, added);
    } catch (Outage failure) {
      throw sockets.overflowed() ? new TooManyEntries() : failure;
    }
  }
}
