/** {@code holdfast bench}: Holdfast beside baselines, on the same data and in the same run. */
@NullMarked
package dev.holdfast.testchain.bench;

import org.jspecify.annotations.NullMarked;
