package dev.holdfast.serve.gateway;

import static org.eclipse.jetty.http.HttpHeader.ACCEPT_RANGES;
import static org.eclipse.jetty.http.HttpHeader.ETAG;
import static org.eclipse.jetty.http.HttpHeader.IF_MATCH;
import static org.eclipse.jetty.http.HttpHeader.IF_MODIFIED_SINCE;
import static org.eclipse.jetty.http.HttpHeader.IF_NONE_MATCH;
import static org.eclipse.jetty.http.HttpHeader.IF_RANGE;
import static org.eclipse.jetty.http.HttpHeader.IF_UNMODIFIED_SINCE;
import static org.eclipse.jetty.http.HttpHeader.LAST_MODIFIED;
import static org.eclipse.jetty.http.HttpHeader.RANGE;

import java.util.EnumSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.eclipse.jetty.http.HttpDateTime;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Request;

/**
 * Applies a request's conditions and range to a whole answer, in the order of RFC 9110, 13.2.2.
 * Kubo is not left to do it: it seeks to a range before it knows whether it will honour it.
 */
final class Preconditions {
  private static final EnumSet<HttpHeader> HEADERS =
      EnumSet.of(IF_MATCH, IF_UNMODIFIED_SINCE, IF_NONE_MATCH, IF_MODIFIED_SINCE, RANGE);
  private static final Pattern TAG = Pattern.compile("(W/)?\"[^\"]*\"");

  /** What to send: its head, and where in the whole body its own starts. */
  record Selection(Head head, long offset) {}

  private Preconditions() {}

  static boolean areIn(HttpFields request) {
    return request.contains(HEADERS);
  }

  static Selection select(Request request, Head whole) {
    HttpFields asked = request.getHeaders();
    if (whole.status() != 200 || !areIn(asked)) {
      return new Selection(whole, 0);
    }
    String etag = whole.value(ETAG);
    long modified = time(whole.value(LAST_MODIFIED));
    if (asked.contains(IF_MATCH)
        ? !lists(value(asked, IF_MATCH), etag, true)
        : isBefore(time(value(asked, IF_UNMODIFIED_SINCE)), modified)) {
      return new Selection(Head.refusal(412), 0);
    }
    if (asked.contains(IF_NONE_MATCH)
        ? lists(value(asked, IF_NONE_MATCH), etag, false)
        : modified >= 0 && time(value(asked, IF_MODIFIED_SINCE)) >= modified) {
      return new Selection(whole.notModified(), 0);
    }
    String known = value(asked, IF_RANGE);
    boolean current =
        !asked.contains(IF_RANGE)
            || (known.startsWith("\"") && known.equals(etag))
            || (!known.isEmpty() && known.equals(whole.value(LAST_MODIFIED)));
    boolean hasRanges = whole.length() > 0 && whole.value(ACCEPT_RANGES).equals("bytes");
    return current && hasRanges && request.getMethod().equals("GET")
        ? ByteRange.parse(value(asked, RANGE), whole.length())
            .map(range -> new Selection(whole.part(range), range.start()))
            .orElse(new Selection(whole, 0))
        : new Selection(whole, 0);
  }

  private static String value(HttpFields headers, HttpHeader name) {
    return String.join(",", headers.getValuesList(name));
  }

  private static boolean lists(String tags, String etag, boolean strongly) {
    return tags.equals("*")
        || TAG.matcher(tags)
            .results()
            .map(MatchResult::group)
            .anyMatch(
                tag ->
                    strongly
                        ? tag.equals(etag) && !tag.startsWith("W/")
                        : opaque(tag).equals(opaque(etag)));
  }

  private static String opaque(String tag) {
    return tag.startsWith("W/") ? tag.substring(2) : tag;
  }

  /** Negative unless it is one date. Jetty would take the first of a list. */
  private static long time(String date) {
    return date.chars().filter(c -> c == ':').count() == 2 ? HttpDateTime.parseToEpoch(date) : -1;
  }

  private static boolean isBefore(long time, long other) {
    return time >= 0 && time < other;
  }
}
