package dev.holdfast.storage.ipfs;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.holdfast.platform.runtime.Outage;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import okhttp3.MediaType;
import okhttp3.RequestBody;
import okio.BufferedSink;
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

  public record Version(@JsonProperty("Version") String version) {}

  /** The list of what was added is longer than we hold. */
  public static final class TooManyEntries extends RuntimeException {}

  private final List<IpfsSettings.Node> settings;
  private final Nodes nodes;

  public Adder(IpfsSettings settings, Nodes nodes) {
    this.settings = settings.nodes();
    this.nodes = nodes;
  }

  /**
   * Adds a multipart form, and tells of each file and directory, children first.
   *
   * @param options passed on as they are, so the caller must have vetted them
   */
  public void add(
      Kubo node,
      MediaType type,
      Kubo.Source form,
      Map<String, String> options,
      Consumer<Entry> added) {
    var query = new ArrayList<>(List.of("pin", "false", "fast-provide-root", "false"));
    query.addAll(List.of("fast-provide-dag", "false"));
    options.forEach((name, value) -> query.addAll(List.of(name, value)));
    var sockets = new ReadAheadSockets(LONGEST_REPLY);
    IpfsSettings.Node at = settingsOf(node);
    var api = new Endpoint("Kubo", at.rpc(), at.authorization(), sockets);
    try {
      InputStream reply =
          api.open("POST", "api/v0/add", new Streamed(type, form), query.toArray(String[]::new));
      api.each(
          reply,
          Entry.class,
          entry -> {
            added.accept(entry);
            return true;
          });
    } catch (Outage failure) {
      throw sockets.overflowed() ? new TooManyEntries() : failure;
    }
  }

  /** The {@code ipfs} command asks for this before it adds anything. */
  public Version version() {
    return nodes.use(
        node -> {
          IpfsSettings.Node at = settingsOf(node);
          var api = new Endpoint("Kubo", at.rpc(), at.authorization());
          return api.one(api.open("POST", "api/v0/version", null), Version.class);
        });
  }

  private IpfsSettings.Node settingsOf(Kubo node) {
    return settings.get(nodes.all().indexOf(node));
  }

  private static final class Streamed extends RequestBody {
    private final MediaType type;
    private final Kubo.Source source;

    Streamed(MediaType type, Kubo.Source source) {
      this.type = type;
      this.source = source;
    }

    @Override
    public MediaType contentType() {
      return type;
    }

    @Override
    public void writeTo(BufferedSink sink) throws IOException {
      source.writeTo(sink.outputStream());
    }
  }
}
