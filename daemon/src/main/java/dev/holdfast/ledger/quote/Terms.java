package dev.holdfast.ledger.quote;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.holdfast.ledger.fold.ByteSeconds;
import dev.holdfast.ledger.fold.Price;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a payer needs to know about a chain. It is public, so it holds no private RPC URL. Fields
 * that a type of chain does not have are null.
 *
 * @param rpc an endpoint that the operator offers to wallets
 * @param acceptanceWindow seconds after which a payer can take an escrowed payment back
 * @param tokens what is accepted, the default token first
 * @param prices every price so far, where the chain itself does not record what a payment bought
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Terms(
    String name,
    String type,
    @Nullable String rpc,
    @Nullable String explorer,
    @Nullable Long chainId,
    @Nullable String registry,
    @Nullable Long startBlock,
    @Nullable String operator,
    @Nullable Long acceptanceWindow,
    @Nullable Integer confirmations,
    @Nullable String treasury,
    List<Token> tokens,
    @Nullable List<DatedPrice> prices) {
  /**
   * A token's price and least payment from this time on, or null where it stopped being accepted.
   */
  public record DatedPrice(
      String token, Instant from, @Nullable BigInteger price, @Nullable BigInteger minimum) {}

  /**
   * An accepted token, or the chain's own coin.
   *
   * @param price base units per GiB-day
   * @param minimum the least payment, in base units
   */
  public record Token(
      String address,
      String symbol,
      int decimals,
      @JsonProperty("native") boolean isNative,
      BigInteger price,
      BigInteger minimum) {

    /** The least payment that buys the credit. */
    public BigInteger amountFor(ByteSeconds credit) {
      return new Price(price).amountFor(credit).max(minimum);
    }

    /** An amount of base units in whole tokens, with the symbol. */
    public String format(BigInteger amount) {
      return new BigDecimal(amount, decimals).stripTrailingZeros().toPlainString() + " " + symbol;
    }
  }
}
