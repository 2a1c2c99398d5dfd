package dev.holdfast.testchain;

import com.github.dockerjava.api.model.ExposedPort;
import com.github.dockerjava.api.model.PortBinding;
import com.github.dockerjava.api.model.Ports.Binding;
import java.time.Duration;
import java.util.Objects;
import org.testcontainers.containers.GenericContainer;

/**
 * PostgreSQL in Docker. The container is halted rather than removed, so that its data lasts until
 * Testcontainers clears it away when this JVM ends.
 */
final class PostgresContainer implements Part {
  private final GenericContainer<?> container;
  private final String url;

  PostgresContainer(int port, String url) {
    this.url = url;
    var loopback = new PortBinding(Binding.bindIpAndPort(Ports.HOST, port), ExposedPort.tcp(5432));
    container = new GenericContainer<>("postgres:" + Tools.POSTGRES_VERSION);
    container.addEnv("POSTGRES_HOST_AUTH_METHOD", "trust");
    container.setCommand("postgres", "--max_connections=300", "--fsync=off");
    container.withCreateContainerCmdModifier(
        create ->
            Objects.requireNonNull(
                    create.withExposedPorts(loopback.getExposedPort()).getHostConfig())
                .withPortBindings(loopback));
  }

  @Override
  public void start() {
    if (container.getContainerId() == null) {
      container.start();
    } else if (!container.isRunning()) {
      container.getDockerClient().startContainerCmd(container.getContainerId()).exec();
    }
    Await.until(
        "the PostgreSQL container",
        Duration.ofMinutes(1),
        () -> Postgres.accepts(url),
        ready -> ready,
        container::getLogs);
  }

  @Override
  public void stop() {
    if (container.isRunning()) {
      container.getDockerClient().stopContainerCmd(container.getContainerId()).exec();
    }
  }

  @Override
  public void kill() {
    if (container.isRunning()) {
      container.getDockerClient().killContainerCmd(container.getContainerId()).exec();
    }
  }
}
