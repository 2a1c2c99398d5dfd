package dev.holdfast.chain.evm;

import static dev.holdfast.platform.checkup.Checklist.failure;
import static dev.holdfast.platform.checkup.Checklist.warning;

import dev.holdfast.chain.rpc.HttpRpc;
import dev.holdfast.chain.rpc.RpcError;
import dev.holdfast.chain.rpc.RpcTimeout;
import dev.holdfast.chain.rpc.RpcUrl;
import dev.holdfast.contracts.CertificateRegistry;
import dev.holdfast.ledger.journal.SourceState;
import dev.holdfast.platform.checkup.Checklist;
import dev.holdfast.platform.checkup.ClockCheck;
import dev.holdfast.platform.text.Units;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;

/** Checks one provider of an EVM chain, and the contracts as it shows them. It sends nothing. */
public final class EvmCheckup {
  /** An allowance for one small batch, not a measurement. */
  private static final BigInteger GAS_PER_BATCH = BigInteger.valueOf(300_000);

  private static final int FEW_BATCHES = 20;
  private static final int SMALL_LOG_RANGE = 100;
  private static final String RETRY = "Run this again, or use another provider.";

  private final EvmContract contract;
  private final EvmSettings settings;
  private final EvmNode node;
  private final Registry registry;
  private final Clock clock;

  public EvmCheckup(EvmContract contract, RpcUrl provider, Clock clock) {
    this.contract = contract;
    this.settings = contract.settings();
    this.node = new EvmNode(new HttpRpc(provider, Duration.ofSeconds(20)));
    this.registry = new Registry(node, contract.address());
    this.clock = clock;
  }

  /** {@code retired} gives the registry's state if it is retired. It may wait for the database. */
  public void run(
      Checklist list,
      Duration fetchDeadline,
      Optional<String> certificates,
      Supplier<Optional<SourceState>> retired) {
    if (!list.check("chain id", "Correct this URL, or its key, under rpc.", this::chainId)) {
      return;
    }
    new ClockCheck(clock).againstChain(list, () -> node.head().time());
    list.check("finality", RETRY, this::finality);
    String deploy = "Set registry to the address that `holdfast contracts deploy` printed.";
    if (list.check("contract", deploy, this::contract)) {
      list.check("logs", "Use a provider that serves eth_getLogs back to start_block.", this::logs);
      retired
          .get()
          .ifPresentOrElse(
              state -> list.check("retirement", RETRY, () -> retirement(state)),
              () -> {
                list.check("window", RETRY, () -> window(fetchDeadline));
                list.check("operator", RETRY, this::operator);
              });
    }
    contract
        .signer()
        .filter(_ -> retired.get().isEmpty() || certificates.isPresent())
        .ifPresent(signer -> list.check("gas", RETRY, () -> gas(signer)));
    certificates.ifPresent(
        address ->
            list.check(
                "certificates",
                "Set the contract under certificates.chains to the address that `holdfast contracts deploy-certificates` printed.",
                () -> certificates(address)));
  }

  private String chainId() {
    long actual = node.chainId();
    if (actual != settings.chainId()) {
      throw failure(
          "%s is on chain %d, not %d".formatted(node.rpc(), actual, settings.chainId()),
          "Correct chain_id, or use a provider of that chain.");
    }
    return node.rpc() + " is on chain " + actual;
  }

  private String finality() {
    return new Heads(settings, node, clock)
        .finalBlock()
        .map(block -> "block " + block.number() + " is final")
        .orElseThrow(
            () ->
                failure(
                    "the node knows no finalized block, so nothing would be settled or deleted",
                    "Use another provider, or set finality to a number of blocks."));
  }

  private String contract() {
    requireCode(contract.address());
    long events = registry.historyAt(node.head().number()).sequence();
    return "a PinRegistry with " + events + " events";
  }

  private void requireCode(String address) {
    if (node.rpc().call("eth_getCode", String.class, address, "latest").equals("0x")) {
      throw new IllegalStateException("there is no contract at " + address);
    }
  }

  /** From start_block, where a pruned node fails. */
  private String logs() {
    long head = node.head().number();
    long from = contract.startBlock();
    String startBlock = "Set start_block to the block in which the registry was deployed.";
    if (from > head) {
      throw failure("start_block is past the newest block, " + head, startBlock);
    }
    long wanted = Math.min(settings.maxLogRange(), head - from + 1);
    for (long blocks = wanted; ; blocks /= 2) {
      long first;
      try {
        first = firstEvent(from, blocks);
      } catch (RpcError | RpcTimeout refusal) {
        if (blocks == 1) {
          throw refusal;
        }
        continue;
      }
      boolean sawAll = from + blocks > head;
      if (first > 1 || (first == 0 && sawAll && registry.historyAt(head).sequence() > 0)) {
        throw failure("the logs from start_block on lack the registry's first event", startBlock);
      }
      if (blocks < wanted && blocks < SMALL_LOG_RANGE) {
        throw warning(
            "the provider serves only about " + blocks + " blocks in one eth_getLogs",
            "Catching up will be slow. Use a plan or a provider with a wider range.");
      }
      return blocks < wanted
          ? "about " + blocks + " blocks in one eth_getLogs; the daemon keeps to that"
          : blocks + " blocks in one eth_getLogs, the most that was asked for";
    }
  }

  /** The lowest sequence number in these blocks, or 0 if they hold no event. */
  private long firstEvent(long from, long blocks) {
    return node.logs(contract.address(), RegistryLog.TOPICS, from, from + blocks - 1).stream()
        .flatMap(log -> RegistryLog.from(log, contract.address()).stream())
        .mapToLong(RegistryLog::sequence)
        .min()
        .orElse(0);
  }

  private String retirement(SourceState state) {
    Optional<String> movement = Retirement.movement(registry, state);
    if (movement.isPresent()) {
      throw failure(
          "it was retired, but " + movement.get(),
          "Restart the daemons, which then follow it again without waiting for their daily check.");
    }
    return "retired at block " + state.retiredBlock() + ", and it has not moved since";
  }

  private String window(Duration fetchDeadline) {
    Duration window = Duration.ofSeconds(registry.acceptanceWindow());
    String details = "payments can be taken back after " + Units.duration(window);
    if (window.compareTo(fetchDeadline) <= 0) {
      throw warning(
          details + ", which is before a slow fetch ends",
          "Set policy.fetch_deadline well below that, or deploy a registry with a longer --window.");
    }
    return details;
  }

  private String operator() {
    String operator = registry.operator();
    String ours =
        contract
            .signer()
            .orElseThrow(
                () ->
                    warning(
                        "there is no key, so this daemon settles nothing and signs no receipt",
                        "Set operator_key_file to the key of " + operator + "."));
    if (!ours.equalsIgnoreCase(operator)) {
      throw failure(
          "the registry's operator is %s, and the key is that of %s".formatted(operator, ours),
          "Use the operator's key, or have the owner call setOperator(" + ours + ").");
    }
    return ours + " is the registry's operator";
  }

  private String gas(String address) {
    EvmSettings.Sending sending = settings.sending();
    BigInteger balance = node.balance(address);
    BigInteger price = node.marketFees(sending.legacy()).max().max(BigInteger.ONE);
    BigInteger batch = price.min(sending.feeCap()).max(BigInteger.ONE).multiply(GAS_PER_BATCH);
    BigInteger enough = batch.multiply(BigInteger.valueOf(FEW_BATCHES));
    String details = address + " holds " + coins(balance);
    String fund = "Send at least " + coins(enough) + " to " + address + ".";
    if (balance.compareTo(batch) < 0) {
      throw failure(details + ", too little to settle a payment", fund);
    }
    if (balance.compareTo(enough) < 0) {
      throw warning(details + ", enough for only a few settlements", fund);
    }
    if (price.compareTo(sending.feeCap()) > 0) {
      throw warning(
          "gas may cost " + price + " wei now, more than max_fee_per_gas allows",
          "Raise max_fee_per_gas, or settlement may wait for fees to fall.");
    }
    return details;
  }

  private String coins(BigInteger wei) {
    return new BigDecimal(wei, 18).round(new MathContext(4)).stripTrailingZeros().toPlainString()
        + " "
        + settings.coinSymbol();
  }

  private String certificates(String address) {
    requireCode(address);
    Optional<String> ours = contract.signer();
    if (ours.isPresent() && isRefusedAsIssuer(address, ours.get())) {
      throw warning(
          ours.get() + " is not an issuer of " + address + ", so it cannot anchor certificates",
          "Have the contract's owner call setIssuer(" + ours.get() + ", true).");
    }
    return "there is a contract at " + address;
  }

  /** The plainest contracts have no list of issuers, and revert when asked. */
  private boolean isRefusedAsIssuer(String address, String issuer) {
    var binding = Web3jBridge.reader(node, CertificateRegistry::load, address);
    try {
      return !Web3jBridge.run(
          "no certificate contract answers at " + address, binding.isIssuer(issuer));
    } catch (RpcError reverted) {
      return false;
    }
  }
}
