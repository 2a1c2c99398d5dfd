package dev.holdfast.testchain.solana;

import static dev.holdfast.testchain.solana.Instructions.data;
import static dev.holdfast.testchain.solana.Instructions.instruction;
import static dev.holdfast.testchain.solana.Instructions.readonly;
import static dev.holdfast.testchain.solana.Instructions.signer;
import static dev.holdfast.testchain.solana.Instructions.writable;

import java.util.List;
import org.p2p.solanaj.core.PublicKey;
import org.p2p.solanaj.core.TransactionInstruction;
import org.p2p.solanaj.programs.AssociatedTokenProgram;
import org.p2p.solanaj.programs.SystemProgram;
import org.p2p.solanaj.programs.TokenProgram;

/** A token of either token program, and the instructions that act on it. */
public record Mint(PublicKey address, PublicKey program, int decimals) {
  public static final PublicKey TOKEN = TokenProgram.PROGRAM_ID;
  public static final PublicKey TOKEN_2022 =
      new PublicKey("TokenzQdBNbLqP5VEhdkAS6EPFLC1PHnBqCXEpPxuEb");

  /** The owner's associated token account. */
  public PublicKey accountOf(PublicKey owner) {
    var seeds = List.of(owner.toByteArray(), program.toByteArray(), address.toByteArray());
    return PublicKey.findProgramAddress(seeds, AssociatedTokenProgram.PROGRAM_ID).getAddress();
  }

  /** Creates the owner's associated account unless it exists. */
  public TransactionInstruction open(PublicKey payer, PublicKey owner) {
    return instruction(
        AssociatedTokenProgram.PROGRAM_ID,
        data(1),
        signer(payer),
        writable(accountOf(owner)),
        readonly(owner),
        readonly(address),
        readonly(SystemProgram.PROGRAM_ID),
        readonly(program));
  }

  public TransactionInstruction close(PublicKey account, PublicKey owner) {
    return instruction(program, data(9), writable(account), writable(owner), signer(owner));
  }

  public TransactionInstruction freeze(PublicKey authority, PublicKey account) {
    return instruction(program, data(10), writable(account), readonly(address), signer(authority));
  }

  public TransactionInstruction mintTo(PublicKey authority, PublicKey account, long amount) {
    return instruction(
        program, data(7).putLong(amount), writable(address), writable(account), signer(authority));
  }

  /** The older instruction, which names neither the mint nor the recipient's wallet. */
  public TransactionInstruction transfer(PublicKey owner, PublicKey toAccount, long amount) {
    return transferFrom(owner, owner, toAccount, amount);
  }

  public TransactionInstruction approve(PublicKey owner, PublicKey delegate, long amount) {
    return instruction(
        program,
        data(4).putLong(amount),
        writable(accountOf(owner)),
        readonly(delegate),
        signer(owner));
  }

  /** A transfer out of the owner's account that only the delegate signs. */
  public TransactionInstruction transferFrom(
      PublicKey owner, PublicKey delegate, PublicKey toAccount, long amount) {
    return instruction(
        program,
        data(3).putLong(amount),
        writable(accountOf(owner)),
        writable(toAccount),
        signer(delegate));
  }

  public TransactionInstruction transferChecked(PublicKey owner, PublicKey toAccount, long amount) {
    return instruction(
        program,
        data(12).putLong(amount).put((byte) decimals),
        writable(accountOf(owner)),
        readonly(address),
        writable(toAccount),
        signer(owner));
  }

  TransactionInstruction initialize(PublicKey authority) {
    byte[] key = authority.toByteArray();
    return instruction(
        program, data(20, decimals).put(key).put((byte) 1).put(key), writable(address));
  }

  TransactionInstruction initializeTransferFee(int basisPoints) {
    var data = data(26, 0, 0, 0).putShort((short) basisPoints).putLong(Long.MAX_VALUE);
    return instruction(program, data, writable(address));
  }

  TransactionInstruction initializeAccount(PublicKey account, PublicKey owner) {
    return instruction(
        program, data(18).put(owner.toByteArray()), writable(account), readonly(address));
  }
}
