/**
 * Reads the YAML file, environment overrides and secret files. Each capability takes its own
 * settings from a {@code Section}.
 */
@NullMarked
package dev.holdfast.platform.config;

import org.jspecify.annotations.NullMarked;
