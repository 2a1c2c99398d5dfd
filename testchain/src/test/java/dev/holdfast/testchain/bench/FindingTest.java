package dev.holdfast.testchain.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.testchain.Json;
import java.util.List;
import org.junit.jupiter.api.Test;

class FindingTest {
  private final Series ours = new Series(List.of(9000.0, 1200.0, 3000.0));
  private final Series theirs = new Series(List.of(2500.0, 1500.0));

  @Test
  void showsMediansRangesAndTheirRatio() {
    Finding finding = against(Target.atLeast(5));

    assertThat(finding)
        .hasToString(
            "Work: 3,000 (1,200 to 9,000) ms\n    Other: 2,000 (1,500 to 2,500); ratio 1.50; target at least 5x: MISSED");
    assertThat(Json.MAPPER.writeValueAsString(finding))
        .contains("\"ratio\":1.5", "\"met\":false", "[9000.0,1200.0,3000.0]");
  }

  @Test
  void aTargetIsMetUpToItsBound() {
    assertThat(List.of(Target.atLeast(1.5), Target.atMost(1.5), Target.atMostMore(1000)))
        .allMatch(target -> against(target).met());
    assertThat(List.of(Target.atLeast(1.51), Target.atMost(1.49), Target.atMostMore(999)))
        .noneMatch(target -> against(target).met());
  }

  private Finding against(Target target) {
    return new Finding("Work", "ms", ours, "Other", theirs, target);
  }
}
