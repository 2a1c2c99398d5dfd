/**
 * The local stack: real servers as child processes on loopback, and a DSL to drive and break them.
 * Shared by {@code holdfast dev}, the tests and the benchmarks; never shipped.
 */
@NullMarked
package dev.holdfast.testchain;

import org.jspecify.annotations.NullMarked;
