package dev.holdfast.chain.solana;

import dev.holdfast.chain.solana.SolanaRpc.Listed;
import dev.holdfast.platform.runtime.Outage;
import java.util.List;

/**
 * Pages back through one address's signatures, from the newest to a little before its cursor.
 *
 * <p>A node that does not know {@code until} ignores it, so it is never sent: the walk stops by
 * slot. A node that does not know {@code before} answers with an empty list, so pages overlap by
 * one signature, which must come again. The cursor moves only if the walk met its signature, or the
 * node's history reaches back to where the last walk ended.
 */
final class SignatureWalk {
  static final int PAGE = 1000;

  /** Most polls find little, so the first page is short. */
  private static final int FIRST_PAGE = 25;

  /** About a minute: for how long a signature may be late in reaching a node's index. */
  private static final long OVERLAP_SLOTS = 150;

  /** About a day: how far before the last sweep the next one reaches. */
  private static final long SWEEP_SLOTS = 216_000;

  /** The node's list cannot be complete. Another node, or a new walk, may do better. */
  static final class Gap extends Outage {
    Gap(String message) {
      super(message);
    }
  }

  private final SolanaRpc rpc;
  private final Cursor from;
  private final Cursor.Head head;
  private final long minSlot;
  private final long startSlot;
  private final long floor;
  private Cursor reached;
  private List<Listed> lastPage = List.of();
  private boolean metCursor;
  private boolean passedFloor;
  private boolean done;

  /**
   * Makes no call yet.
   *
   * @param minSlot the node must have finalized this slot, which is not before the head
   * @param sweep whether to list again what earlier walks listed, in case they had holes
   */
  SignatureWalk(
      SolanaRpc rpc, Cursor from, Cursor.Head head, long minSlot, long startSlot, boolean sweep) {
    this.rpc = rpc;
    this.from = from;
    this.head = head;
    this.minSlot = minSlot;
    this.startSlot = startSlot;
    long again = sweep ? from.sweptSlot() - SWEEP_SLOTS : from.throughSlot() - OVERLAP_SLOTS;
    this.floor = Math.max(startSlot, Math.min(from.slot(), again));
    this.reached = sweep ? from.swept() : from;
  }

  Cursor from() {
    return from;
  }

  boolean isDone() {
    return done;
  }

  /** The successful transactions of the next page, newest first. A failed call can be repeated. */
  List<Listed> next() {
    boolean first = lastPage.isEmpty();
    int limit = first ? FIRST_PAGE : PAGE;
    String before = first ? null : lastPage.get(Math.max(0, lastPage.size() - 2)).signature();
    List<Listed> page = rpc.signatures(from.address(), before, limit, minSlot);
    if (!first && !follows(page)) {
      throw new Gap("the node lost its place in the signatures of " + from.address());
    }
    if (first && !page.isEmpty() && page.getFirst().slot() >= from.slot()) {
      reached = reached.at(page.getFirst());
    }
    metCursor |= page.stream().anyMatch(it -> it.signature().equals(from.signature()));
    passedFloor = !page.isEmpty() && page.getLast().slot() < floor;
    // A provider may cap pages below our limit, so a short one does not prove the end.
    done = passedFloor || page.size() < 2 || (metCursor && page.size() < FIRST_PAGE);
    lastPage = page;
    return page.stream().filter(it -> it.err() == null && it.slot() >= floor).toList();
  }

  /**
   * The new cursor of a walk that is done.
   *
   * @throws Gap if signatures may be missing
   */
  Cursor finish() {
    if (!metCursor && (from.signature() != null || !passedFloor)) {
      long first = rpc.firstAvailableSlot();
      // The slot that the cursor is through has been listed, or is the genesis.
      if (first > from.throughSlot() + 1) {
        throw new Gap(
            "the node's history starts at slot %d, but %s must be read from slot %d; use a provider with full history%s"
                .formatted(
                    first,
                    from.address(),
                    from.throughSlot(),
                    from.throughSlot() == startSlot ? ", or set start_slot" : ""));
      }
      if (from.signature() != null && first <= from.slot()) {
        throw new Gap("the node's list for " + from.address() + " lacks " + from.signature());
      }
    }
    return reached.through(head);
  }

  private boolean follows(List<Listed> page) {
    return !page.isEmpty() && page.getFirst().signature().equals(lastPage.getLast().signature());
  }
}
