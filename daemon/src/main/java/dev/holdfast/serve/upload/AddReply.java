package dev.holdfast.serve.upload;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.holdfast.ledger.content.State;
import dev.holdfast.ledger.quote.Quote;
import dev.holdfast.platform.http.Json;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.storage.ipfs.Adder;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Kubo's reply to {@code add}, kept on the disk until the lines of its roots can be quoted. */
final class AddReply implements Importer.Listing {
  @JsonInclude(JsonInclude.Include.NON_NULL)
  private record Quoted(
      @JsonUnwrapped Adder.Entry entry,
      @JsonProperty("State") State state,
      @JsonProperty("StagedUntil") @Nullable Instant stagedUntil,
      @JsonProperty("Quote") @Nullable Quote quote) {}

  private final FileChannel file;
  private final BitSet roots = new BitSet();
  private final Deque<Upload> uploads = new ArrayDeque<>();
  private int lines;

  AddReply(FileChannel file) {
    this.file = file;
  }

  @Override
  public void restart() {
    roots.clear();
    lines = 0;
    try {
      file.truncate(0);
    } catch (IOException e) {
      throw new Outage("the upload spool cannot be emptied", e);
    }
  }

  @Override
  public void add(Adder.Entry entry, boolean root) {
    roots.set(lines++, root);
    Spool.write(file, ByteBuffer.wrap(bytes(Json.MAPPER.writeValueAsString(entry))));
  }

  /** Gives the answer for the next root. */
  void attach(Upload upload) {
    uploads.add(upload);
  }

  void writeTo(OutputStream out) throws IOException {
    var reader = new BufferedReader(Channels.newReader(file.position(0), UTF_8));
    for (int index = 0; index < lines; index++) {
      String line = reader.readLine();
      out.write(bytes(roots.get(index) && !uploads.isEmpty() ? quoted(line) : line));
    }
  }

  private String quoted(String line) {
    Upload upload = uploads.remove();
    Adder.Entry entry = Json.MAPPER.readValue(line, Adder.Entry.class);
    return Json.MAPPER.writeValueAsString(
        new Quoted(entry, upload.state(), upload.stagedUntil(), upload.quote()));
  }

  private static byte[] bytes(String line) {
    return (line + "\n").getBytes(UTF_8);
  }
}
