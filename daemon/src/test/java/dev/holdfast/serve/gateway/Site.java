package dev.holdfast.serve.gateway;

import static dev.holdfast.testchain.Samples.randomBytes;
import static dev.holdfast.testchain.Term.forDays;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.testchain.Kubo;
import dev.holdfast.testchain.Stack;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;

/** A directory that is paid for and pinned on the shared stack. */
record Site(String cid, Map<String, byte[]> files) {
  /** Long enough that no lifetime is cut. */
  private static final int DAYS = 800;

  static Site paid(Stack stack, Map<String, byte[]> files, String... options) {
    var unique = new HashMap<>(files);
    unique.put("unique", randomBytes(16));
    String cid = stack.outsider().addDirectory(unique, options);
    stack.evm().pay(cid, forDays(DAYS));
    stack.awaitPinned(cid);
    return new Site(cid, unique);
  }

  /** Text that no other test has. */
  static byte[] text(String start) {
    return (start + " " + HexFormat.of().formatHex(randomBytes(12))).getBytes(UTF_8);
  }

  String path(String inside) {
    return "/ipfs/" + cid + inside;
  }

  String cidOf(Kubo node, String inside) {
    return node.call("dag/resolve", "arg=" + path(inside)).json().at("/Cid/~1").asString();
  }
}
