package dev.holdfast.testchain.solana;

import java.util.List;
import org.p2p.solanaj.core.PublicKey;

/** The wire formats of a transaction. */
public sealed interface Format {
  Format LEGACY = new Legacy();
  Format V1 = new V1();

  record Legacy() implements Format {}

  /** Version 0, which loads {@code addresses} from a lookup table instead of naming them. */
  record V0(PublicKey table, List<PublicKey> addresses) implements Format {}

  record V1() implements Format {}
}
