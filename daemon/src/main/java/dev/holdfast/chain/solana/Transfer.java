package dev.holdfast.chain.solana;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.p2p.solanaj.core.AccountMeta;
import org.p2p.solanaj.core.PublicKey;
import org.p2p.solanaj.core.TransactionInstruction;
import org.p2p.solanaj.programs.ComputeBudgetProgram;
import org.p2p.solanaj.programs.SystemProgram;

/**
 * One transfer with a memo, as payments and refunds are made.
 *
 * @param priorityFee lamports on top of {@link #BASE_FEE}
 */
record Transfer(Route route, BigInteger amount, Memo memo, long priorityFee) {
  /** Lamports for the one signature. */
  static final long BASE_FEE = 5_000;

  private static final int COMPUTE_UNITS = 200_000;
  private static final PublicKey MEMO_PROGRAM = new PublicKey(Memo.COMMON_PROGRAM);

  sealed interface Route {}

  record Sol(String from, String to) implements Route {}

  record Token(Mint mint, String owner, String fromAccount, String toAccount) implements Route {}

  /** The memo comes right before the transfer, where Solana Pay and Token-2022 look for it. */
  List<TransactionInstruction> instructions() {
    return List.of(
        ComputeBudgetProgram.setComputeUnitLimit(COMPUTE_UNITS),
        ComputeBudgetProgram.setComputeUnitPrice(
            Math.toIntExact(priorityFee * 1_000_000 / COMPUTE_UNITS)),
        new TransactionInstruction(MEMO_PROGRAM, List.of(), memo.text().getBytes(UTF_8)),
        switch (route) {
          case Sol sol ->
              SystemProgram.transfer(
                  new PublicKey(sol.from()), new PublicKey(sol.to()), amount.longValueExact());
          case Token token -> transferChecked(token);
        });
  }

  /** solanaj's own is for the older token program only. */
  private TransactionInstruction transferChecked(Token token) {
    byte[] data = new byte[10];
    ByteBuffer.wrap(data)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put((byte) 12)
        .putLong(amount.longValue()) // Amounts are unsigned and fill all 64 bits.
        .put((byte) token.mint().decimals());
    return new TransactionInstruction(
        new PublicKey(token.mint().program()),
        List.of(
            new AccountMeta(new PublicKey(token.fromAccount()), false, true),
            new AccountMeta(new PublicKey(token.mint().address()), false, false),
            new AccountMeta(new PublicKey(token.toAccount()), false, true),
            new AccountMeta(new PublicKey(token.owner()), true, true)),
        data);
  }
}
