package dev.holdfast.chain.evm;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import org.web3j.crypto.Keys;

/** Addresses as text, always in the mixed-case form of EIP-55. */
public final class EvmAddress {
  /** The registry's name for the chain's own coin. */
  public static final String NATIVE = "0x" + "0".repeat(40);

  /** A checksum costs a hash, and most events name the same few addresses. */
  private static final LoadingCache<String, String> CHECKED =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumSize(1_000)
          .build(Keys::toChecksumAddress);

  private EvmAddress() {}

  /** Takes one case throughout, or mixed case if its checksum is right. */
  public static String parse(String text) {
    if (!text.matches("0[xX]\\p{XDigit}{40}")) {
      throw new IllegalArgumentException("write an address: 0x and 40 hex digits");
    }
    String digits = text.substring(2);
    String checked = of("0x" + digits);
    if (!digits.matches("[0-9a-f]+|[0-9A-F]+") && !checked.endsWith(digits)) {
      throw new IllegalArgumentException("the address fails its checksum; copy it again");
    }
    return checked;
  }

  static String of(String hex) {
    return CHECKED.get(hex);
  }
}
