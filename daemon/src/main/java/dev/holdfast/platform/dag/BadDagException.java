package dev.holdfast.platform.dag;

import dev.holdfast.platform.cid.Cid;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A CAR is malformed, holds a block with the wrong hash, or lacks one. */
public final class BadDagException extends RuntimeException {
  private final transient @Nullable Cid block;

  BadDagException(String message, @Nullable Cid block) {
    super(message);
    this.block = block;
  }

  static BadDagException at(Cid block, String fault) {
    return new BadDagException("block " + block + " " + fault, block);
  }

  /** The block at fault, if one is. */
  public Optional<Cid> block() {
    return Optional.ofNullable(block);
  }
}
