package dev.holdfast.storage.keeper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.storage.ipfs.Replicas;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class DurabilityTest {
  private final Outage silence = new Outage("a service is down");
  private final Durability rules = new Durability(Set.of("storj", "disk", "tape"), 2, 2, 1);

  @Test
  void onlyDistinctArchivesThatAreStillConfiguredCount() {
    assertThat(rules.enoughArchives(List.of("storj", "tape"))).isTrue();
    assertThat(rules.enoughArchives(List.of("storj"))).isFalse();
    assertThat(rules.enoughArchives(List.of("storj", "storj"))).isFalse();
    assertThat(rules.enoughArchives(List.of("storj", "retired"))).isFalse();
  }

  @Test
  void nodesAndServicesDoNotStandInForEachOther() {
    assertThat(rules.enoughReplicas(count(2, Set.of("a"), null))).isTrue();
    assertThat(rules.enoughReplicas(count(1, Set.of("a", "b", "c"), null))).isFalse();
    assertThat(rules.enoughReplicas(count(5, Set.of(), null))).isFalse();
  }

  @Test
  void thereIsNoAnswerWhileItHangsOnASilentService() {
    assertThatThrownBy(() -> rules.enoughReplicas(count(2, Set.of(), silence))).isSameAs(silence);
  }

  @Test
  void aSilentServiceThatCouldNotChangeTheAnswerIsIgnored() {
    assertThat(rules.enoughReplicas(count(2, Set.of("a"), silence))).isTrue();
    assertThat(rules.enoughReplicas(count(1, Set.of(), silence))).isFalse();
  }

  private static Replicas.Count count(
      int nodes, Set<String> services, @Nullable Outage unanswered) {
    return new Replicas.Count(nodes, services, false, unanswered);
  }
}
