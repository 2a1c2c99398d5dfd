package dev.holdfast.ledger.balance;

import com.fasterxml.jackson.annotation.JsonValue;

/** An EVM or Solana address, spelled as the followers store the wallet of a deposit. */
public record Wallet(@JsonValue String address) {
  public boolean isEvm() {
    return address.startsWith("0x");
  }

  @Override
  public String toString() {
    return address;
  }
}
