package dev.holdfast.chain.evm;

import dev.holdfast.chain.rpc.RpcError;
import dev.holdfast.contracts.IERC20Metadata;
import dev.holdfast.contracts.PinRegistry;
import dev.holdfast.ledger.quote.Terms;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.text.Printable;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import org.web3j.protocol.core.DefaultBlockParameterNumber;
import org.web3j.protocol.core.RemoteCall;

/** Reads a deployed {@code PinRegistry}, and encodes the operator's calls to it. */
record Registry(EvmNode node, String address) {
  private static final long GAS_PER_REJECTION = 300_000;

  /** The block must be recent: ordinary nodes keep no older state. */
  HistoryDigest historyAt(long block) {
    var history = read(contractAt(block).history());
    return new HistoryDigest(
        history.component1().longValue(), HexFormat.of().formatHex(history.component2()));
  }

  List<String> listedAt(long block) {
    return read(contractAt(block).tokens());
  }

  String operator() {
    return EvmAddress.of(read(contract().operator()));
  }

  String operatorAt(Instant time) {
    return EvmAddress.of(read(contract().operatorAt(BigInteger.valueOf(time.getEpochSecond()))));
  }

  /** Zero if no payment for the CID has been accepted here. */
  BigInteger acceptedSize(Cid cid) {
    return read(contract().content(cid.toString())).component1();
  }

  long acceptanceWindow() {
    return read(contract().acceptanceWindow()).longValueExact();
  }

  PinRegistry.Payment payment(BigInteger id) {
    return read(contract().payment(id));
  }

  /** The listed tokens, the default one first. */
  List<Terms.Token> tokens(String coinSymbol) {
    String first = read(contract().defaultToken());
    return read(contract().tokens()).stream()
        .sorted(Comparator.comparing(token -> !token.equalsIgnoreCase(first)))
        .map(token -> token(EvmAddress.of(token), coinSymbol))
        .toList();
  }

  private Terms.Token token(String token, String coinSymbol) {
    var terms = read(contract().tokenTerms(token));
    boolean coin = token.equals(EvmAddress.NATIVE);
    return new Terms.Token(
        token,
        coin ? coinSymbol : symbol(token),
        decimals(token),
        coin,
        terms.component1(),
        terms.component2().max(BigInteger.ONE));
  }

  int decimals(String token) {
    return token.equals(EvmAddress.NATIVE)
        ? 18
        : Web3jBridge.run("no ERC-20 token answers at " + token, erc20(token).decimals())
            .intValueExact();
  }

  /** The symbol is optional in ERC-20, and some old tokens give it in another type. */
  private String symbol(String token) {
    try {
      return Printable.of(erc20(token).symbol().send(), 32);
    } catch (Exception e) {
      if (e instanceof Outage outage && !(e instanceof RpcError)) {
        throw outage;
      }
      return token.substring(0, 8);
    }
  }

  EvmCall accept(List<PinRegistry.Acceptance> items) {
    return new EvmCall(address, contract().accept(items).encodeFunctionCall());
  }

  EvmCall reject(List<PinRegistry.Rejection> items) {
    // A recipient can behave while gas is estimated, and burn its whole allowance when mined.
    return new EvmCall(
        address,
        contract().reject(items).encodeFunctionCall(),
        BigInteger.ZERO,
        GAS_PER_REJECTION * items.size());
  }

  private <T> T read(RemoteCall<T> call) {
    return Web3jBridge.run("no PinRegistry answers at " + address, call);
  }

  private PinRegistry contract() {
    return Web3jBridge.reader(node, PinRegistry::load, address);
  }

  private PinRegistry contractAt(long block) {
    PinRegistry contract = contract();
    contract.setDefaultBlockParameter(new DefaultBlockParameterNumber(block));
    return contract;
  }

  private IERC20Metadata erc20(String token) {
    return Web3jBridge.reader(node, IERC20Metadata::load, token);
  }
}
