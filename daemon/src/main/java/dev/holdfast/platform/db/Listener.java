package dev.holdfast.platform.db;

import dev.holdfast.platform.runtime.Loop;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Service;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.postgresql.PGConnection;
import org.postgresql.PGNotification;

/** Runs callbacks when a {@link Channel} is signalled, and all of them after a reconnect. */
public final class Listener implements Service {
  private record Subscription(Channel channel, Runnable callback) {}

  private final Database database;
  private final List<Subscription> subscriptions = new CopyOnWriteArrayList<>();
  private final Loop loop = new Loop("listener", Duration.ZERO, this::listen);

  public Listener(Database database) {
    this.database = database;
  }

  /** The callback must return quickly. */
  public void on(Channel channel, Runnable callback) {
    subscriptions.add(new Subscription(channel, callback));
  }

  private boolean listen() {
    try (Connection session = database.session();
        Statement statement = session.createStatement()) {
      session.setNetworkTimeout(Runnable::run, 10_000);
      for (Channel channel : Channel.values()) {
        statement.execute("LISTEN " + channel.sqlName());
      }
      subscriptions.forEach(subscription -> subscription.callback().run());
      while (!Thread.currentThread().isInterrupted()) {
        PGNotification[] received = session.unwrap(PGConnection.class).getNotifications(5_000);
        if (received.length == 0) {
          statement.execute("SELECT 1"); // Silence may be a dead connection.
        }
        Stream.of(received).map(PGNotification::getName).distinct().forEach(this::deliver);
      }
      return false;
    } catch (SQLException e) {
      throw new Outage("lost the database", e);
    }
  }

  private void deliver(String name) {
    subscriptions.stream()
        .filter(subscription -> subscription.channel().sqlName().equals(name))
        .forEach(subscription -> subscription.callback().run());
  }

  @Override
  public void start() {
    loop.start();
  }

  @Override
  public void close() {
    loop.close();
  }
}
