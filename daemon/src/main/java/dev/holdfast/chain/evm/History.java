package dev.holdfast.chain.evm;

import java.io.ByteArrayOutputStream;
import java.util.HexFormat;
import java.util.List;
import org.web3j.crypto.Hash;

/** The registry's count of events and its running digest over them, in hex. */
record History(long sequence, String digest) {
  static final History EMPTY = new History(0, "00".repeat(24));

  /** The history after one more log, computed as the contract does. */
  History after(List<String> topics, String data) {
    var input = new ByteArrayOutputStream();
    input.writeBytes(HexFormat.of().parseHex(digest));
    topics.forEach(topic -> input.writeBytes(HexFormat.of().parseHex(topic, 2, topic.length())));
    input.writeBytes(HexFormat.of().parseHex(data, 2, data.length()));
    return new History(
        sequence + 1, HexFormat.of().formatHex(Hash.sha3(input.toByteArray()), 0, 24));
  }
}
