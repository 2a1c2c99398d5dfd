package dev.holdfast.chain.anchor;

import dev.holdfast.platform.cid.Cid;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One chain's certificates that wait for an anchor. Each stays until a follower has read one. */
public interface AnchorQueue {
  record Request(
      RecordHash hash, String type, Cid cid, Instant issuedAt, @Nullable Instant expiresAt) {}

  /** A batch, those that have waited longest first. */
  List<Request> due();

  /** Sends it to the back, saying what holds it up if anything does. The reason is public. */
  void putOff(Request request, Duration wait, @Nullable String obstacle);
}
