package dev.holdfast.platform.logging;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.OutputStreamAppender;
import dev.holdfast.platform.config.Section;
import java.util.Locale;
import org.slf4j.LoggerFactory;

/** The {@code log.format} setting. */
public enum LogFormat {
  TEXT,
  JSON;

  public static LogFormat read(Section section) {
    return section.optional("format", LogFormat::parse).orElse(TEXT);
  }

  private static LogFormat parse(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "text" -> TEXT;
      case "json" -> JSON;
      default -> throw new IllegalArgumentException("write text or json");
    };
  }

  /** Call it before anything is logged. The log starts as text. */
  public void apply() {
    if (this == JSON
        && LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME) instanceof Logger root
        && root.getAppender("stderr") instanceof OutputStreamAppender<ILoggingEvent> stderr) {
      stderr.setEncoder(new JsonLines());
    }
  }
}
