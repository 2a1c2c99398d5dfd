package dev.holdfast.content;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** One page of a list. {@code next} is the {@code before} that gives the following page. */
public record Page<T>(long count, List<T> results, @Nullable String next) {}
