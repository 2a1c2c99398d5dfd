package dev.holdfast.gateway;

import dev.holdfast.cid.Cid;
import java.time.Instant;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.PreEncodedHttpField;

/** The paid root by virtue of which a block is served. It holds everything below that block too. */
record Holder(long id, Cid root, Instant paidUntil, HttpField header) {
  Holder(long id, Cid root, Instant paidUntil) {
    this(id, root, paidUntil, new PreEncodedHttpField(Head.PAID_UNTIL, paidUntil.toString()));
  }
}
