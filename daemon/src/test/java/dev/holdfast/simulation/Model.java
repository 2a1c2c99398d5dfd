package dev.holdfast.simulation;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Paid periods as a stranger would work them out. It shares no code with the ledger. */
final class Model {
  /** A payment that is on a chain and has not gone back. */
  record Purchase(String cid, long time, long byteSeconds) {}

  private Model() {}

  /** In seconds since the epoch. Among payments of one second, the order makes no difference. */
  static Map<String, Long> paidUntil(List<Purchase> purchases, Map<String, Long> sizes) {
    var until = new TreeMap<String, Long>();
    var inOrder = purchases.stream().sorted(Comparator.comparingLong(Purchase::time)).toList();
    for (Purchase it : inOrder) {
      if (sizes.containsKey(it.cid())) {
        long seconds = it.byteSeconds() / Math.max(sizes.get(it.cid()), 65_536);
        until.put(it.cid(), Math.max(until.getOrDefault(it.cid(), 0L), it.time()) + seconds);
      }
    }
    return until;
  }
}
