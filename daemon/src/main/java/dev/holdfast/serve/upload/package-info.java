/**
 * Takes files, CARs and resumable uploads from payers who have no IPFS node, and stages them until
 * they are paid for.
 */
@NullMarked
package dev.holdfast.serve.upload;

import org.jspecify.annotations.NullMarked;
