package dev.holdfast.chain.evm;

import java.math.BigInteger;

/**
 * What a transaction does. An empty {@code to} creates a contract.
 *
 * @param leastGas the gas limit to give even if the node estimates less
 */
record EvmCall(String to, String data, BigInteger value, long leastGas) {
  EvmCall(String to, String data) {
    this(to, data, BigInteger.ZERO, 0);
  }
}
