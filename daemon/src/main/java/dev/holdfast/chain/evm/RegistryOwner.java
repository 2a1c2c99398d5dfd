package dev.holdfast.chain.evm;

import static java.util.Objects.requireNonNull;

import dev.holdfast.contracts.PinRegistry;
import dev.holdfast.ledger.quote.Terms;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.web3j.protocol.core.RemoteCall;
import org.web3j.protocol.core.methods.response.TransactionReceipt;

/** What only a registry's owner may do. Each change is checked first, and sent when it is asked. */
public final class RegistryOwner {
  /** {@code send} returns the transaction's hash once it is mined. */
  public record Change(String description, Supplier<String> send) {}

  private final EvmWallet wallet;
  private final PinRegistry contract;
  private final Terms terms;

  public RegistryOwner(EvmWallet wallet, Terms terms) {
    this.wallet = wallet;
    this.terms = terms;
    this.contract = wallet.registry(requireNonNull(terms.registry()));
  }

  /** Amounts are in whole tokens. A price of zero stops accepting the token. */
  public Change price(Optional<String> name, BigDecimal price, Optional<BigDecimal> minimum) {
    requireOwner();
    Terms.Token token = token(name);
    if (price.signum() == 0) {
      return change(
          "stop accepting " + token.symbol(),
          contract.setToken(token.address(), BigInteger.ZERO, BigInteger.ZERO));
    }
    if (minimum.isEmpty() && token.price().signum() == 0) {
      throw new IllegalArgumentException("give --minimum for a token that is not accepted yet");
    }
    BigInteger units = EvmWallet.baseUnits("price", price, token.decimals());
    BigInteger least =
        minimum
            .map(it -> EvmWallet.baseUnits("minimum", it, token.decimals()))
            .orElse(token.minimum());
    if (units.max(least).bitLength() > 112) {
      throw new IllegalArgumentException("that is more than the contract can hold");
    }
    return change(
        "%s per GiB-day (was %s), at least %s"
            .formatted(token.format(units), token.format(token.price()), token.format(least)),
        contract.setToken(token.address(), units, least));
  }

  /** With no amount, all that has been earned. */
  public Change withdrawal(Optional<String> name, String to, Optional<BigDecimal> amount) {
    requireOwner();
    Terms.Token token = token(name);
    BigInteger earned = read(contract.earnings(token.address()));
    BigInteger units =
        amount.map(it -> EvmWallet.baseUnits("amount", it, token.decimals())).orElse(earned);
    if (units.signum() == 0 || units.compareTo(earned) > 0) {
      throw new IllegalStateException(
          "%s can be withdrawn; %s more is in escrow"
              .formatted(
                  token.format(earned), token.format(read(contract.escrowed(token.address())))));
    }
    return change(token.format(units) + " to " + to, contract.withdraw(token.address(), to, units));
  }

  public Change operator(String address) {
    requireOwner();
    return change(address + " in place of " + terms.operator(), contract.setOperator(address));
  }

  private Change change(String description, RemoteCall<TransactionReceipt> call) {
    return new Change(description, () -> wallet.send("the transaction", call));
  }

  private void requireOwner() {
    if (!Objects.equals(terms.chainId(), wallet.chainId())) {
      throw new IllegalArgumentException(
          "--rpc is on chain %d, and %s is chain %d"
              .formatted(wallet.chainId(), terms.name(), terms.chainId()));
    }
    String owner = EvmAddress.of(read(contract.owner()));
    if (!owner.equals(wallet.address())) {
      throw new IllegalArgumentException(
          "the registry's owner is %s, and this key is %s".formatted(owner, wallet.address()));
    }
  }

  /** A symbol is the token's own claim, so one that two tokens share names neither. */
  private Terms.Token token(Optional<String> name) {
    String wanted = name.map(String::strip).orElseGet(() -> read(contract.defaultToken()));
    String address = wanted.equalsIgnoreCase("native") ? EvmAddress.NATIVE : wanted;
    List<Terms.Token> listed =
        terms.tokens().stream()
            .filter(
                it ->
                    it.address().equalsIgnoreCase(address) || it.symbol().equalsIgnoreCase(address))
            .toList();
    if (listed.size() == 1) {
      return listed.getFirst();
    }
    if (!address.startsWith("0x")) {
      throw new IllegalArgumentException(
          "--token: give an address, or one of "
              + terms.tokens().stream().map(Terms.Token::symbol).toList());
    }
    String token = EvmAddress.parse(address);
    int decimals = new Registry(wallet.node(), contract.getContractAddress()).decimals(token);
    return new Terms.Token(
        token, token, decimals, token.equals(EvmAddress.NATIVE), BigInteger.ZERO, BigInteger.ZERO);
  }

  private <T> T read(RemoteCall<T> call) {
    return Web3jBridge.run("no PinRegistry answers at " + terms.registry(), call);
  }
}
