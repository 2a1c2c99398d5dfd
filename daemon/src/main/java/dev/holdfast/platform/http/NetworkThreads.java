package dev.holdfast.platform.http;

import java.util.concurrent.Executors;
import org.eclipse.jetty.io.Connection;
import org.eclipse.jetty.util.thread.QueuedThreadPool;

/**
 * Jetty's threads. Once an answer ends, Jetty hands the connection to another thread to read the
 * next request. {@link LimitsHandler} never blocks, so the thread that ended the answer can do that
 * itself, and save two switches of context.
 */
final class NetworkThreads extends QueuedThreadPool {
  NetworkThreads(String name) {
    setName(name);
    setVirtualThreadsExecutor(Executors.newVirtualThreadPerTaskExecutor());
  }

  @Override
  public void execute(Runnable job) {
    if (job instanceof Connection) {
      job.run();
    } else {
      super.execute(job);
    }
  }
}
