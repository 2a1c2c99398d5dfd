/** What a followed source of payments does, on any network. */
@NullMarked
package dev.holdfast.chain.source;

import org.jspecify.annotations.NullMarked;
