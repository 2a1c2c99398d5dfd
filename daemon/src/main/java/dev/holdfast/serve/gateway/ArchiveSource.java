package dev.holdfast.serve.gateway;

import static dev.holdfast.serve.gateway.GatewayErrors.throwIfBlocked;
import static java.util.Objects.requireNonNullElse;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.dag.BadDagException;
import dev.holdfast.platform.dag.Block;
import dev.holdfast.platform.dag.CarWriter;
import dev.holdfast.platform.dag.DagReader;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.storage.archive.Archive;
import dev.holdfast.storage.archive.Archives;
import dev.holdfast.storage.keeper.BlockIndex;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.jetty.http.HttpFields;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Serves raw blocks and whole CARs from the archives. No byte goes out before its hash is checked.
 */
final class ArchiveSource {
  private static final Logger LOG = LoggerFactory.getLogger(ArchiveSource.class);
  private static final String TYPES = "application/vnd.ipld.";

  private interface Reading {
    void from(Archive archive) throws IOException;
  }

  private final Archives archives;
  private final PaidBlocks blocks;

  /** Each holds whole blocks, and a CAR's reader also a table of its DAG. */
  private final ConcurrencyLimit readers = new ConcurrencyLimit(16);

  ArchiveSource(Archives archives, PaidBlocks blocks) {
    this.archives = archives;
    this.blocks = blocks;
  }

  /**
   * Returns false, with nothing sent, if the request is of another kind or no archive can answer.
   */
  boolean write(ContentRequest asked, PaidRoot paidRoot, Screening screening, Delivery out)
      throws IOException {
    if (!asked.path().segments().isEmpty()) {
      return false;
    }
    Cid cid = asked.path().root();
    String format = format(asked);
    if (format.equals("raw")) {
      return block(cid, paidRoot, out);
    }
    if (!format.equals("car") || !cid.equals(paidRoot.root()) || !wantsPlainCar(asked)) {
      return false;
    }
    throwIfBlocked(
        screening.refusalWithin(paidRoot).or(() -> screening.denylist().refusalBelow(cid, "")));
    return car(paidRoot, asked.isHead(), out);
  }

  private static String format(ContentRequest asked) {
    String format = asked.parameter("format");
    return format != null
        ? format
        : accepted(asked)
            .map(type -> type.substring(TYPES.length()).split(";", -1)[0].strip())
            .orElse("");
  }

  private static Optional<String> accepted(ContentRequest asked) {
    return asked.headers().getCSV("Accept", false).stream()
        .filter(type -> type.startsWith(TYPES))
        .findFirst();
  }

  /** The archived CAR is of version 1 and has each block once, depth first. */
  private static boolean wantsPlainCar(ContentRequest asked) {
    return accepted(asked).filter(type -> type.matches(".*(dups=y|version=[^1]).*")).isEmpty()
        && asked.parameter("entity-bytes") == null
        && Stream.of("dag-scope=all", "car-dups=n", "car-version=1")
            .map(pair -> pair.split("=", 2))
            .allMatch(
                pair -> requireNonNullElse(asked.parameter(pair[0]), pair[1]).equals(pair[1]));
  }

  private boolean block(Cid cid, PaidRoot paidRoot, Delivery out) throws IOException {
    Head head = head(cid, TYPES + "raw", "\"" + cid + ".raw\"", ".bin");
    Optional<byte[]> inline = cid.inlineBlock();
    if (inline.isPresent()) {
      out.begin(head.withLength(inline.get().length));
      out.write(inline.get());
      return true;
    }
    Optional<BlockIndex.Entry> at = blocks.find(paidRoot, cid);
    return at.isPresent()
        && fromAny(
            paidRoot,
            out,
            archive -> {
              byte[] bytes;
              try (InputStream in = open(archive, paidRoot, at.get().offset(), at.get().length())) {
                bytes = in.readNBytes(at.get().length());
              }
              if (!cid.matches(bytes)) {
                throw new Outage("block " + cid + " does not match its hash");
              }
              out.begin(head.withLength(bytes.length));
              out.write(bytes);
            });
  }

  private boolean car(PaidRoot paidRoot, boolean onlyHead, Delivery out) throws IOException {
    Cid root = paidRoot.root();
    Optional<PaidBlocks.Car> car = blocks.car(paidRoot);
    return car.isPresent()
        && fromAny(
            paidRoot,
            out,
            archive -> {
              try (InputStream in = open(archive, paidRoot, 0, onlyHead ? 1 : car.get().length())) {
                out.begin(
                    head(
                        root,
                        TYPES + "car; version=1; order=dfs; dups=n",
                        "W/\"" + root + ".car.all\"",
                        ".car"));
                if (out.wantsMore()) {
                  copy(new DagReader(in, root), new CarWriter(out, root), car.get().blocks());
                }
              }
            });
  }

  private static void copy(DagReader dag, CarWriter car, long blocks) throws IOException {
    long seen = 0;
    for (Optional<Block> next = dag.next(); next.isPresent(); next = dag.next()) {
      seen++;
      // The specification keeps blocks that their CID carries out of a response.
      if (next.get().cid().inlineBlock().isEmpty()) {
        car.add(next.get());
      }
    }
    if (seen != blocks) {
      throw new Outage("it has " + seen + " blocks of " + blocks);
    }
  }

  private boolean fromAny(PaidRoot paidRoot, Delivery out, Reading reading) throws IOException {
    try (var _ = readers.enter()) {
      for (Archive archive : archives.byHealth()) {
        try {
          reading.from(archive);
          return true;
        } catch (Outage | BadDagException e) {
          LOG.warn(
              "Archive {} cannot give {}: {}", archive.name(), paidRoot.root(), e.getMessage());
          if (out.isCommitted()) {
            throw new IOException(e);
          }
        } catch (IOException e) {
          if (out.isCommitted()) {
            throw e;
          }
        }
      }
      return false;
    }
  }

  private static InputStream open(Archive archive, PaidRoot paidRoot, long offset, long length) {
    return archive
        .read(paidRoot.root(), offset, length)
        .orElseThrow(() -> new Outage("it has no copy"));
  }

  private static Head head(Cid cid, String type, String etag, String extension) {
    return Head.of(
        200,
        HttpFields.build()
            .add("Content-Type", type)
            .add("Content-Disposition", "attachment; filename=\"" + cid + extension + "\"")
            .add("Cache-Control", "public, max-age=29030400, immutable")
            .add("Etag", etag)
            .add("Accept-Ranges", "none")
            .add("X-Content-Type-Options", "nosniff")
            .add("X-Ipfs-Roots", cid.toString()));
  }
}
