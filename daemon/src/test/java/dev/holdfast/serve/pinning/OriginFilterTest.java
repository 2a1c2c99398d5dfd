package dev.holdfast.serve.pinning;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Nothing here is looked up or dialled. */
class OriginFilterTest {
  private static final String PEER = "/p2p/12D3KooW" + "a".repeat(44);
  private static final Map<String, List<String>> NAMES =
      Map.of(
          "inside.test", List.of("10.0.0.1", "fd00::1"),
          "mixed.test", List.of("169.254.169.254", "1.2.3.4"));
  private static final OriginFilter STRICT = new OriginFilter(false, OriginFilterTest::resolve);

  private static InetAddress[] resolve(String name) throws UnknownHostException {
    return Optional.ofNullable(NAMES.get(name)).orElseThrow(UnknownHostException::new).stream()
        .map(InetAddress::ofLiteral)
        .toArray(InetAddress[]::new);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/ip4/127.0.0.1",
        "/ip4/0.0.0.0",
        "/ip4/2130706433",
        "/ip4/10.1.2.3",
        "/ip4/172.31.255.255",
        "/ip4/192.168.0.1",
        "/ip4/169.254.169.254",
        "/ip4/100.100.100.200",
        "/ip4/255.255.255.255",
        "/ip6/::1",
        "/ip6/::ffff:10.0.0.1",
        "/ip6/64:ff9b::a00:1",
        "/ip6/2002:a00:1::",
        "/ip6/fe80::1",
        "/ip6/fd00:ec2::254",
        "/ip6zone/eth0/ip6/fe80::1",
        "/dns/inside.test",
        "/dns4/unknown.test",
        "/dnsaddr/mixed.test",
        "/unix/run/socket"
      })
  void aPrivateOrUnknownHostIsDroppedAlsoAsOrBehindARelay(String host) {
    String origin = host + "/tcp/4001" + PEER;

    assertThat(STRICT.dialable(origin)).isEmpty();
    assertThat(STRICT.dialable(origin + "/p2p-circuit" + PEER)).isEmpty();
    assertThat(STRICT.dialable("/ip4/1.2.3.4/tcp/1" + PEER + "/p2p-circuit" + origin)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/ip4/172.32.0.1/tcp/4001",
        "/ip4/1.2.3.4/udp/4001/quic-v1/webtransport/certhash/uEiA-_/certhash/uEiB",
        "/ip6/2a00:1:2:3:4:5:6:7/udp/4001/quic-v1"
      })
  void aPublicAddressPassesDirectlyOrAsARelay(String address) {
    for (String origin : List.of(address + PEER, address + PEER + "/p2p-circuit" + PEER)) {
      assertThat(STRICT.dialable(origin)).containsExactly(origin);
    }
  }

  @Test
  void aNameIsReplacedByItsPublicAddresses() {
    assertThat(STRICT.dialable("/dns4/mixed.test/tcp/443/wss" + PEER))
        .containsExactly("/ip4/1.2.3.4/tcp/443/tls/sni/mixed.test/ws" + PEER);
  }

  @Test
  void theOperatorMayAllowPrivateAddresses() {
    String origin = "/ip4/127.0.0.1/tcp/4001" + PEER;

    assertThat(STRICT.admits(origin)).isFalse();
    assertThat(new OriginFilter(true, OriginFilterTest::resolve).admits(origin)).isTrue();
  }

  @Property(seed = "1", tries = 300)
  void whateverIsWrittenAsTheHostOnlyAPlainAddressComesOut(@ForAll String host) {
    assertThat(STRICT.dialable("/ip4/" + host + "/tcp/1" + PEER))
        .allMatch(address -> address.matches("/ip4/\\d+(\\.\\d+){3}/tcp/1" + PEER));
  }
}
