package dev.holdfast.chain.solana;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.chain.anchor.AnchorQueue;
import dev.holdfast.chain.anchor.AnchorStore;
import dev.holdfast.platform.db.Rows;
import dev.holdfast.platform.runtime.Step;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;
import org.p2p.solanaj.core.AccountMeta;
import org.p2p.solanaj.core.PublicKey;
import org.p2p.solanaj.core.TransactionInstruction;
import org.p2p.solanaj.programs.ComputeBudgetProgram;

/**
 * Anchors each certificate at most once. A transaction is stored before any node sees it, and is
 * replaced only when it can no longer land and the follower has read past that point.
 */
record SolanaAnchorSender(
    SolanaSettings settings,
    SolanaRpc rpc,
    Keypair key,
    CertificateMemos memos,
    AnchorQueue queue,
    Jdbi jdbi)
    implements Step {
  private static final int COMPUTE_UNITS = 400_000;

  private record Sent(SignedTransaction transaction, @Nullable Long deadSlot) {}

  @Override
  public boolean step() {
    // Asked first, so that what is due leaves out everything that was read up to here.
    long readThrough =
        new AnchorStore(jdbi)
            .cursor(settings.name(), key.address())
            .map(text -> SolanaAnchors.cursor(key.address(), text).throughSlot())
            .orElse(-1L);
    for (AnchorQueue.Request request : queue.due()) {
      Optional<Sent> sent = sent(request);
      if (sent.isEmpty() || isGone(request, sent.get(), readThrough)) {
        signAndSend(request, sent.map(it -> it.transaction().base64()).orElse(""));
      } else {
        queue.putOff(request, Duration.ZERO, null);
      }
    }
    return false;
  }

  /** Offers the transaction again while it may still land. */
  private boolean isGone(AnchorQueue.Request request, Sent sent, long readThrough) {
    SignedTransaction transaction = sent.transaction();
    SolanaRpc.Tip tip = rpc.tip();
    Optional<SolanaRpc.Status> status = rpc.status(transaction.signature(), tip.absoluteSlot());
    if (tip.blockHeight() <= transaction.lastValidHeight()) {
      if (status.isEmpty()) {
        rpc.send(transaction);
      }
      return false;
    }
    if (status.filter(it -> it.err() == null).isPresent()) {
      return false;
    }
    Long deadSlot = sent.deadSlot();
    if (deadSlot == null) {
      jdbi.useHandle(
          db ->
              db.execute(
                  "UPDATE solana_anchor SET dead_slot = ? WHERE hash = ? AND signed = ?",
                  tip.absoluteSlot(),
                  request.hash().hex(),
                  transaction.base64()));
    }
    return deadSlot != null && readThrough >= deadSlot;
  }

  private void signAndSend(AnchorQueue.Request request, String replaced) {
    SignedTransaction signed = key.sign(instructions(request), rpc.blockhash());
    Optional<String> failure = rpc.rehearse(signed);
    if (failure.isPresent()) {
      queue.putOff(
          request,
          settings.pollInterval().multipliedBy(10),
          "It cannot be sent: " + failure.get() + ".");
      return;
    }
    int stored =
        jdbi.withHandle(
            db ->
                db.execute(
                    """
                INSERT INTO solana_anchor VALUES (?, ?, ?) ON CONFLICT (hash) DO UPDATE
                SET signed = excluded.signed, last_valid_height = excluded.last_valid_height, dead_slot = NULL
                WHERE solana_anchor.signed = ?
                """,
                    request.hash().hex(),
                    signed.base64(),
                    signed.lastValidHeight(),
                    replaced));
    if (stored == 1) {
      rpc.send(signed);
    }
    queue.putOff(request, Duration.ZERO, null);
  }

  private List<TransactionInstruction> instructions(AnchorQueue.Request request) {
    var instructions = new ArrayList<TransactionInstruction>();
    var signer = List.of(new AccountMeta(new PublicKey(key.address()), true, true));
    for (String memo : memos.write(request)) {
      instructions.add(
          new TransactionInstruction(
              new PublicKey(Memo.COMMON_PROGRAM), signer, memo.getBytes(UTF_8)));
    }
    instructions.add(ComputeBudgetProgram.setComputeUnitLimit(COMPUTE_UNITS));
    instructions.add(
        ComputeBudgetProgram.setComputeUnitPrice(
            Math.toIntExact(settings.priorityFee() * 1_000_000 / COMPUTE_UNITS)));
    return instructions;
  }

  private Optional<Sent> sent(AnchorQueue.Request request) {
    return jdbi.withHandle(
        db ->
            db.select("SELECT * FROM solana_anchor WHERE hash = ?", request.hash().hex())
                .map(
                    (row, _) ->
                        new Sent(
                            new SignedTransaction(
                                row.getString("signed"), row.getLong("last_valid_height")),
                            Rows.nullableLong(row, "dead_slot")))
                .findOne());
  }
}
