/**
 * The journal: every payment and outcome from every source, and our verdict on each. It knows
 * nothing of IPFS, or of how a source is read.
 */
@NullMarked
package dev.holdfast.ledger.journal;

import org.jspecify.annotations.NullMarked;
