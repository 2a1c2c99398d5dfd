package dev.holdfast.platform.dag;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.platform.cid.InvalidCidException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Finds the links in the codecs that come with Kubo as plugins. An odd block may yield a link that
 * Kubo does not see, which is safe in checking an upload but not in a proof.
 */
final class PluginLinks {
  private static final Pattern GIT_ENTRY = Pattern.compile("(?s)\\G[^ ]*+ [^\0]*+\0(.{20})");
  private static final Pattern GIT_LINE =
      Pattern.compile("(?m)(?:tree|parent|object) (\\p{XDigit}{40})$");

  /** A map of two whose first key is "payload", with bytes for its value. */
  private static final String SIGNED = "\242gpayloadX";

  private PluginLinks() {}

  /** Empty if the codec is another, or the block is malformed. */
  static Optional<List<Cid>> of(Block block) {
    String text = new String(block.bytes(), ISO_8859_1);
    if (block.cid().codec() == Codec.GIT_RAW) {
      return Optional.of(git(text));
    }
    if (block.cid().codec() != Codec.DAG_JOSE) {
      return Optional.empty();
    }
    Optional<List<Cid>> tagged =
        Links.of(new Block(Cid.of(Codec.DAG_CBOR, block.bytes()), block.bytes()))
            .map(links -> links.stream().map(Links.Link::cid).toList());
    return text.contains("payload") ? tagged.flatMap(links -> signed(text, links)) : tagged;
  }

  /** What was signed is a CID, though it is not tagged as one. */
  private static Optional<List<Cid>> signed(String text, List<Cid> tagged) {
    if (!text.startsWith(SIGNED)) {
      return Optional.empty();
    }
    try {
      Cid payload =
          Cid.read(ByteBuffer.wrap(text.substring(SIGNED.length() + 1).getBytes(ISO_8859_1)));
      return Optional.of(Stream.concat(Stream.of(payload), tagged.stream()).toList());
    } catch (InvalidCidException e) {
      return Optional.empty();
    }
  }

  private static List<Cid> git(String object) {
    if (object.startsWith("blob ")) {
      return List.of();
    }
    HexFormat hex = HexFormat.of();
    Stream<String> names =
        object.startsWith("tree ")
            ? GIT_ENTRY
                .matcher(object.substring(object.indexOf(0) + 1))
                .results()
                .map(entry -> hex.formatHex(entry.group(1).getBytes(ISO_8859_1)))
            : GIT_LINE.matcher(object).results().map(line -> line.group(1));
    return names.map(sha1 -> Cid.fromParts(Codec.GIT_RAW, hex.parseHex("1114" + sha1))).toList();
  }
}
