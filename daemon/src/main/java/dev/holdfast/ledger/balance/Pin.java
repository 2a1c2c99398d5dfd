package dev.holdfast.ledger.balance;

import dev.holdfast.platform.cid.Cid;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a wallet asks to have kept.
 *
 * @param cidAsGiven the client's spelling, which it expects to get back
 */
public record Pin(
    Cid cid,
    String cidAsGiven,
    @Nullable String name,
    List<String> origins,
    Map<String, String> meta) {
  public static final int LONGEST_NAME = 255;
}
