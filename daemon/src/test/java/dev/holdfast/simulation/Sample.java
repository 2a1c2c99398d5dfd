package dev.holdfast.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.platform.dag.Block;
import dev.holdfast.platform.dag.CarWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.Stream;

/**
 * Real content to pay for.
 *
 * @param blocks the root first
 * @param members what it names as a descriptor, or null if it is none
 */
record Sample(String name, List<Block> blocks, List<Sample> members) {
  static final Sample NOTE = file("note", "n".repeat(300), null);
  static final Sample PICTURE = file("picture", "p".repeat(70_000), null);
  static final Sample TREE = tree(raw("l".repeat(40_000)), raw("r".repeat(50_000)));

  /** No descriptor names it. */
  static final Sample LONER = file("loner", "o".repeat(80_000), null);

  /** Nobody hosts it at first. */
  static final Sample MISSING = file("missing", "m", null);

  static final Sample BROKEN = file("broken", "[\"ipfs://nonsense\"]", null);

  static final List<Sample> ALL =
      List.of(
          NOTE,
          PICTURE,
          TREE,
          LONER,
          MISSING,
          BROKEN,
          descriptor("album", NOTE, TREE),
          descriptor("collage", TREE, PICTURE),
          descriptor("holed", PICTURE, MISSING));

  static Sample of(String cid) {
    return ALL.stream().filter(it -> it.cid().equals(cid)).findAny().orElseThrow();
  }

  String cid() {
    return blocks.getFirst().cid().toString();
  }

  long size() {
    return blocks.stream().mapToLong(block -> block.bytes().length).sum();
  }

  byte[] car() {
    var out = new ByteArrayOutputStream();
    try {
      var car = new CarWriter(out, blocks.getFirst().cid());
      for (Block block : blocks) {
        car.add(block);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }

  @Override
  public String toString() {
    return name;
  }

  private static Sample file(String name, String text, List<Sample> members) {
    return new Sample(name, List.of(raw(text)), members);
  }

  private static Sample descriptor(String name, Sample... members) {
    String json =
        Stream.of(members).map(it -> "\"ipfs://" + it.cid() + "\"").collect(joining(",", "[", "]"));
    return file(name, json, List.of(members));
  }

  private static Sample tree(Block left, Block right) {
    byte[] json =
        "[{\"/\":\"%s\"},{\"/\":\"%s\"}]".formatted(left.cid(), right.cid()).getBytes(UTF_8);
    var root = new Block(Cid.of(Codec.DAG_JSON, json), json);
    return new Sample("tree", List.of(root, left, right), List.of());
  }

  private static Block raw(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    return new Block(Cid.of(Codec.RAW, bytes), bytes);
  }
}
