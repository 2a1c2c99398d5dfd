package dev.holdfast.serve.gateway;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.storage.ipfs.IpfsSettings;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.eclipse.jetty.http.HttpHeader;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Has a node render the answer. One that is down or lacks a block is passed over for the next. */
final class NodeSource {
  private static final Logger LOG = LoggerFactory.getLogger(NodeSource.class);

  private final List<Upstream> nodes;
  private final Access access;
  private final AtomicInteger preferred = new AtomicInteger();

  NodeSource(List<IpfsSettings.Node> nodes, Access access) {
    this.nodes = nodes.stream().map(Upstream::new).toList();
    this.access = access;
  }

  void inspect() {
    for (Upstream node : nodes) {
      try {
        var _ = node.inspect();
      } catch (Outage e) {
        LOG.debug("The settings of {} stay as last seen: {}", node, e.getMessage());
      }
    }
  }

  void sweepConnections() {
    nodes.forEach(Upstream::sweepConnections);
  }

  /** Returns false, with nothing sent, if no node can answer. */
  boolean write(ContentRequest asked, PaidRoot paidRoot, Screening screening, Delivery out)
      throws IOException {
    int first = preferred.get();
    for (int i = 0; i < nodes.size(); i++) {
      int index = (first + i) % nodes.size();
      Upstream node = nodes.get(index);
      try {
        writeFrom(node, asked, paidRoot, screening, out);
        preferred.set(index);
        return true;
      } catch (IOException | Outage e) {
        LOG.debug("{} failed on {}: {}", node, asked.path().root(), Outage.describe(e));
        if (out.isCommitted()) {
          // Most likely the client left. If the node failed, the client's next try goes elsewhere.
          preferred.compareAndSet(index, (index + 1) % nodes.size());
          throw e;
        }
      }
    }
    return false;
  }

  /**
   * A request with conditions or a range is first judged by the head alone, so that the node reads
   * no more than is wanted. HEAD of a listing names neither its tag nor its blocks, and for HEAD of
   * a CAR or tar the node reads the whole DAG.
   */
  private void writeFrom(
      Upstream node, ContentRequest asked, PaidRoot paidRoot, Screening screening, Delivery out)
      throws IOException {
    boolean conditional = Preconditions.areIn(asked.headers());
    boolean holdsRefused = screening.refusalWithin(paidRoot).isPresent();
    ByteRange part = null;
    if (conditional && !asked.mayWantWholeDag()) {
      try (NodeReply probe = node.open("HEAD", asked, null, paidRoot)) {
        Head whole = Head.of(probe.code(), probe.headers());
        // A proxy may give a length of zero where the node gave none.
        if (whole.status() == 200
            && whole.length() != 0
            && !whole.value(HttpHeader.ETAG).isEmpty()) {
          var _ = screen(probe, node, asked, paidRoot, screening);
          out.begin(whole);
          if (!out.wantsMore() && !holdsRefused) {
            return;
          }
          // Kubo sends a symbolic link from its start, whatever range it says that it is sending.
          part = whole.value(HttpHeader.CONTENT_TYPE).equals("inode/symlink") ? null : out.part();
        }
      }
    }
    String method = conditional || holdsRefused ? "GET" : asked.method();
    try (NodeReply rendered = node.open(method, asked, part, paidRoot)) {
      Rendering rendering = screen(rendered, node, asked, paidRoot, screening);
      if (rendered.code() == 200
          && rendering.form() == Rendering.Form.CAR
          && !asked.isHead()
          && !asked.path().segments().isEmpty()
          && Bodies.isCarOfNothing(rendered.source())) {
        node.confirmAbsence(asked.path(), paidRoot);
      }
      if (part != null && rendered.code() == 206) {
        String sent = String.valueOf(rendered.headers().get(HttpHeader.CONTENT_RANGE));
        if (!sent.startsWith("bytes " + part.span() + "/")) {
          throw new IOException("it sent another range");
        }
        out.skipToPart();
        copyBytes(rendered, out);
      } else {
        copy(asked, rendered, rendering, screening, out);
      }
    }
  }

  private Rendering screen(
      NodeReply reply, Upstream node, ContentRequest asked, PaidRoot paidRoot, Screening screening)
      throws IOException {
    var rendering = Rendering.of(reply.headers());
    check(asked, paidRoot, rendering, reply.code());
    screening.check(asked, paidRoot, rendering, node);
    return rendering;
  }

  /** A rule in {@code _redirects} can make the node leave the root with {@code /../OTHER}. */
  private void check(ContentRequest asked, PaidRoot paidRoot, Rendering rendering, int status) {
    if (asked.subdomainOf() != null && !rendering.cids().isEmpty()) {
      Cid start = rendering.cids().getFirst();
      if (!start.equals(asked.path().root()) && !access.holds(paidRoot, start)) {
        throw GatewayErrors.notPinned();
      }
    }
    if (status == 404) {
      GatewayErrors.throwIfOnlyCached(asked);
    }
  }

  private static void copy(
      ContentRequest asked,
      NodeReply rendered,
      Rendering rendering,
      Screening screening,
      Delivery out)
      throws IOException {
    Head head = Head.of(rendered.code(), rendered.headers());
    String host = asked.subdomainOf();
    Rendering.Form form = rendered.code() == 200 ? rendering.form() : Rendering.Form.FILE;
    boolean relink = form == Rendering.Form.INDEX && host != null;
    out.begin(relink ? head.withLength(-1) : head);
    if (!out.wantsMore()) {
      return;
    }
    if (form == Rendering.Form.CAR) {

      Bodies.copyCar(rendered.source(), out, screening::check);
    } else if (form == Rendering.Form.TAR) {
      Bodies.copyTar(rendered.source(), out);
    } else if (relink && host != null) {
      Bodies.copyIndex(rendered.source(), out, host);
    } else {
      copyBytes(rendered, out);
    }
  }

  private static void copyBytes(NodeReply rendered, Delivery out) throws IOException {
    for (ByteBuffer piece = rendered.next();
        piece != null && out.wantsMore();
        piece = rendered.next()) {
      out.write(piece);
    }
  }
}
