package dev.holdfast.platform.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AllowlistTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          # allowed     | trusted proxy | peer      | X-Forwarded-For      | admitted
          ''            | ''            | 127.0.0.1 |                      | true
          ''            | ''            | ::1       |                      | true
          ''            | ''            | 192.0.2.1 |                      | false
          ''            | ''            | 127.0.0.1 | 127.0.0.1            | false
          ''            | 127.0.0.1     | 127.0.0.1 |                      | true
          ''            | 127.0.0.1     | 127.0.0.1 | 192.0.2.1            | false
          ''            | 127.0.0.1     | 127.0.0.1 | 127.0.0.1, 192.0.2.1 | false
          ''            | 127.0.0.1     | 127.0.0.1 | unknown              | false
          192.0.2.0/24  | ''            | 192.0.2.7 |                      | true
          192.0.2.0/24  | ''            | 127.0.0.1 |                      | false
          192.0.2.0/24  | ''            | 192.0.3.7 | 192.0.2.7            | false
          192.0.2.0/24  | 127.0.0.1     | 127.0.0.1 | 192.0.2.7            | true
          2001:db8::/96 | ''            | 2001:db8::1:0:1 |                | false
          """)
  void aCallerIsJudgedByItsOwnAddress(
      String allowed, String proxy, String peer, @Nullable String forwardedFor, boolean admitted) {
    Allowlist list =
        Listening.settings(
            "allow: '%s'\ntrusted_proxies: '%s'".formatted(allowed, proxy),
            section ->
                Allowlist.read(section, "allow", ApiSettings.read(section).trustedProxies()));

    assertThat(
            list.admits(
                InetAddress.ofLiteral(peer),
                forwardedFor != null,
                Stream.ofNullable(forwardedFor).toList()))
        .isEqualTo(admitted);
  }
}
