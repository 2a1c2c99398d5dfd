package dev.holdfast.serve.gateway;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.PreEncodedHttpField;
import org.eclipse.jetty.server.Response;
import org.jspecify.annotations.Nullable;

/**
 * An answer's status and headers, apart from those that depend on the paid period.
 *
 * @param length of the body, or negative if unknown
 */
record Head(int status, List<HttpField> fields, long length, @Nullable Lifetime lifetime) {
  static final String PAID_UNTIL = "X-Holdfast-Paid-Until";

  /** What the gateway specification asks of every answer, errors included. */
  static final List<HttpField> CORS =
      List.of(
          new PreEncodedHttpField("Access-Control-Allow-Origin", "*"),
          new PreEncodedHttpField("Access-Control-Allow-Methods", "GET, HEAD, OPTIONS"),
          new PreEncodedHttpField(
              "Access-Control-Allow-Headers",
              "Accept, Cache-Control, Content-Type, If-Modified-Since, If-None-Match, If-Range, Range, User-Agent, X-Requested-With"),
          new PreEncodedHttpField(
              "Access-Control-Expose-Headers",
              "Content-Length, Content-Range, Etag, Ipfs-Uri, Retry-After, X-Chunked-Output, X-Ipfs-Path, X-Ipfs-Roots, X-Stream-Output, "
                  + PAID_UNTIL));

  private static final Set<HttpHeader> NOT_COPIED =
      EnumSet.of(
          HttpHeader.CONNECTION,
          HttpHeader.KEEP_ALIVE,
          HttpHeader.TRANSFER_ENCODING,
          HttpHeader.TRAILER,
          HttpHeader.DATE,
          HttpHeader.CONTENT_LENGTH,
          HttpHeader.CACHE_CONTROL,
          HttpHeader.EXPIRES);
  private static final HttpField STALE =
      new PreEncodedHttpField(HttpHeader.EXPIRES, "Thu, 01 Jan 1970 00:00:00 GMT");

  /** How long the node would let caches keep an answer, in seconds. */
  record Lifetime(long fresh, long stale, boolean immutable) {
    private static final Pattern FRESH = Pattern.compile("\\bmax-age=(\\d{1,18})");
    private static final Pattern STALE = Pattern.compile("stale-while-revalidate=(\\d{1,18})");

    /** What the node says of nearly every answer. */
    private static final String USUAL = "public, max-age=29030400, immutable";

    static Lifetime parse(String cacheControl) {
      return cacheControl.equals(USUAL)
          ? new Lifetime(29_030_400, 0, true)
          : new Lifetime(
              number(FRESH.matcher(cacheControl)),
              number(STALE.matcher(cacheControl)),
              cacheControl.contains("immutable"));
    }

    private static long number(Matcher directive) {
      return directive.find() ? Long.parseLong(directive.group(1)) : 0;
    }

    String within(long left) {
      long maxAge = Math.clamp(left, 0, fresh);
      long beyond = Math.clamp(left - maxAge, 0, stale);
      return "public, max-age="
          + maxAge
          + (beyond > 0 ? ", stale-while-revalidate=" + beyond : "")
          + (immutable ? ", immutable" : "");
    }
  }

  static Head of(int status, HttpFields headers) {
    var fields = new ArrayList<>(CORS);
    for (HttpField field : headers) {
      if (!NOT_COPIED.contains(field.getHeader())) {
        fields.add(field);
      }
    }
    String cacheControl = headers.get(HttpHeader.CACHE_CONTROL);
    return new Head(
        status,
        List.copyOf(fields),
        headers.getLongField(HttpHeader.CONTENT_LENGTH),
        cacheControl == null ? null : Lifetime.parse(cacheControl));
  }

  Head withLength(long bytes) {
    return new Head(status, fields, bytes, lifetime);
  }

  /** Empty if there is no such field. */
  String value(HttpHeader name) {
    return fields.stream()
        .filter(field -> field.getHeader() == name)
        .map(HttpField::getValue)
        .findFirst()
        .orElse("");
  }

  static Head refusal(int status) {
    return new Head(status, CORS, 0, null);
  }

  Head notModified() {
    var kept = fields.stream().filter(field -> field.getHeader() != HttpHeader.CONTENT_TYPE);
    return new Head(304, kept.toList(), -1, lifetime);
  }

  Head part(ByteRange range) {
    Head base = range.length() == 0 ? refusal(416) : new Head(206, fields, length, lifetime);
    var all = new ArrayList<>(base.fields);
    all.add(new HttpField(HttpHeader.CONTENT_RANGE, "bytes " + range.span() + "/" + length));
    return new Head(base.status, all, range.length(), base.lifetime);
  }

  /** Encodes the fields once, for an answer that is sent many times. */
  Head encoded() {
    return new Head(
        status,
        fields.stream()
            .<HttpField>map(
                field ->
                    field instanceof PreEncodedHttpField
                        ? field
                        : new PreEncodedHttpField(
                            field.getHeader(), field.getName(), field.getValue()))
            .toList(),
        length,
        lifetime);
  }

  void writeTo(Response response, PaidRoot paidRoot, Instant now) {
    response.setStatus(status);
    HttpFields.Mutable headers = response.getHeaders();
    fields.forEach(headers::add);
    if (length >= 0) {
      headers.add(new HttpField.LongValueHttpField(HttpHeader.CONTENT_LENGTH, length));
    }
    if (lifetime == null) {
      // Left unsaid, a cache would pick a lifetime of its own.
      headers.add(STALE);
    } else {
      headers.add(
          HttpHeader.CACHE_CONTROL,
          lifetime.within(Duration.between(now, paidRoot.paidUntil()).toSeconds()));
    }
    headers.add(paidRoot.header());
  }
}
