package dev.holdfast.chain.solana;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.chain.rpc.JsonRpc;
import dev.holdfast.chain.rpc.RpcError;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.text.Printable;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.Base64;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The calls that we make to a node. History is read only at {@code finalized} commitment. */
final class SolanaRpc {
  private static final Map<String, Object> FINALIZED = Map.of("commitment", "finalized");
  private static final Map<String, Object> CONFIRMED = Map.of("commitment", "confirmed");

  /** The newest final block. One call gives both numbers, so they are of the same block. */
  record Tip(long absoluteSlot, long blockHeight) {}

  record Listed(String signature, long slot, @Nullable Long blockTime, @Nullable Object err) {}

  record Blockhash(String blockhash, long lastValidBlockHeight) {}

  record Status(@Nullable Object err, @Nullable String confirmationStatus) {
    boolean isFinal() {
      return "finalized".equals(confirmationStatus);
    }

    boolean isConfirmed() {
      return isFinal() || "confirmed".equals(confirmationStatus);
    }
  }

  record TokenAccount(String address, BigInteger balance, boolean frozen) {}

  /** An owner's accounts for one token, as they were at {@code slot}. */
  record Holdings(long slot, List<TokenAccount> accounts) {
    /** The fullest account that can send. */
    Optional<TokenAccount> source() {
      return accounts.stream()
          .filter(it -> !it.frozen())
          .max(Comparator.comparing(TokenAccount::balance));
    }

    /** The associated account if it can receive, or else any that can. */
    Optional<TokenAccount> destination(String associated) {
      return accounts.stream()
          .filter(it -> !it.frozen())
          .max(Comparator.comparing(it -> it.address().equals(associated)));
    }
  }

  private record Context(long slot) {}

  private record Account(String owner, List<String> data) {
    byte[] bytes() {
      return Base64.getDecoder().decode(data.getFirst());
    }
  }

  private record KeyedAccount(String pubkey, Account account) {}

  private record Simulation(@Nullable Object err, @Nullable List<String> logs) {}

  private record AccountReply(@Nullable Account value) {}

  private record AccountsReply(Context context, List<KeyedAccount> value) {}

  private record BalanceReply(long value) {}

  private record BlockhashReply(Blockhash value) {}

  private record StatusReply(Context context, List<@Nullable Status> value) {}

  private record SimulationReply(Simulation value) {}

  private final JsonRpc rpc;
  private final Map<String, Mint> mints = new ConcurrentHashMap<>();

  SolanaRpc(JsonRpc rpc) {
    this.rpc = rpc;
  }

  void rotate() {
    rpc.rotate();
  }

  String genesisHash() {
    return rpc.call("getGenesisHash", String.class);
  }

  Tip tip() {
    return rpc.call("getEpochInfo", Tip.class, FINALIZED);
  }

  long lamports(String address) {
    return rpc.call("getBalance", BalanceReply.class, address, CONFIRMED).value();
  }

  long firstAvailableSlot() {
    return rpc.call("getFirstAvailableBlock", Long.class);
  }

  /** Empty if the node has no time for the slot, which it says with null or an error. */
  Optional<Instant> blockTime(long slot) {
    try {
      return rpc.find("getBlockTime", Long.class, slot).map(Instant::ofEpochSecond);
    } catch (RpcError unavailable) {
      return Optional.empty();
    }
  }

  /** Never our own clock: the period must not depend on who computes it, or when. */
  Instant timeOf(LandedTransaction transaction, @Nullable Long listedTime) {
    return transaction
        .time()
        .or(() -> Optional.ofNullable(listedTime).map(Instant::ofEpochSecond))
        .or(() -> blockTime(transaction.slot()))
        .orElseThrow(() -> new Outage("the node has no time for slot " + transaction.slot()));
  }

  /** Newest first, from a node that has finalized {@code minSlot}. */
  List<Listed> signatures(String address, @Nullable String before, int limit, long minSlot) {
    var options = new HashMap<>(FINALIZED);
    options.put("limit", limit);
    options.put("minContextSlot", minSlot);
    if (before != null) {
      options.put("before", before);
    }
    return List.of(rpc.call("getSignaturesForAddress", Listed[].class, address, options));
  }

  Optional<LandedTransaction> transaction(String signature) {
    var options =
        Map.of("commitment", "finalized", "encoding", "json", "maxSupportedTransactionVersion", 1);
    return rpc.find("getTransaction", TransactionReply.class, signature, options)
        .map(reply -> reply.check(signature));
  }

  /** A mint's program and decimals never change, so each is asked for once. */
  Mint mint(String address) {
    Mint known = mints.get(address);
    if (known != null) {
      return known;
    }
    var options = Map.of("commitment", "confirmed", "encoding", "base64");
    Account account = rpc.call("getAccountInfo", AccountReply.class, address, options).value();
    if (account == null || !Mint.PROGRAMS.contains(account.owner()) || !isMint(account.bytes())) {
      throw new Outage(address + " is not a token mint on this cluster; correct it under tokens");
    }
    var mint = new Mint(address, account.owner(), Byte.toUnsignedInt(account.bytes()[44]));
    mints.put(address, mint);
    return mint;
  }

  Holdings finalHoldings(String owner, Mint mint, long minSlot) {
    return holdings(
        owner,
        mint,
        Map.of("commitment", "finalized", "encoding", "base64", "minContextSlot", minSlot));
  }

  Holdings holdings(String owner, Mint mint) {
    return holdings(owner, mint, Map.of("commitment", "confirmed", "encoding", "base64"));
  }

  Blockhash blockhash() {
    return rpc.call("getLatestBlockhash", BlockhashReply.class, CONFIRMED).value();
  }

  /** Why the transaction would fail, if it would. The node never sees its signature. */
  Optional<String> rehearse(SignedTransaction transaction) {
    var options =
        Map.of("commitment", "confirmed", "encoding", "base64", "replaceRecentBlockhash", true);
    var result =
        rpc.call("simulateTransaction", SimulationReply.class, transaction.unsigned(), options)
            .value();
    return Optional.ofNullable(result.err())
        .map(err -> explain(err, requireNonNullElse(result.logs(), List.of())));
  }

  /** Offers a transaction. Only {@link #status} tells what became of it. */
  void send(SignedTransaction transaction) {
    rpc.call(
        "sendTransaction",
        String.class,
        transaction.base64(),
        Map.of("encoding", "base64", "skipPreflight", true));
  }

  /** Empty if a node that has reached {@code minSlot} does not know the signature. */
  Optional<Status> status(String signature, long minSlot) {
    var reply =
        rpc.call(
            "getSignatureStatuses",
            StatusReply.class,
            List.of(signature),
            Map.of("searchTransactionHistory", true));
    if (reply.context().slot() < minSlot) {
      throw new Outage("the node is behind, so it cannot tell whether " + signature + " landed");
    }
    return Optional.ofNullable(reply.value().getFirst());
  }

  private Holdings holdings(String owner, Mint mint, Map<String, ?> options) {
    var reply =
        rpc.call(
            "getTokenAccountsByOwner",
            AccountsReply.class,
            owner,
            Map.of("mint", mint.address()),
            options);
    return new Holdings(
        reply.context().slot(), reply.value().stream().map(SolanaRpc::tokenAccount).toList());
  }

  private static TokenAccount tokenAccount(KeyedAccount keyed) {
    var data = ByteBuffer.wrap(keyed.account().bytes()).order(ByteOrder.LITTLE_ENDIAN);
    var balance = new BigInteger(Long.toUnsignedString(data.getLong(64)));
    return new TokenAccount(keyed.pubkey(), balance, data.get(108) == 2);
  }

  /** Token-2022 pads a mint with extensions to a token account's length, and marks it there. */
  private static boolean isMint(byte[] data) {
    return data.length == 82 || (data.length > 165 && data[165] == 1);
  }

  private static String explain(Object err, List<String> logs) {
    String error = Printable.of(err.toString(), 200);
    if (error.matches("AccountNotFound|InsufficientFundsForFee")) {
      return "the sender has too little SOL for the network fee";
    }
    if (error.contains("InsufficientFundsForRent")) {
      return "it would leave the %s with less SOL than an account needs for rent"
          .formatted(error.contains("index=0") ? "sender" : "recipient");
    }
    return logs.stream().anyMatch(line -> line.matches("(?i).*insufficient (lamports|funds).*"))
        ? "the sender's balance is too low"
        : "the chain refuses it with " + error;
  }
}
