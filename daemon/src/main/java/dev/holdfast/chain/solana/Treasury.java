package dev.holdfast.chain.solana;

import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The addresses that payments can arrive at. A token transfer need not name the wallet. */
record Treasury(SolanaRpc rpc, String wallet) {
  /**
   * An address to list.
   *
   * @param balance at {@code slot}; given only for token accounts other than the associated one
   */
  record Watched(String address, long slot, Optional<BigInteger> balance) {}

  Watched wallet(long slot) {
    return new Watched(wallet, slot, Optional.empty());
  }

  /** The associated account, which has a history even if it is closed now, and all that exist. */
  List<Watched> tokenAccounts(String token, long slot) {
    Mint mint = rpc.mint(token);
    String associated = mint.associatedAccount(wallet);
    SolanaRpc.Holdings holdings = rpc.finalHoldings(wallet, mint, slot);
    return Stream.concat(
            Stream.of(new Watched(associated, slot, Optional.empty())),
            holdings.accounts().stream()
                .filter(it -> !it.address().equals(associated))
                .map(
                    it ->
                        new Watched(
                            it.address(),
                            Math.max(slot, holdings.slot()),
                            Optional.of(it.balance()))))
        .toList();
  }
}
