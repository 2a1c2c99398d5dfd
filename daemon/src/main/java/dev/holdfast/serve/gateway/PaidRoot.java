package dev.holdfast.serve.gateway;

import dev.holdfast.platform.cid.Cid;
import java.time.Instant;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.PreEncodedHttpField;

/** The paid root by virtue of which a block is served. It holds everything below that block too. */
record PaidRoot(long id, Cid root, Instant paidUntil, HttpField header) {
  PaidRoot(long id, Cid root, Instant paidUntil) {
    this(id, root, paidUntil, new PreEncodedHttpField(Head.PAID_UNTIL, paidUntil.toString()));
  }
}
