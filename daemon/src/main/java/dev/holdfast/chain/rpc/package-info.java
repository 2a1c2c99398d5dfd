/**
 * Typed JSON-RPC over HTTP that survives real providers. Providers are named by host only, because
 * their URLs hold keys.
 */
@NullMarked
package dev.holdfast.chain.rpc;

import org.jspecify.annotations.NullMarked;
