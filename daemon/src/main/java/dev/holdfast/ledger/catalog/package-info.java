/** The books as the API shows them: content, its history, and payments. */
@NullMarked
package dev.holdfast.ledger.catalog;

import org.jspecify.annotations.NullMarked;
