package dev.holdfast.serve.gateway;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.serve.denylist.Denylist;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/** Small answers, ready to send. Having one is no permission to send it. */
final class AnswerCache {
  private static final int OVERHEAD = 1024;

  /** {@code site} is empty unless the host bears on the answer. */
  record Key(String site, String target, List<String> accept) {
    /** Null if the answer depends on more than a key holds. */
    static @Nullable Key of(Request request, String site) {
      HttpFields headers = request.getHeaders();
      return headers.contains("Service-Worker")
          ? null
          : new Key(
              site, request.getHttpURI().getPathQuery(), headers.getValuesList(HttpHeader.ACCEPT));
    }
  }

  /** An answer, with the paid root and the rules under which it was found fit to send. */
  record Entry(Cid root, long holderId, long edition, Head head, ByteBuffer body) {
    void send(Request request, Response response, PaidRoot paidRoot, Instant now, Callback done) {
      Preconditions.Selection chosen = Preconditions.select(request, head);
      chosen.head().writeTo(response, paidRoot, now);
      if (chosen.head().status() == 304) {
        // Ending at once would have Jetty claim a length of zero.
        response.write(
            false, null, Callback.from(() -> response.write(true, null, done), done::failed));
      } else {
        response.write(true, body.slice((int) chosen.offset(), (int) chosen.head().length()), done);
      }
    }
  }

  private final boolean enabled;
  private final Cache<Key, Entry> entries;

  /** Entries age out, so that what a damaged node once gave does not stay for good. */
  AnswerCache(long bytes) {
    this.enabled = bytes > 0;
    this.entries =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(bytes)
            .weigher(AnswerCache::weigh)
            .expireAfterWrite(Duration.ofMinutes(10))
            .build();
  }

  private static int weigh(Key key, Entry entry) {
    // Each field is held as text and in two encodings.
    int fields =
        entry.head().fields().stream()
            .skip(Head.CORS.size())
            .map(HttpField::getValue)
            .mapToInt(value -> 256 + 3 * value.length())
            .sum();
    int asked = key.site().length() + key.target().length() + key.accept().toString().length();
    return OVERHEAD + fields + 2 * asked + entry.body().capacity();
  }

  long bytes() {
    return entries.policy().eviction().orElseThrow().weightedSize().orElseThrow();
  }

  @Nullable Entry get(@Nullable Key key) {
    return key == null || !enabled ? null : entries.getIfPresent(key);
  }

  void offer(
      @Nullable Key key, Cid root, PaidRoot paidRoot, Denylist rules, Delivery.Whole answer) {
    if (enabled && key != null && answer.head().status() == 200) {
      entries.put(
          key,
          new Entry(root, paidRoot.id(), rules.edition(), answer.head().encoded(), answer.body()));
    }
  }
}
