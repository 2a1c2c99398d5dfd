package dev.holdfast.serve.gateway;

import dev.holdfast.platform.db.Database;
import dev.holdfast.platform.db.DatabaseSettings;
import dev.holdfast.platform.http.ApiSettings;
import dev.holdfast.platform.http.HttpServer;
import dev.holdfast.platform.http.Listening;
import dev.holdfast.platform.http.RateLimits;
import dev.holdfast.platform.runtime.Lifecycle;
import dev.holdfast.serve.denylist.AdminBlocks;
import dev.holdfast.serve.denylist.Denylists;
import dev.holdfast.storage.archive.ArchiveSettings;
import dev.holdfast.storage.archive.Archives;
import dev.holdfast.storage.ipfs.IpfsSettings;
import dev.holdfast.testchain.Directories;
import dev.holdfast.testchain.FaultProxy;
import dev.holdfast.testchain.Http;
import dev.holdfast.testchain.Kubo;
import dev.holdfast.testchain.Ports;
import dev.holdfast.testchain.Stack;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.net.URI;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A gateway in this JVM, on the shared ledger, with nodes, archives and a clock to tamper with. */
final class InProcessGateway implements AutoCloseable {
  final List<FaultProxy> nodes = new ArrayList<>();
  final Path directory = Directories.scratch("gateway");
  final Path firstArchive = Directories.create(directory.resolve("first"));
  final Path secondArchive = Directories.create(directory.resolve("second"));
  final Denylists denylists;
  final GatewayHandler handler;
  final Database database;
  final Http http;
  volatile Instant now = Instant.now();

  private final Lifecycle lifecycle = new Lifecycle();

  InProcessGateway(Stack stack, String apiYaml, String gatewayYaml, Kubo... kubos) {
    int port = Ports.assign(directory, "gateway");
    var api = Listening.settings("listen: 1\n" + apiYaml, ApiSettings::read);
    var settings =
        Listening.settings("listen: " + port + "\n" + gatewayYaml, GatewaySettings::read);
    database = lifecycle.own(new Database(DatabaseSettings.of(stack.database())));
    denylists = new Denylists(directory, new AdminBlocks(database.jdbi()));
    var archives =
        new Archives(
            List.of(
                new ArchiveSettings.Directory("first", firstArchive, Optional.empty()),
                new ArchiveSettings.Directory("second", secondArchive, Optional.empty())),
            directory);
    var ipfs = Stream.of(kubos).map(this::behindProxy).toList();
    handler =
        new GatewayHandler(
            settings,
            ipfs,
            database.jdbi(),
            archives,
            denylists,
            new SimpleMeterRegistry(),
            new Hands());
    lifecycle.start(
        HttpServer.gateway(settings.listen(), api, new RateLimits(api), List.of(), handler));
    http = new Http(Ports.url(port));
  }

  private IpfsSettings.Node behindProxy(Kubo kubo) {
    var proxy = FaultProxy.before(kubo.gateway().url());
    nodes.add(proxy);
    return new IpfsSettings.Node(
        URI.create(kubo.rpcUrl()), URI.create(proxy.url()), Optional.empty());
  }

  long callsToNodes() {
    return nodes.stream().mapToLong(node -> node.count(FaultProxy.any())).sum();
  }

  @Override
  public void close() {
    lifecycle.close();
    nodes.forEach(FaultProxy::close);
  }

  private final class Hands extends Clock {
    @Override
    public Instant instant() {
      return now;
    }

    @Override
    public ZoneId getZone() {
      return ZoneOffset.UTC;
    }

    @Override
    public Clock withZone(ZoneId zone) {
      throw new UnsupportedOperationException();
    }
  }
}
