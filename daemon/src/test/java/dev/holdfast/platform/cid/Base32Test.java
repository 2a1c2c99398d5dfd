package dev.holdfast.platform.cid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Locale;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class Base32Test {
  @Property(seed = "32", tries = 300)
  void agreesWithAnotherImplementation(@ForAll @Size(max = 140) byte[] bytes, @ForAll boolean hex) {
    Base32 ours = hex ? Base32.HEX : Base32.USUAL;
    String padded = new org.apache.commons.codec.binary.Base32(hex).encodeToString(bytes);

    assertThat(ours.encode(bytes)).isEqualTo(padded.replace("=", "").toLowerCase(Locale.ROOT));
    assertThat(ours.decode(padded)).isEqualTo(bytes);
    assertThat(ours.decode(ours.encode(bytes))).isEqualTo(bytes);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ab1d", "ab=d", "ab d", "abéd", "ab\u212ad"})
  void refusesAStrayDigit(String text) {
    assertThatThrownBy(() -> Base32.USUAL.decode(text))
        .isInstanceOf(IllegalArgumentException.class);
  }
}
