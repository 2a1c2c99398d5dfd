/** The operator's limits on what is kept, and the reasons that a payer is given. */
@NullMarked
package dev.holdfast.ledger.policy;

import org.jspecify.annotations.NullMarked;
