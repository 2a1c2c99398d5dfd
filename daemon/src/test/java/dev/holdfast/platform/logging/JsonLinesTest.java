package dev.holdfast.platform.logging;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.LoggingEvent;
import dev.holdfast.platform.config.Secret;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.slf4j.LoggerFactory;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class JsonLinesTest {
  private static final JsonMapper MAPPER = new JsonMapper();

  @Property(seed = "1", tries = 200)
  void anyTextStaysOneStringOnOneLine(@ForAll String anything) {
    String text = anything + "\"}\n{\"level\":\"ERROR\u2028";
    var event =
        new LoggingEvent(
            "",
            (Logger) LoggerFactory.getLogger("test"),
            Level.WARN,
            "{} {}",
            new IllegalStateException(text),
            new Object[] {text, new Secret("hidden")});

    String line = new String(new JsonLines().encode(event), UTF_8);

    assertThat(line.chars().filter(c -> c < ' ' || c > 127).boxed()).containsExactly((int) '\n');
    JsonNode read = MAPPER.readTree(line);
    assertThat(read.get("level").asString()).isEqualTo("WARN");
    assertThat(read.get("message").asString()).isEqualTo(text + " [secret]");
    assertThat(read.get("exception").asString()).contains("IllegalStateException");
  }
}
