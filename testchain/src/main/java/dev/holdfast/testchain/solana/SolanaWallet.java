package dev.holdfast.testchain.solana;

import static dev.holdfast.testchain.solana.Instructions.data;
import static dev.holdfast.testchain.solana.Instructions.instruction;
import static dev.holdfast.testchain.solana.Instructions.readonly;
import static dev.holdfast.testchain.solana.Instructions.signer;
import static dev.holdfast.testchain.solana.Instructions.writable;
import static dev.holdfast.testchain.solana.Instructions.written;
import static java.nio.file.attribute.PosixFilePermission.OWNER_READ;
import static java.nio.file.attribute.PosixFilePermission.OWNER_WRITE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.p2p.solanaj.core.Account;
import org.p2p.solanaj.core.PublicKey;
import org.p2p.solanaj.core.TransactionInstruction;
import org.p2p.solanaj.programs.SystemProgram;

/** A keypair that sends transactions. Each method returns once its transaction is confirmed. */
public final class SolanaWallet {
  private static final PublicKey LOOKUP_TABLES =
      new PublicKey("AddressLookupTab1e1111111111111111111111111");

  private final SolanaClient client;
  private final Account key;

  public SolanaWallet(SolanaClient client, Account key) {
    this.client = client;
    this.key = key;
  }

  /** A new wallet that holds {@code lamports} from the faucet. */
  public static SolanaWallet funded(SolanaClient client, long lamports) {
    var wallet = new SolanaWallet(client, new Account());
    client.airdrop(wallet.address(), lamports);
    return wallet;
  }

  public PublicKey address() {
    return key.getPublicKey();
  }

  public long balance() {
    return client.balance(address());
  }

  public long balance(Mint mint) {
    return client.balance(address(), mint);
  }

  /** Writes the keypair as the Solana CLI does. */
  public Path save(Path file) {
    byte[] secret = key.getSecretKey();
    var numbers = IntStream.range(0, secret.length).mapToObj(i -> secret[i] & 0xff).toList();
    try {
      Files.writeString(file, numbers.toString().replace(" ", ""));
      return Files.setPosixFilePermissions(file, Set.of(OWNER_READ, OWNER_WRITE));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public TransactionInstruction transfer(PublicKey to, long lamports) {
    return SystemProgram.transfer(address(), to, lamports);
  }

  public String send(TransactionInstruction... instructions) {
    return send(Format.LEGACY, instructions);
  }

  public String send(Format format, TransactionInstruction... instructions) {
    return land(new Draft(format, List.of(key), List.of(instructions)), true);
  }

  /** Pays the fee for a transaction that {@code other} signs too. */
  public String sponsor(SolanaWallet other, TransactionInstruction... instructions) {
    return land(new Draft(Format.LEGACY, List.of(key, other.key), List.of(instructions)), true);
  }

  /** Skips the preflight check, so that a transaction that fails still lands. */
  public String sendUnchecked(TransactionInstruction... instructions) {
    return land(new Draft(Format.LEGACY, List.of(key), List.of(instructions)), false);
  }

  /** Sends one transaction for each list, in order, and waits only for the last. */
  public List<String> sendAll(List<List<TransactionInstruction>> transactions) {
    var signatures = new ArrayList<String>();
    for (var instructions : transactions) {
      var draft = new Draft(Format.LEGACY, List.of(key), instructions);
      signatures.add(client.submit(draft.sign(client.blockhash()), false));
    }
    client.awaitConfirmed(signatures.getLast());
    return signatures;
  }

  /** Creates a lookup table of {@code addresses}, and waits until it can be used. */
  public Format lookupTable(PublicKey... addresses) {
    client.awaitFinality();
    long slot = client.finalizedSlot();
    var seeds = List.of(address().toByteArray(), written(data().putLong(slot)));
    var table = PublicKey.findProgramAddress(seeds, LOOKUP_TABLES);
    var extend = data().putInt(2).putLong(addresses.length);
    List.of(addresses).forEach(address -> extend.put(address.toByteArray()));
    var create = data().putInt(0).putLong(slot).put((byte) table.getNonce());
    for (var step : List.of(create, extend)) {
      var system = readonly(SystemProgram.PROGRAM_ID);
      send(
          instruction(
              LOOKUP_TABLES,
              step,
              writable(table.getAddress()),
              signer(address()),
              signer(address()),
              system));
    }
    client.awaitFinality();
    return new Format.V0(table.getAddress(), List.of(addresses));
  }

  /** Creates a token with this wallet as its authority, and gives the wallet {@code supply}. */
  public Mint createMint(Account address, PublicKey program, int decimals, long supply) {
    var mint = new Mint(address.getPublicKey(), program, decimals);
    create(address, program, 82, issue(mint, supply));
    return mint;
  }

  /** Creates a Token-2022 token that withholds a part of every transfer. */
  public Mint createMintWithFee(int basisPoints, long supply) {
    var address = new Account();
    var mint = new Mint(address.getPublicKey(), Mint.TOKEN_2022, 6);
    var instructions = new ArrayList<>(issue(mint, supply));
    instructions.addFirst(mint.initializeTransferFee(basisPoints));
    create(address, mint.program(), 278, instructions);
    return mint;
  }

  /** Creates a token account for {@code owner} that is not the associated one. */
  public PublicKey createTokenAccount(Mint mint, PublicKey owner) {
    var account = new Account();
    create(
        account,
        mint.program(),
        165,
        List.of(mint.initializeAccount(account.getPublicKey(), owner)));
    return account.getPublicKey();
  }

  private List<TransactionInstruction> issue(Mint mint, long supply) {
    return List.of(
        mint.initialize(address()),
        mint.open(address(), address()),
        mint.mintTo(address(), mint.accountOf(address()), supply));
  }

  private void create(
      Account account, PublicKey program, int bytes, List<TransactionInstruction> initialize) {
    long rent = client.rentExemption(bytes);
    var instructions = new ArrayList<>(initialize);
    instructions.addFirst(
        SystemProgram.createAccount(address(), account.getPublicKey(), rent, bytes, program));
    land(new Draft(Format.LEGACY, List.of(key, account), instructions), true);
  }

  private String land(Draft draft, boolean preflight) {
    return client.awaitConfirmed(client.submit(draft.sign(client.blockhash()), preflight));
  }
}
