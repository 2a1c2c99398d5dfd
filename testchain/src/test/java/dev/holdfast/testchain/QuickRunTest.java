package dev.holdfast.testchain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class QuickRunTest {
  private final boolean wasQuick = Boolean.getBoolean(QuickRun.PROPERTY);

  @BeforeEach
  void beQuickWhoeverRunsThis() {
    System.setProperty(QuickRun.PROPERTY, "true");
  }

  @AfterEach
  void restore() {
    System.setProperty(QuickRun.PROPERTY, Boolean.toString(wasQuick));
  }

  @Test
  void aQuickTestGetsNeitherAPartNorATool(@TempDir Path directory) {
    try (var anvil = new Anvil(directory, Anvil.Mining.MANUAL)) {
      assertThatThrownBy(anvil::start).hasMessageContainingAll("anvil", "@Tag(\"stack\")");
      assertThat(anvil.child()).isEmpty();
    }
    assertThatThrownBy(Tools::ipfs).hasMessageContaining("@Tag(\"stack\")");
  }
}
