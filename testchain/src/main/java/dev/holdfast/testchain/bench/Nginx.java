package dev.holdfast.testchain.bench;

import dev.holdfast.testchain.Command;
import dev.holdfast.testchain.Directories;
import dev.holdfast.testchain.Http;
import dev.holdfast.testchain.Ports;
import dev.holdfast.testchain.ProcessPart;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;

/** nginx serving a folder on one port, and as a plain proxy to a gateway on another. */
final class Nginx extends ProcessPart {
  private final Path files;
  private final Http upstream;
  private final int filesPort;
  private final int proxyPort;

  Nginx(Path directory, Http upstream) {
    super("nginx", directory);
    this.files = Directories.create(directory.resolve("site/ipfs"));
    this.upstream = upstream;
    this.filesPort = Ports.assign(directory, "files");
    this.proxyPort = Ports.assign(directory, "proxy");
  }

  /** What is put here is served under {@code /ipfs/}. */
  Path folder() {
    return files;
  }

  Http fromDisk() {
    return new Http(Ports.url(filesPort));
  }

  Http proxy() {
    return new Http(Ports.url(proxyPort));
  }

  /** Tuned as we are: every core, no access log, connections kept, nothing spooled to disk. */
  @Override
  protected Command command() throws IOException {
    Path config = directory().resolve("nginx.conf");
    Files.writeString(
        config,
        """
        daemon off; pid nginx.pid; error_log stderr; worker_processes auto; %s
        events { worker_connections 1024; }
        http {
          access_log off; sendfile on; tcp_nopush on; keepalive_requests 100000000;
          open_file_cache max=10000;
          client_body_temp_path t1; proxy_temp_path t2; fastcgi_temp_path t3;
          uwsgi_temp_path t4; scgi_temp_path t5;
          upstream node { server %s; keepalive 128; keepalive_requests 100000000; }
          server { listen %s:%d reuseport; root site; }
          server {
            listen %s:%d reuseport;
            location / {
              proxy_pass http://node; proxy_http_version 1.1;
              proxy_set_header Connection ""; proxy_set_header Host 127.0.0.1;
              proxy_buffering off; proxy_buffer_size 256k; proxy_buffers 4 256k;
            }
          }
        }
        """
            .formatted(
                // Its workers would become nobody, who may not be let into the checkout.
                System.getProperty("user.name").equals("root") ? "user root;" : "",
                URI.create(upstream.url()).getAuthority(),
                Ports.HOST,
                filesPort,
                Ports.HOST,
                proxyPort));
    return Command.of("nginx", "-e", "stderr", "-p", directory(), "-c", config);
  }

  @Override
  protected boolean isReady() {
    return fromDisk().get("/absent").status() == 404;
  }
}
