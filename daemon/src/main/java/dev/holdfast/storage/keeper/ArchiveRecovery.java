package dev.holdfast.storage.keeper;

import dev.holdfast.ledger.content.MeasuredCar;
import dev.holdfast.ledger.content.Records;
import dev.holdfast.ledger.content.Task;
import dev.holdfast.ledger.content.Tasks;
import dev.holdfast.ledger.journal.Decision;
import dev.holdfast.ledger.journal.Decisions;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.dag.BadDagException;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.storage.archive.Archive;
import dev.holdfast.storage.ipfs.Kubo;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Jdbi;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Rebuilds what the database knew of each paid root, from the archives. It deletes nothing. */
public final class ArchiveRecovery {
  private static final Logger LOG = LoggerFactory.getLogger(ArchiveRecovery.class);

  /** What became of a root. One that is {@code NOT_FOUND} is fetched again if it is paid for. */
  public enum Outcome {
    ARCHIVED,
    RELEASED,
    NOT_FOUND
  }

  private final Jdbi jdbi;
  private final Stores stores;
  private final Tasks tasks;
  private final Records records;
  private final Function<Cid, OptionalLong> acceptedSize;

  /** {@code acceptedSize} asks the chains for the size at which a root was accepted. */
  public ArchiveRecovery(
      Jdbi jdbi, Stores stores, Function<Cid, OptionalLong> acceptedSize, MeterRegistry meters) {
    this.jdbi = jdbi;
    this.stores = stores;
    this.tasks = new Tasks(jdbi);
    this.records = new Records(jdbi, meters);
    this.acceptedSize = acceptedSize;
  }

  /** Call it with the chains read and the bookkeeper held off. Running it again is safe. */
  public void run(BiConsumer<Cid, Outcome> progress) {
    records.progress().addPaidRoots();
    // A descriptor's members get rows of their own on the way, with higher ids.
    for (Optional<Long> id = next(0); id.isPresent(); id = next(id.get())) {
      Task task = tasks.seize(id.get());
      try {
        Cid root = records.progress().order(task).cid();
        progress.accept(root, fromCar(task, root) ? Outcome.ARCHIVED : fromRecords(task, root));
      } finally {
        tasks.finish(task, true);
      }
    }
  }

  private Optional<Long> next(long after) {
    return jdbi.withHandle(
        db ->
            db.select(
                    "SELECT id FROM root WHERE id > ? AND pinned_at IS NULL ORDER BY id LIMIT 1",
                    after)
                .mapTo(Long.class)
                .findOne());
  }

  private boolean fromCar(Task task, Cid root) {
    for (Archive archive : stores.archives().byHealth()) {
      Optional<MeasuredCar> measured = measure(task, root, archive);
      if (measured.isPresent()) {
        List<String> copies = List.of(archive.name());
        records
            .archives()
            .archived(task, measured.get(), copies, stores.durability().enoughArchives(copies));
        if (isDescriptor(root)) {
          stores.nodes().use(node -> readMembers(node, task, root)).record(records.members(), task);
        }
        // Its replicas are not taken on trust: the keeper checks them, and the gateway serves
        // meanwhile.
        records.progress().salvaged(task, archive.name());
        return true;
      }
    }
    return false;
  }

  private Optional<MeasuredCar> measure(Task task, Cid root, Archive archive) {
    Optional<InputStream> found = archive.read(root, 0, Archive.WHOLE);
    if (found.isEmpty()) {
      return Optional.empty();
    }
    try (InputStream car = found.get()) {
      return Optional.of(
          CarCopier.copy(
              car,
              root,
              OutputStream.nullOutputStream(),
              Allowance.UNLIMITED,
              new BlockIndex(jdbi).writer(task)));
    } catch (BadDagException e) {
      LOG.warn("Archive {} holds a damaged CAR of {}: {}", archive.name(), root, e.getMessage());
      return Optional.empty();
    } catch (IOException e) {
      throw new Outage("archive " + archive.name() + " broke off", e);
    }
  }

  private boolean isDescriptor(Cid root) {
    return jdbi.withHandle(
        db ->
            db.select(
                    "SELECT EXISTS (SELECT FROM journal_entry WHERE cid = ? AND kind = 'parse')",
                    root.toString())
                .mapTo(boolean.class)
                .one());
  }

  private Members readMembers(Kubo node, Task task, Cid root) {
    if (!node.isPinned(root)
        && !new Restorer(stores, List.of(), records)
            .fromArchive(node, task, records.progress().order(task))) {
      throw new Outage("the CAR of " + root + " changed while it was being read");
    }
    return Members.read(node, root);
  }

  private Outcome fromRecords(Task task, Cid root) {
    Optional<ReleaseNote> found =
        stores.archives().readNote(root).map(bytes -> ReleaseNote.parse(root, bytes));
    if (found.isEmpty()) {
      OptionalLong size = acceptedSize.apply(root);
      size.ifPresent(bytes -> records.progress().sized(task, bytes));
      return size.isPresent() ? Outcome.RELEASED : Outcome.NOT_FOUND;
    }
    ReleaseNote note = found.get();
    records.progress().sized(task, note.size());
    List<Cid> members = note.members();
    if (members != null) {
      records.members().members(task, members);
    }
    acceptEarlier(root, note);
    return Outcome.RELEASED;
  }

  /** Without escrow, nothing on the chain says that these were honoured. They must not go back. */
  private void acceptEarlier(Cid root, ReleaseNote note) {
    jdbi.useTransaction(
        db ->
            Decisions.record(
                db,
                db.select(
                        """
                        SELECT event_id FROM payment JOIN source ON name = chain
                        WHERE cid = ? AND NOT escrow AND time < ? AND (kind = 'pin' OR ?)
                        """,
                        root.toString(),
                        note.releasedAt(),
                        note.members() != null)
                    .mapTo(Long.class)
                    .collect(
                        Collectors.toMap(
                            event -> event,
                            _ -> new Decision.Accept(note.size(), note.releasedAt())))));
  }
}
