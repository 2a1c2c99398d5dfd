package dev.holdfast.chain.evm;

import java.math.BigInteger;
import java.security.SignatureException;
import java.util.Arrays;
import org.web3j.crypto.Keys;
import org.web3j.crypto.Sign;

/** Checks what {@code personal_sign} made (EIP-191). */
public final class EvmSignatures {
  private EvmSignatures() {}

  /** Takes 65 bytes with a recovery id of 0, 1, 27 or 28, since hardware wallets differ. */
  public static boolean isSignedBy(String address, byte[] message, byte[] signature) {
    if (signature.length != 65) {
      return false;
    }
    int id = signature[64] >= 27 ? signature[64] - 27 : signature[64];
    if (id != 0 && id != 1) {
      return false;
    }
    var parts =
        new Sign.SignatureData(
            (byte) (27 + id),
            Arrays.copyOfRange(signature, 0, 32),
            Arrays.copyOfRange(signature, 32, 64));
    try {
      BigInteger key = Sign.signedPrefixedMessageToKey(message, parts);
      return address.equalsIgnoreCase("0x" + Keys.getAddress(key));
    } catch (SignatureException | RuntimeException notOnTheCurve) {
      return false;
    }
  }
}
