/**
 * What the operator refuses to serve: denylist files in the IPIP-383 format and blocks made by
 * command, kept current and applied to the ledger's roots.
 */
@NullMarked
package dev.holdfast.serve.denylist;

import org.jspecify.annotations.NullMarked;
