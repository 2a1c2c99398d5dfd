package dev.holdfast.proof.receipt;

import dev.holdfast.chain.evm.EvmKey;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** A receipt in the shape that viem's {@code verifyTypedData} takes. */
public record SignedReceipt(
    String address,
    Domain domain,
    Map<String, List<Field>> types,
    String primaryType,
    Receipt message,
    String signature) {
  private static final String PRIMARY_TYPE = "Receipt";

  public record Field(String name, String type) {}

  public SignedReceipt {
    Stream.of(address, domain, types, primaryType, message, signature)
        .forEach(Objects::requireNonNull);
  }

  public static SignedReceipt sign(Receipt receipt, Domain domain, EvmKey key) {
    String signature = key.signHash(TypedData.hash(domain, receipt));
    return new SignedReceipt(
        key.address(), domain, TypedData.types(), PRIMARY_TYPE, receipt, signature);
  }

  /** Whether it is a receipt for this domain, signed by {@code address}, whoever that may be. */
  public boolean isAuthentic(Domain expected) {
    return domain.equals(expected)
        && types.equals(TypedData.types())
        && primaryType.equals(PRIMARY_TYPE)
        && EvmKey.signerOf(TypedData.hash(expected, message), signature)
            .filter(address::equals)
            .isPresent();
  }
}
