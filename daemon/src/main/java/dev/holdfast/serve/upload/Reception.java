package dev.holdfast.serve.upload;

import dev.holdfast.platform.http.ClientAddress;
import io.javalin.http.Context;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.UUID;

/** Takes the body of one request onto the disk, within the size limit and the quotas. */
record Reception(Spool spool, Quotas quotas, long largest) {
  /** Works on a body that has arrived whole. The file is gone afterwards. */
  interface Work<T> {
    T on(UUID upload, FileChannel body) throws IOException;
  }

  /** A declared length is refused or reserved before a byte is read. */
  <T> T take(Context request, Work<T> work) throws IOException {
    long declared = Math.max(0, request.req().getContentLengthLong());
    checkSize(declared);
    try (Quotas.Lease lease = quotas.lease(ClientAddress.of(request).key(), declared);
        FileChannel file = spool.scratch()) {
      Spool.receive(
          request,
          piece -> {
            long size = file.position() + piece.remaining();
            checkSize(size);
            lease.cover(size);
            Spool.write(file, piece);
          });
      return work.on(lease.id(), file);
    }
  }

  private void checkSize(long size) {
    if (size > largest) {
      throw UploadErrors.tooLarge(largest);
    }
  }
}
