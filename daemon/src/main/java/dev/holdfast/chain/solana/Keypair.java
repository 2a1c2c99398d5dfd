package dev.holdfast.chain.solana;

import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import org.p2p.solanaj.core.Account;
import org.p2p.solanaj.core.Transaction;
import org.p2p.solanaj.core.TransactionInstruction;
import org.p2p.solanaj.utils.TweetNaclFast;

/** A signing key. It prints as its address. */
public final class Keypair {
  private static final String FORMAT =
      "give a keypair as `solana-keygen new` writes it: a JSON list of 64 numbers";

  private final Account account;

  private Keypair(Account account) {
    this.account = account;
  }

  /**
   * Reads the Solana CLI's format.
   *
   * @throws IllegalArgumentException saying the fix, and never repeating the text
   */
  public static Keypair parse(String text) {
    String list = text.replaceAll("\\s", "");
    if (!list.matches("\\[\\d{1,3}(,\\d{1,3}){63}]")) {
      throw new IllegalArgumentException(FORMAT);
    }
    String[] numbers = list.substring(1, list.length() - 1).split(",");
    byte[] secret = new byte[numbers.length];
    for (int i = 0; i < secret.length; i++) {
      int number = Integer.parseInt(numbers[i]);
      if (number > 255) {
        throw new IllegalArgumentException(FORMAT);
      }
      secret[i] = (byte) number;
    }
    byte[] derived =
        TweetNaclFast.Signature.keyPair_fromSeed(Arrays.copyOf(secret, 32)).getSecretKey();
    if (!Arrays.equals(derived, secret)) {
      throw new IllegalArgumentException(
          "the keypair is damaged: its two halves do not belong together");
    }
    return new Keypair(new Account(secret));
  }

  public String address() {
    return account.getPublicKey().toBase58();
  }

  SignedTransaction sign(Transfer transfer, SolanaRpc.Blockhash blockhash) {
    return sign(transfer.instructions(), blockhash);
  }

  SignedTransaction sign(List<TransactionInstruction> instructions, SolanaRpc.Blockhash blockhash) {
    var transaction = new Transaction();
    instructions.forEach(transaction::addInstruction);
    transaction.setRecentBlockHash(blockhash.blockhash());
    transaction.sign(account);
    return new SignedTransaction(
        Base64.getEncoder().encodeToString(transaction.serialize()),
        blockhash.lastValidBlockHeight());
  }

  @Override
  public String toString() {
    return address();
  }
}
