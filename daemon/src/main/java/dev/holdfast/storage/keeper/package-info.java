/**
 * Makes what is stored equal what the ledger says: fetches, measures, archives and replicates paid
 * content, and releases the rest.
 */
@NullMarked
package dev.holdfast.storage.keeper;

import org.jspecify.annotations.NullMarked;
