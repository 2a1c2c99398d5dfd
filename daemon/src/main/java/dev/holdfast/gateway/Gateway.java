package dev.holdfast.gateway;

import dev.holdfast.ipfs.IpfsSettings;
import dev.holdfast.runtime.Service;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.util.concurrent.Executors;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.thread.QueuedThreadPool;

/** The gateway's listener: an origin of its own, because stored HTML runs on it. */
public final class Gateway implements Service {
  private final InetSocketAddress address;
  private final Server server;

  public Gateway(GatewaySettings settings, IpfsSettings ipfs, Access access, Clock clock) {
    address = settings.listen();
    var threads = new QueuedThreadPool();
    threads.setName("gateway");
    threads.setVirtualThreadsExecutor(Executors.newVirtualThreadPerTaskExecutor());
    server = new Server(threads);
    var http = new HttpConfiguration();
    http.setSendServerVersion(false);
    // File names may hold any character. IpfsPath decides what is safe.
    http.setUriCompliance(UriCompliance.UNSAFE);
    var connector = new ServerConnector(server, new HttpConnectionFactory(http));
    connector.setHost(address.getHostString());
    connector.setPort(address.getPort());
    server.addConnector(connector);
    server.setHandler(new GatewayHandler(access, new Upstream(ipfs), clock));
  }

  @Override
  public void start() {
    try {
      server.start();
    } catch (Exception e) {
      throw new IllegalStateException(
          "the gateway cannot listen on %s:%d; free the port or change gateway.listen"
              .formatted(address.getHostString(), address.getPort()),
          e);
    }
  }

  @Override
  public void close() {
    try {
      server.stop();
    } catch (Exception e) {
      throw new IllegalStateException("the gateway did not stop", e);
    }
  }
}
