package dev.holdfast.chain.rpc;

import dev.holdfast.platform.runtime.Loop;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Service;
import java.time.Duration;
import java.util.concurrent.LinkedBlockingQueue;
import okhttp3.OkHttpClient;
import okhttp3.Response;
import okhttp3.WebSocket;
import okhttp3.WebSocketListener;
import org.jspecify.annotations.Nullable;

/**
 * Holds a WebSocket subscription only to hear that something happened. What it says is never read,
 * so a dropped, silent or lying socket costs nothing but the wait for the next poll.
 */
public final class Doorbell implements Service {
  private final OkHttpClient http =
      new OkHttpClient.Builder().pingInterval(Duration.ofSeconds(20)).build();
  private final RpcUrl url;
  private final String subscription;
  private final Runnable ring;
  private final Loop loop;

  public Doorbell(RpcUrl url, String subscription, Runnable ring) {
    this.url = url;
    this.subscription = subscription;
    this.ring = ring;
    this.loop = new Loop("websocket " + url, Duration.ZERO, this::listen);
  }

  private boolean listen() {
    var ended = new LinkedBlockingQueue<String>();
    WebSocket socket =
        http.newWebSocket(
            url.request().build(),
            new WebSocketListener() {
              @Override
              public void onMessage(WebSocket socket, String text) {
                ring.run();
              }

              @Override
              public void onClosing(WebSocket socket, int code, String reason) {
                ended.add("closed by the provider");
              }

              @Override
              public void onFailure(
                  WebSocket socket, Throwable cause, @Nullable Response response) {
                ended.add(url.scrub(Outage.describe(cause)));
              }
            });
    try {
      socket.send(subscription);
      throw new Outage(ended.take());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    } finally {
      socket.cancel();
    }
  }

  @Override
  public void start() {
    loop.start();
  }

  @Override
  public void close() {
    loop.close();
    http.dispatcher().executorService().shutdown();
  }
}
