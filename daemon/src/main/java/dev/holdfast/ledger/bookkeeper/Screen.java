package dev.holdfast.ledger.bookkeeper;

import dev.holdfast.platform.cid.Cid;
import java.util.Optional;

/** Says whether a root is one that the operator refuses, before anything of it is fetched. */
@FunctionalInterface
public interface Screen {
  /** The reason, if it is refused. Must be quick and make no network call. */
  Optional<String> refusal(Cid root);
}
