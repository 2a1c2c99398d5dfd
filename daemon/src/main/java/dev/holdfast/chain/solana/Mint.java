package dev.holdfast.chain.solana;

import java.util.Set;
import java.util.stream.Stream;
import org.p2p.solanaj.core.PublicKey;
import org.p2p.solanaj.programs.AssociatedTokenProgram;
import org.p2p.solanaj.utils.Base58;

/** A token of the SPL Token or the Token-2022 program. */
record Mint(String address, String program, int decimals) {
  static final Set<String> PROGRAMS =
      Set.of(
          "TokenkegQfeZyiNwAJbNbGKPFXCWuBvf9Ss623VQ5DA",
          "TokenzQdBNbLqP5VEhdkAS6EPFLC1PHnBqCXEpPxuEb");

  /** The account that wallets use for this owner, whether or not it exists yet. */
  String associatedAccount(String owner) {
    var seeds = Stream.of(owner, program, address).map(Base58::decode).toList();
    return PublicKey.findProgramAddress(seeds, AssociatedTokenProgram.PROGRAM_ID)
        .getAddress()
        .toBase58();
  }
}
