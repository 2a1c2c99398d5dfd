package dev.holdfast.serve.upload;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.dag.BadDagException;
import dev.holdfast.platform.dag.CarFile;
import dev.holdfast.platform.http.HttpError;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.text.Printable;
import dev.holdfast.storage.ipfs.Adder;
import dev.holdfast.storage.ipfs.Kubo;
import dev.holdfast.storage.ipfs.Nodes;
import dev.holdfast.storage.ipfs.Refusal;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.Function;
import okhttp3.MediaType;

/**
 * Turns an upload that has arrived whole into staged content. Until they are pinned, its blocks may
 * be collected as garbage or their node may fail; they are then sent again from the spool.
 */
final class Importer {
  private static final int ATTEMPTS = 3;
  private static final int MOST_ROOTS = 1_000;

  /** Far below the limit for a CAR, since a sharded folder is many levels of its DAG. */
  private static final int DEEPEST_FOLDER = 128;

  /** What a chunk adds to a DAG at most, with a long hash and only two links to a node. */
  private static final int CHUNK_OVERHEAD = 256;

  /** A multipart form of {@code length} bytes, which can be sent more than once. */
  record Form(MediaType type, Kubo.Source body, long length, AddOptions options) {}

  /** Hears of each entry of a form. After {@link #restart}, it hears of them all again. */
  interface Listing {
    default void restart() {}

    void add(Adder.Entry entry, boolean root);
  }

  private final Nodes nodes;
  private final Stager stager;
  private final Quotas quotas;
  private final int mostBlocks;

  /** Each import holds a table of its blocks, so their number bounds the memory. */
  private final Semaphore turns = new Semaphore(4, true);

  Importer(Nodes nodes, Stager stager, Quotas quotas, int mostBlocks) {
    this.nodes = nodes;
    this.stager = stager;
    this.quotas = quotas;
    this.mostBlocks = mostBlocks;
  }

  Cid car(UUID upload, FileChannel file) throws IOException {
    turns.acquireUninterruptibly();
    try {
      CarFile car = CarFile.read(file, mostBlocks);
      return onANode(
          node -> {
            node.blocks().importCar(car::writeTo);
            stager.stage(node, upload, List.of(car.root()));
            return car.root();
          });
    } catch (BadDagException e) {
      throw new HttpError(400, "INVALID_CAR", "Nothing was kept, because " + e.getMessage() + ".");
    } catch (CarFile.TooDeep e) {
      throw UploadErrors.tooDeep(CarFile.MOST_LEVELS + " levels of links, maps and lists");
    } catch (CarFile.TooManyBlocks e) {
      throw UploadErrors.overLimit(mostBlocks + " blocks");
    } finally {
      turns.release();
    }
  }

  /** Returns the roots: the form's top-level entries, or the directory that wraps them. */
  List<Cid> form(UUID upload, Form form, Listing listing) {
    long chunks = form.options().mostChunks(form.length());
    if (chunks > mostBlocks) {
      throw UploadErrors.overLimit(mostBlocks + " blocks");
    }
    if (form.options().passed().containsKey("chunker")) {
      quotas.raise(upload, form.length() + chunks * CHUNK_OVERHEAD);
    }
    turns.acquireUninterruptibly();
    try {
      return onANode(
          node -> {
            List<Cid> roots = add(node, form, listing);
            if (!form.options().onlyHash()) {
              stager.stage(node, upload, roots);
            }
            return roots;
          });
    } catch (Adder.TooManyEntries e) {
      throw UploadErrors.overLimit("32 MiB for the list of its files");
    } finally {
      turns.release();
    }
  }

  private List<Cid> add(Kubo node, Form form, Listing listing) {
    var roots = new ArrayList<Cid>();
    listing.restart();
    Consumer<Adder.Entry> added =
        entry -> {
          if (entry.name().chars().filter(letter -> letter == '/').count() > DEEPEST_FOLDER) {
            throw UploadErrors.tooDeep(DEEPEST_FOLDER + " folders inside one another");
          }
          boolean root =
              form.options().wraps() ? entry.name().isEmpty() : !entry.name().contains("/");
          if (root) {
            roots.add(Cid.parseBare(entry.hash()));
          }
          if (roots.size() > MOST_ROOTS) {
            throw UploadErrors.overLimit(MOST_ROOTS + " files outside a directory");
          }
          listing.add(entry, root);
        };
    node.adder().add(form.type(), form.body(), form.options().passed(), added);
    if (roots.isEmpty()) {
      throw UploadErrors.invalid("The form holds no file. Send one as in: curl -F file=@photo.png");
    }
    return roots;
  }

  private <T> T onANode(Function<Kubo, T> work) {
    for (int attempt = 1; ; attempt++) {
      try {
        return nodes.use(node -> blamingTheContent(node, work));
      } catch (Outage failure) {
        if (attempt == ATTEMPTS || Thread.currentThread().isInterrupted()) {
          throw failure;
        }
      }
    }
  }

  /** Bad content must not make us try again, nor turn away from a healthy node. */
  private static <T> T blamingTheContent(Kubo node, Function<Kubo, T> work) {
    try {
      return work.apply(node);
    } catch (Refusal refusal) {
      if (refusal.status() == 400 || refusal.isAboutContent()) {
        throw UploadErrors.invalid(
            "IPFS cannot take this upload: " + Printable.of(refusal.reason().strip(), 300) + ".");
      }
      throw refusal;
    }
  }
}
