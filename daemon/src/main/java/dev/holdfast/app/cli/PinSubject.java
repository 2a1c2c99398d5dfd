package dev.holdfast.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.http.Json;
import dev.holdfast.platform.text.Printable;
import dev.holdfast.storage.ipfs.Adder;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Map;

/** What {@code holdfast pin} is asked to keep. */
sealed interface PinSubject {
  /** Its CID, once it is where the service can get it. */
  Cid deliver(ApiClient api, Order order, Output output);

  /** A CID comes first: {@code ipfs get} names files after theirs. */
  static PinSubject of(String text, boolean withHidden) {
    try {
      return new Published(Order.cid(text));
    } catch (IllegalArgumentException notACid) {
      if (text.isBlank()) {
        throw notACid;
      }
      if (Files.exists(path(text))) {
        return new Local(FileTree.read(path(text), withHidden));
      }
      if (text.strip().matches("(?s)(\\w+://|/?ip[fn]s/|Qm|baf|[a-zA-Z0-9]{30}).*")) {
        throw notACid;
      }
      throw new IllegalArgumentException(
          "there is no file or folder '%s', and it is not a CID".formatted(Printable.of(text, 200)),
          notACid);
    }
  }

  private static Path path(String text) {
    try {
      return Path.of(text);
    } catch (InvalidPathException e) {
      throw new IllegalArgumentException(
          "this locale cannot spell the path; run the command with LC_ALL=C.UTF-8", e);
    }
  }

  /** Content that the service is to fetch from the IPFS network. */
  record Published(Cid cid) implements PinSubject {
    @Override
    public Cid deliver(ApiClient api, Order order, Output output) {
      return cid;
    }
  }

  /** A file or folder to upload. */
  record Local(FileTree files) implements PinSubject {
    @Override
    public Cid deliver(ApiClient api, Order order, Output output) {
      // A mistake in --days, or a service that is full, should not cost an upload.
      QuoteCommand.requireRoom(
          api.quote(Map.of("days", order.days, "bytes", Long.toString(files.size()))));
      if (files.skipped() > 0) {
        output.progress(
            "Leaving out %d hidden files or folders; --hidden includes them"
                .formatted(files.skipped()));
      }
      String hash;
      try (var bar = new ProgressBar(files.size())) {
        hash = api.upload("api/v0/add", files.form(bar::advance), Local::lastHash);
      }
      output.progress("Uploaded as " + hash);
      return Order.cid(hash);
    }

    private static String lastHash(byte[] reply) {
      String last = new String(reply, UTF_8).lines().reduce("", (_, later) -> later);
      return Json.MAPPER.readValue(last, Adder.Entry.class).hash();
    }
  }
}
