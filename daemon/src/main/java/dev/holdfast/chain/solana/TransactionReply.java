package dev.holdfast.chain.solana;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.platform.runtime.Outage;
import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.p2p.solanaj.utils.Base58;

/** A transaction as a node gives it in the json encoding, which is alike in all versions. */
record TransactionReply(
    long slot, @Nullable Long blockTime, Body transaction, @Nullable Meta meta) {
  record Body(List<String> signatures, Message message) {}

  record Message(Header header, List<String> accountKeys, List<Instruction> instructions) {}

  record Header(int numRequiredSignatures) {}

  record Instruction(int programIdIndex, String data) {}

  record Inner(List<Instruction> instructions) {}

  record Loaded(List<String> writable, List<String> readonly) {}

  record TokenBalance(String mint, String owner, Amount uiTokenAmount) {}

  record Amount(BigInteger amount) {}

  record Meta(
      @Nullable Object err,
      long fee,
      List<BigInteger> preBalances,
      List<BigInteger> postBalances,
      List<TokenBalance> preTokenBalances,
      List<TokenBalance> postTokenBalances,
      @Nullable List<Inner> innerInstructions,
      @Nullable Loaded loadedAddresses) {}

  /**
   * Reduces the reply to balance changes and memos.
   *
   * @throws Outage if a part is missing, since guessing could turn a payment into nothing
   */
  LandedTransaction check(String signature) {
    if (meta == null) {
      throw new Outage("the node does not know its result");
    }
    try {
      if (!transaction.signatures().getFirst().equals(signature)) {
        throw new Outage("the node sent another transaction");
      }
      List<String> keys = keys(meta);
      return new LandedTransaction(
          signature,
          slot,
          Optional.ofNullable(blockTime).map(Instant::ofEpochSecond),
          meta.err() != null,
          meta.fee(),
          keys.subList(0, transaction.message().header().numRequiredSignatures()),
          memos(meta, keys),
          changes(meta, keys));
    } catch (Outage e) {
      throw e;
    } catch (RuntimeException e) {
      throw new Outage("the node sent it incomplete");
    }
  }

  /** Indexes run over the static keys, then the loaded writable ones, then the loaded read-only. */
  private List<String> keys(Meta meta) {
    var keys = new ArrayList<>(transaction.message().accountKeys());
    if (meta.loadedAddresses() != null) {
      keys.addAll(meta.loadedAddresses().writable());
      keys.addAll(meta.loadedAddresses().readonly());
    }
    if (keys.size() != meta.preBalances().size() || keys.size() != meta.postBalances().size()) {
      throw new Outage("the node sent it without all of its accounts");
    }
    return keys;
  }

  private List<String> memos(Meta meta, List<String> keys) {
    var instructions = new ArrayList<>(transaction.message().instructions());
    if (meta.innerInstructions() != null) {
      meta.innerInstructions().forEach(inner -> instructions.addAll(inner.instructions()));
    }
    List<String> memos =
        instructions.stream()
            .filter(it -> Memo.PROGRAMS.contains(keys.get(it.programIdIndex())))
            .map(it -> new String(Base58.decode(it.data()), UTF_8))
            .toList();
    if (memos.isEmpty() && meta.innerInstructions() == null && meta.err() == null) {
      throw new Outage("the node did not record its inner instructions, which may hold a memo");
    }
    return memos;
  }

  /** A token account that the transaction opened or closed is in only one of the two lists. */
  private static SortedMap<String, SortedMap<String, BigInteger>> changes(
      Meta meta, List<String> keys) {
    var changes = new TreeMap<String, SortedMap<String, BigInteger>>();
    for (int i = 0; i < keys.size(); i++) {
      add(
          changes,
          DatedPrices.SOL,
          keys.get(i),
          meta.postBalances().get(i).subtract(meta.preBalances().get(i)));
    }
    meta.preTokenBalances()
        .forEach(it -> add(changes, it.mint(), it.owner(), it.uiTokenAmount().amount().negate()));
    meta.postTokenBalances()
        .forEach(it -> add(changes, it.mint(), it.owner(), it.uiTokenAmount().amount()));
    changes.values().forEach(wallets -> wallets.values().removeIf(change -> change.signum() == 0));
    return changes;
  }

  private static void add(
      Map<String, SortedMap<String, BigInteger>> changes,
      String asset,
      String wallet,
      BigInteger amount) {
    changes.computeIfAbsent(asset, _ -> new TreeMap<>()).merge(wallet, amount, BigInteger::add);
  }
}
