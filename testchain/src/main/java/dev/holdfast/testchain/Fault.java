package dev.holdfast.testchain;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.testchain.FaultProxy.Call;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;

/** One way in which a {@link FaultProxy} misbehaves. */
public final class Fault {
  interface Effect {
    void apply(Exchange exchange) throws IOException, InterruptedException;
  }

  private final Predicate<Call> matches;
  private final long limit;
  private final Effect effect;
  private final AtomicLong matched = new AtomicLong();

  private Fault(Predicate<Call> matches, long limit, Effect effect) {
    this.matches = matches;
    this.limit = limit;
    this.effect = effect;
  }

  /** How many requests it has struck, so that a test can tell that it did. */
  public long hits() {
    return Math.min(matched.get(), limit);
  }

  boolean claims(Call call) {
    return matches.test(call) && matched.incrementAndGet() <= limit;
  }

  Effect effect() {
    return effect;
  }

  /** Chooses what happens to the requests that match. */
  public static final class Builder {
    private final Predicate<Call> matches;
    private final List<Fault> armed;
    private long limit = Long.MAX_VALUE;

    Builder(Predicate<Call> matches, List<Fault> armed) {
      this.matches = matches;
      this.armed = armed;
    }

    /** Strikes only the next {@code count} of them. */
    public Builder times(long count) {
      limit = count;
      return this;
    }

    public Fault delay(Duration delay) {
      return arm(
          exchange -> {
            Thread.sleep(delay);
            exchange.forward();
          });
    }

    /** Answers without asking upstream. Headers are given as name, value, name, value. */
    public Fault refuse(int status, String body, String... headers) {
      return arm(exchange -> exchange.answer(status, body, headers));
    }

    /** Answers 200 without asking upstream, as a provider does with a JSON-RPC error. */
    public Fault answer(Function<Call, String> json) {
      return arm(
          exchange ->
              exchange.answer(
                  200, json.apply(exchange.call()), "Content-Type", "application/json"));
    }

    /** Leaves a JSON-RPC call, which must not be a batch, to the interceptor. */
    public Fault intercept(RpcInterceptor interceptor) {
      return arm(exchange -> exchange.intercept(interceptor));
    }

    /** Closes the connection. Upstream never sees the request. */
    public Fault cut() {
      return arm(
          _ -> {
            throw new IOException("cut on purpose");
          });
    }

    /** Upstream acts on the request, and the connection closes in place of the reply. */
    public Fault loseReply() {
      return arm(Exchange::forwardAndLoseReply);
    }

    /** Closes the connection once this much of the reply's body has passed. */
    public Fault cutReplyAfter(long bytes) {
      return arm(exchange -> exchange.forwardAndCutAfter(bytes));
    }

    /** Sends upstream another body. */
    public Fault rewriteRequest(Function<Call, String> rewrite) {
      return arm(exchange -> exchange.forwardWithBody(rewrite.apply(exchange.call())));
    }

    /** Replaces a reply's body, which is held in memory to that end. */
    public Fault rewriteReply(BiFunction<Call, String, String> rewrite) {
      return rewriteReplyBytes(
          (call, body) -> rewrite.apply(call, new String(body, UTF_8)).getBytes(UTF_8));
    }

    public Fault rewriteReplyBytes(BiFunction<Call, byte[], byte[]> rewrite) {
      return arm(
          exchange -> exchange.forwardAndRewrite(body -> rewrite.apply(exchange.call(), body)));
    }

    private Fault arm(Effect effect) {
      var fault = new Fault(matches, limit, effect);
      armed.add(fault);
      return fault;
    }
  }
}
