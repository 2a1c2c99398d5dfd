package dev.holdfast.proof.verify;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.proof.receipt.SignedReceipt;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a verification found.
 *
 * @param ok whether no check failed
 * @param receipt the evidence, if the operator signed it
 */
public record Report(Cid cid, boolean ok, List<Check> checks, @Nullable SignedReceipt receipt) {
  static Report of(Cid cid, List<Check> checks, @Nullable SignedReceipt receipt) {
    boolean ok = checks.stream().noneMatch(check -> check.result() == Check.Result.FAIL);
    return new Report(cid, ok, List.copyOf(checks), receipt);
  }
}
