package dev.holdfast.chain.evm;

import dev.holdfast.platform.config.Secret;
import java.math.BigInteger;
import java.security.SignatureException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.web3j.crypto.Credentials;
import org.web3j.crypto.Keys;
import org.web3j.crypto.RawTransaction;
import org.web3j.crypto.Sign;
import org.web3j.crypto.TransactionEncoder;
import org.web3j.crypto.WalletUtils;
import org.web3j.crypto.exception.CipherException;
import org.web3j.utils.Numeric;

/** A private key. It prints as its address. */
public final class EvmKey {
  private final Credentials credentials;

  private EvmKey(Credentials credentials) {
    this.credentials = credentials;
  }

  public static EvmKey parse(String text) {
    String digits = text.strip().replaceFirst("^0[xX]", "");
    if (!digits.matches("\\p{XDigit}{64}")
        || digits.matches("0+")
        || new BigInteger(digits, 16).compareTo(Sign.CURVE_PARAMS.getN()) >= 0) {
      throw new IllegalArgumentException("a private key is 64 hex digits, with or without 0x");
    }
    return new EvmKey(Credentials.create(digits));
  }

  /** Opens an encrypted keystore, as geth and {@code cast wallet} write them. */
  public static EvmKey decrypt(String keystore, Secret password) {
    try {
      return new EvmKey(WalletUtils.loadJsonCredentials(password.reveal(), keystore));
    } catch (CipherException e) {
      throw new IllegalArgumentException("the password does not open the keystore", e);
    } catch (Exception e) {
      throw new IllegalArgumentException("the file is not a keystore of version 3");
    }
  }

  public String address() {
    return EvmAddress.of(credentials.getAddress());
  }

  /** Signs a 32-byte hash as it is. Returns r, s and v in hex. */
  public String signHash(byte[] hash) {
    Sign.SignatureData signature = Sign.signMessage(hash, credentials.getEcKeyPair(), false);
    return "0x"
        + Stream.of(signature.getR(), signature.getS(), signature.getV())
            .map(HexFormat.of()::formatHex)
            .collect(Collectors.joining());
  }

  /** Who signed the hash. Empty for any signature that a contract would refuse, a high s too. */
  public static Optional<String> signerOf(byte[] hash, String signature) {
    if (!signature.matches("0x\\p{XDigit}{128}1[bcBC]")) {
      return Optional.empty();
    }
    byte[] bytes = Numeric.hexStringToByteArray(signature);
    byte[] s = Arrays.copyOfRange(bytes, 32, 64);
    if (new BigInteger(1, s).compareTo(Sign.CURVE_PARAMS.getN().shiftRight(1)) > 0) {
      return Optional.empty();
    }
    try {
      var parts = new Sign.SignatureData(bytes[64], Arrays.copyOf(bytes, 32), s);
      return Optional.of(EvmAddress.of(Keys.getAddress(Sign.signedMessageHashToKey(hash, parts))));
    } catch (SignatureException | RuntimeException notOnTheCurve) {
      return Optional.empty();
    }
  }

  Credentials credentials() {
    return credentials;
  }

  /** The signed transaction in hex. Its type follows from the fees. */
  String sign(long chainId, long nonce, EvmCall call, long gas, Fees fees) {
    BigInteger count = BigInteger.valueOf(nonce);
    BigInteger limit = BigInteger.valueOf(gas);
    BigInteger tip = fees.tip();
    RawTransaction raw =
        tip == null
            ? RawTransaction.createTransaction(
                count, fees.max(), limit, call.to(), call.value(), call.data())
            : RawTransaction.createTransaction(
                chainId, count, limit, call.to(), call.value(), call.data(), tip, fees.max());
    return Numeric.toHexString(TransactionEncoder.signMessage(raw, chainId, credentials));
  }

  @Override
  public String toString() {
    return address();
  }
}
