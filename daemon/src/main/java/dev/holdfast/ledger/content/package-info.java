/**
 * The record of each root, which the bookkeeper, the keeper and the audits share: what should be,
 * what is, and the keeper's queue between them. Others write through its named operations, and read
 * the view {@code root}.
 */
@NullMarked
package dev.holdfast.ledger.content;

import org.jspecify.annotations.NullMarked;
