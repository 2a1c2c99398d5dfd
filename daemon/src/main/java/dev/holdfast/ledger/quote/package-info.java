/** What the service costs, and where to pay. */
@NullMarked
package dev.holdfast.ledger.quote;

import org.jspecify.annotations.NullMarked;
