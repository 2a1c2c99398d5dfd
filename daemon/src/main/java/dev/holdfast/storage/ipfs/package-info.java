/**
 * Small typed clients for Kubo and IPFS Cluster. They read the trailers in which both report late
 * failures.
 */
@NullMarked
package dev.holdfast.storage.ipfs;

import org.jspecify.annotations.NullMarked;
