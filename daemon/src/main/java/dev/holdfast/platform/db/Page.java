package dev.holdfast.platform.db;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One page of a list.
 *
 * @param estimated whether there are too many to count, so that {@code count} is the database's
 *     estimate
 * @param next the {@code before} that gives the following page
 */
public record Page<T>(long count, boolean estimated, List<T> results, @Nullable String next) {}
