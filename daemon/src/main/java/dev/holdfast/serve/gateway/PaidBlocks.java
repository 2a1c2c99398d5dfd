package dev.holdfast.serve.gateway;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.http.HttpError;
import dev.holdfast.storage.keeper.BlockIndex;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jdbi.v3.core.Jdbi;

/** The blocks of paid roots, and where they lie in the archived CARs. */
final class PaidBlocks {
  private static final int PAGE = 5_000;

  record Car(long length, long blocks) {}

  private final Jdbi jdbi;
  private final BlockIndex index;
  private final ConcurrencyLimit queries = new ConcurrencyLimit(2);

  PaidBlocks(Jdbi jdbi) {
    this.jdbi = jdbi;
    this.index = new BlockIndex(jdbi);
  }

  Optional<BlockIndex.Entry> find(PaidRoot paidRoot, Cid block) {
    try (var _ = queries.enter()) {
      return index.find(paidRoot.id(), block);
    }
  }

  Optional<Car> car(PaidRoot paidRoot) {
    try (var _ = queries.enter()) {
      return jdbi.withHandle(
          db ->
              db.select(
                      "SELECT car_length, blocks FROM root WHERE id = ? AND car_length IS NOT NULL",
                      paidRoot.id())
                  .map((row, _) -> new Car(row.getLong("car_length"), row.getLong("blocks")))
                  .findOne());
    }
  }

  /** The first answer that {@code test} has for any block of the root. */
  <T> Optional<T> firstOf(PaidRoot paidRoot, Function<Cid, Optional<T>> test) {
    long seen = 0;
    for (List<BlockIndex.Entry> page = after(paidRoot, -1); !page.isEmpty(); ) {
      Optional<T> found =
          page.stream().flatMap(block -> test.apply(block.cid()).stream()).findFirst();
      if (found.isPresent()) {
        return found;
      }
      seen += page.size();
      page = page.size() < PAGE ? List.of() : after(paidRoot, page.getLast().offset());
    }
    // While the keeper rewrites a CAR, its index is partial and proves nothing.
    if (!paidRoot.root().equals(Access.PROBE)
        && seen != car(paidRoot).map(Car::blocks).orElse(-1L)) {
      throw HttpError.unavailable();
    }
    return Optional.empty();
  }

  private List<BlockIndex.Entry> after(PaidRoot paidRoot, long offset) {
    try (var _ = queries.enter()) {
      return index.after(paidRoot.id(), offset, PAGE);
    }
  }
}
