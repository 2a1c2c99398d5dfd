package dev.holdfast.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.platform.dag.Descriptor;

/** Any bytes give a short list of roots, or a reason that can be stored and shown. */
public final class DescriptorFuzzer {
  private DescriptorFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) {
    try {
      assertThat(Descriptor.references(input))
          .doesNotHaveDuplicates()
          .hasSizeLessThanOrEqualTo(Descriptor.MOST_ROOTS);
    } catch (IllegalArgumentException refusal) {
      assertThat(refusal.getMessage()).matches("the root \\P{Cc}+");
    }
  }
}
