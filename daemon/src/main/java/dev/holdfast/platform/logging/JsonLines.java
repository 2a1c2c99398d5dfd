package dev.holdfast.platform.logging;

import static java.nio.charset.StandardCharsets.US_ASCII;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.IThrowableProxy;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.encoder.EncoderBase;
import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.json.JsonWriteFeature;
import tools.jackson.databind.json.JsonMapper;

/**
 * One object a line, in ASCII. It holds what the text format prints and no more: Logback's own JSON
 * encoder would add each argument by itself.
 */
final class JsonLines extends EncoderBase<ILoggingEvent> {
  private static final JsonMapper MAPPER =
      JsonMapper.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();

  @JsonInclude(JsonInclude.Include.NON_NULL)
  private record Line(
      Instant time, String level, String logger, String message, @Nullable String exception) {}

  @Override
  public byte[] encode(ILoggingEvent event) {
    IThrowableProxy failure = event.getThrowableProxy();
    var line =
        new Line(
            event.getInstant(),
            event.getLevel().toString(),
            event.getLoggerName(),
            event.getFormattedMessage(),
            failure == null ? null : ThrowableProxyUtil.asString(failure));
    return (MAPPER.writeValueAsString(line) + "\n").getBytes(US_ASCII);
  }

  @Override
  public byte[] headerBytes() {
    return new byte[0];
  }

  @Override
  public byte[] footerBytes() {
    return new byte[0];
  }
}
