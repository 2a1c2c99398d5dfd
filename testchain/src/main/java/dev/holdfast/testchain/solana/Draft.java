package dev.holdfast.testchain.solana;

import static dev.holdfast.testchain.solana.Instructions.data;
import static dev.holdfast.testchain.solana.Instructions.written;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.p2p.solanaj.core.Account;
import org.p2p.solanaj.core.PublicKey;
import org.p2p.solanaj.core.TransactionInstruction;
import org.p2p.solanaj.programs.ComputeBudgetProgram;
import org.p2p.solanaj.utils.Base58;
import org.p2p.solanaj.utils.ShortvecEncoding;
import org.p2p.solanaj.utils.TweetNaclFast;

/** Compiles and signs a transaction in any {@link Format}; solanaj writes only the legacy one. */
final class Draft {
  private static final AtomicInteger drafts = new AtomicInteger();

  /** Equal payments in one slot would share a signature. A varying limit tells them apart. */
  private final int computeUnits = 1_000_000 + drafts.getAndIncrement() % 400_000;

  private final Format format;
  private final List<Account> signers;
  private final List<TransactionInstruction> instructions = new ArrayList<>();
  private final Set<PublicKey> writable = new LinkedHashSet<>();
  private final Set<PublicKey> readonly = new LinkedHashSet<>();
  private final List<PublicKey> inTable;
  private final List<PublicKey> keys = new ArrayList<>();
  private final int namedKeys;

  /** The first signer pays the fee. */
  Draft(Format format, List<Account> signers, List<TransactionInstruction> calls) {
    this.format = format;
    this.signers = signers;
    if (!(format instanceof Format.V1)) {
      instructions.add(ComputeBudgetProgram.setComputeUnitLimit(computeUnits));
    }
    instructions.addAll(calls);
    for (var call : instructions) {
      readonly.add(call.getProgramId());
      call.getKeys().forEach(it -> (it.isWritable() ? writable : readonly).add(it.getPublicKey()));
    }
    signers.forEach(signer -> keys.add(signer.getPublicKey()));
    keys.forEach(writable::remove);
    keys.forEach(readonly::remove);
    readonly.removeAll(writable);
    inTable = format instanceof Format.V0 v0 ? v0.addresses() : List.of();
    addKeys(key -> !inTable.contains(key));
    namedKeys = keys.size();
    addKeys(inTable::contains);
  }

  byte[] sign(String blockhash) {
    boolean v1 = format instanceof Format.V1;
    byte[] message = written(v1 ? messageV1(blockhash) : message(blockhash));
    var wire = v1 ? data().put(message) : data(signers.size());
    for (var signer : signers) {
      wire.put(new TweetNaclFast.Signature(new byte[0], signer.getSecretKey()).detached(message));
    }
    return written(v1 ? wire : wire.put(message));
  }

  private ByteBuffer message(String blockhash) {
    var out = (format instanceof Format.V0 ? data(0x80) : data()).put(header());
    putNamedKeys(out).put(Base58.decode(blockhash)).put((byte) instructions.size());
    for (var call : instructions) {
      out.put((byte) keys.indexOf(call.getProgramId()));
      putCounted(out, accountsOf(call));
      putCounted(out, call.getData());
    }
    if (format instanceof Format.V0 v0) {
      out.put((byte) 1).put(v0.table().toByteArray());
      for (var kind : List.of(writable, readonly)) {
        putCounted(out, indexes(inTable, kind.stream().filter(inTable::contains).toList()));
      }
    }
    return out;
  }

  private ByteBuffer messageV1(String blockhash) {
    int statesComputeAndDataLimits = 0b1100;
    var out = data(0x81).put(header()).putInt(statesComputeAndDataLimits);
    out.put(Base58.decode(blockhash)).put((byte) instructions.size());
    putNamedKeys(out).putInt(computeUnits).putInt(16 << 20);
    for (var call : instructions) {
      out.put((byte) keys.indexOf(call.getProgramId())).put((byte) call.getKeys().size());
      out.putShort((short) call.getData().length);
    }
    instructions.forEach(call -> out.put(accountsOf(call)).put(call.getData()));
    return out;
  }

  private void addKeys(Predicate<PublicKey> wanted) {
    writable.stream().filter(wanted).forEach(keys::add);
    readonly.stream().filter(wanted).forEach(keys::add);
  }

  private byte[] header() {
    long namedReadonly = readonly.stream().filter(key -> !inTable.contains(key)).count();
    return new byte[] {(byte) signers.size(), 0, (byte) namedReadonly};
  }

  private ByteBuffer putNamedKeys(ByteBuffer out) {
    out.put((byte) namedKeys);
    keys.subList(0, namedKeys).forEach(key -> out.put(key.toByteArray()));
    return out;
  }

  private byte[] accountsOf(TransactionInstruction call) {
    return indexes(keys, call.getKeys().stream().map(it -> it.getPublicKey()).toList());
  }

  private static byte[] indexes(List<PublicKey> all, List<PublicKey> wanted) {
    var indexes = new byte[wanted.size()];
    for (int i = 0; i < indexes.length; i++) {
      indexes[i] = (byte) all.indexOf(wanted.get(i));
    }
    return indexes;
  }

  private static void putCounted(ByteBuffer out, byte[] bytes) {
    out.put(ShortvecEncoding.encodeLength(bytes.length)).put(bytes);
  }
}
