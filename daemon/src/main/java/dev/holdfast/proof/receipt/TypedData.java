package dev.holdfast.proof.receipt;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.bouncycastle.jcajce.provider.digest.Keccak;

/** The EIP-712 types of a receipt, and its hash under them. */
final class TypedData {
  private static final String DOMAIN =
      "EIP712Domain(string name,string version,uint256 chainId,address verifyingContract)";
  private static final String GRANT = "Grant(string chain,string id,uint64 time,uint64 duration)";
  private static final String RECEIPT =
      "Receipt(string cid,string state,uint64 size,uint64 paidUntil,Grant[] grants,"
          + "uint32 replicas,uint64 replicasCheckedAt,bytes32 archiveDigest,"
          + "uint64 archiveCheckedAt,uint64 issuedAt,string nonce)";

  private TypedData() {}

  static Map<String, List<SignedReceipt.Field>> types() {
    var types = new LinkedHashMap<String, List<SignedReceipt.Field>>();
    for (String type : List.of(DOMAIN, RECEIPT, GRANT)) {
      String[] words = type.split("[(), ]", -1);
      var fields = new ArrayList<SignedReceipt.Field>();
      for (int i = 1; i + 1 < words.length; i += 2) {
        fields.add(new SignedReceipt.Field(words[i + 1], words[i]));
      }
      types.put(words[0], fields);
    }
    return types;
  }

  static byte[] hash(Domain domain, Receipt receipt) {
    return keccak(
        new byte[] {0x19, 0x01},
        keccak(
            text(DOMAIN),
            text(domain.name()),
            text(domain.version()),
            number(domain.chainId()),
            hex(domain.verifyingContract())),
        keccak(
            text(RECEIPT + GRANT),
            text(receipt.cid()),
            text(receipt.state()),
            number(receipt.size()),
            number(receipt.paidUntil()),
            keccak(receipt.grants().stream().map(TypedData::grant).toArray(byte[][]::new)),
            number(receipt.replicas()),
            number(receipt.replicasCheckedAt()),
            hex(receipt.archiveDigest()),
            number(receipt.archiveCheckedAt()),
            number(receipt.issuedAt()),
            text(receipt.nonce())));
  }

  private static byte[] grant(Receipt.Grant grant) {
    return keccak(
        text(GRANT),
        text(grant.chain()),
        text(grant.id()),
        number(grant.time()),
        number(grant.duration()));
  }

  private static byte[] text(String text) {
    return keccak(text.getBytes(UTF_8));
  }

  private static byte[] number(long number) {
    return ByteBuffer.allocate(32).putLong(24, number).array();
  }

  private static byte[] hex(String hex) {
    String digits = hex.replaceFirst("^0x", "");
    return HexFormat.of().parseHex("0".repeat(64 - digits.length()) + digits);
  }

  private static byte[] keccak(byte[]... parts) {
    var digest = new Keccak.Digest256();
    Stream.of(parts).forEach(digest::update);
    return digest.digest();
  }
}
