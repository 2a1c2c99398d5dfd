package dev.holdfast.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Codec;
import dev.holdfast.platform.dag.Block;
import dev.holdfast.platform.dag.Links;
import java.util.List;

/** No block makes the search for links fail, or yields a size below zero. */
public final class LinksFuzzer {
  private LinksFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) {
    for (long codec : new long[] {Codec.DAG_PB, Codec.DAG_CBOR, Codec.DAG_JSON}) {
      for (var link : Links.of(new Block(Cid.of(codec, input), input)).orElse(List.of())) {
        assertThat(link.declaredSize().orElse(0)).isNotNegative();
      }
    }
  }
}
