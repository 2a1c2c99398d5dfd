package dev.holdfast.storage.ipfs;

import dev.holdfast.platform.cid.Cid;
import java.util.Set;
import java.util.function.Consumer;

/** Whatever of our own keeps hot copies: a cluster or one node. Every call is safe to repeat. */
interface PinSet {

  /** Asks for copies, if possible on other peers than the cordoned. They may take a while. */
  void pin(Cid root, Set<String> cordoned);

  /** How many copies are complete now. */
  int count(Cid root);

  /** Removes the copies, unless somebody else asked for them. */
  void unpin(Cid root);

  /** How many peers are reachable and could hold a copy. */
  int peers();

  /** Streams every pin, and throws unless the list was whole. */
  void survey(Consumer<Replicas.Listed> pins);
}
