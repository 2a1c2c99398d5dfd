package dev.holdfast.simulation;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import org.jdbi.v3.core.ConnectionFactory;

/** Real connections that now and then break just before a commit, or just after it. */
record FailingCommits(ConnectionFactory source, Dice dice) implements ConnectionFactory {
  static final class Injected extends SQLException {}

  @Override
  public Connection openConnection() throws SQLException {
    Connection real = source.openConnection();
    return (Connection)
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {Connection.class},
            (_, method, arguments) -> {
              if (method.getName().equals("commit")) {
                commit(real);
                return null;
              }
              try {
                return method.invoke(real, arguments);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            });
  }

  private void commit(Connection real) throws SQLException {
    if (dice.fault("failure before commit", 0.04)) {
      real.rollback();
      throw new Injected();
    }
    real.commit();
    if (dice.fault("failure after commit", 0.04)) {
      throw new Injected();
    }
  }
}
