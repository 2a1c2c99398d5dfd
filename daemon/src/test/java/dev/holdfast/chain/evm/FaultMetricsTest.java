package dev.holdfast.chain.evm;

import static dev.holdfast.testchain.FaultProxy.rpc;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.ops.metrics.Meters;
import dev.holdfast.ops.metrics.WatchedStep;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.testchain.Directories;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("stack")
class FaultMetricsTest {
  @Test
  void missingLogsAndAWrongOperatorKeyAreCounted() {
    var meters = new SimpleMeterRegistry();
    try (var rig = new FollowedRegistry()) {
      Directories.writeSecret(rig.evm.operatorKeyFile(), rig.evm.owner().privateKey());
      rig.restart();
      Meters.digestMismatches(meters, rig.name, rig.chain::digestMismatches);
      rig.pay(1);
      rig.proxy
          .when(rpc("eth_getLogs"))
          .times(1)
          .rewriteReply((_, reply) -> reply.replaceFirst("(?s)\\[.*]", "[]"));
      rig.followThroughFaults();
      rig.decide(FollowedRegistry.ACCEPT);
      assertThatThrownBy(new WatchedStep(meters, "sender", rig.sender)::step)
          .isInstanceOf(Outage.class);

      assertThat(meters.get("holdfast.chain.digest.mismatches").functionCounter().count())
          .isEqualTo(1);
      assertThat(meters.get("holdfast.loop.failures").counter().count()).isEqualTo(1);
    }
  }
}
