package dev.holdfast.testchain.solana;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.p2p.solanaj.core.AccountMeta;
import org.p2p.solanaj.core.PublicKey;
import org.p2p.solanaj.core.TransactionInstruction;

/** Memos, inner instructions, and the pieces of which other instructions are made. */
public final class Instructions {
  /** The three memo programs, oldest first. */
  public static final List<String> MEMO_PROGRAMS =
      List.of(
          "Memo1UhkJRfHyvLMcVucJwxXeuD728EqVDDwQDxFMNo",
          "MemoSq4gqABAXKb96qnH8TysNcWxMyWCqXgDLGmfcHr",
          "Memo4c2pN8afCj432Lb7RMVKi9PbQnnW7ewFFaV3oAH");

  private static final PublicKey RELAY =
      new PublicKey("Re1ay11111111111111111111111111111111111111");

  private Instructions() {}

  public static TransactionInstruction memo(String text) {
    return memo(text, MEMO_PROGRAMS.get(1));
  }

  public static TransactionInstruction memo(String text, String program) {
    return new TransactionInstruction(new PublicKey(program), List.of(), text.getBytes(UTF_8));
  }

  /** Has another program make the call, as a smart wallet does, so that it is an inner one. */
  public static TransactionInstruction relayed(TransactionInstruction call) {
    var accounts = new ArrayList<>(List.of(readonly(call.getProgramId())));
    accounts.addAll(call.getKeys());
    return new TransactionInstruction(RELAY, accounts, call.getData());
  }

  static TransactionInstruction instruction(
      PublicKey program, ByteBuffer data, AccountMeta... accounts) {
    return new TransactionInstruction(program, List.of(accounts), written(data));
  }

  /** A little-endian buffer, as large as any transaction, that starts with these bytes. */
  static ByteBuffer data(int... bytes) {
    var buffer = ByteBuffer.allocate(4096).order(ByteOrder.LITTLE_ENDIAN);
    for (int value : bytes) {
      buffer.put((byte) value);
    }
    return buffer;
  }

  @SuppressWarnings(
      "ByteBufferBackingArray") // Every buffer comes from data(), so it has no offset.
  static byte[] written(ByteBuffer buffer) {
    return Arrays.copyOf(buffer.array(), buffer.position());
  }

  static AccountMeta signer(PublicKey key) {
    return new AccountMeta(key, true, true);
  }

  static AccountMeta writable(PublicKey key) {
    return new AccountMeta(key, false, true);
  }

  static AccountMeta readonly(PublicKey key) {
    return new AccountMeta(key, false, false);
  }
}
