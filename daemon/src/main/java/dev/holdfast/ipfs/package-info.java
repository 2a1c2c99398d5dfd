/**
 * Small typed clients for Kubo and IPFS Cluster. They read the trailers in which both report late
 * failures.
 */
@NullMarked
package dev.holdfast.ipfs;

import org.jspecify.annotations.NullMarked;
