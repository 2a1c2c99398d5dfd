/**
 * Tells the service manager when the daemon is ready, alive and stopping. It judges by asking the
 * daemon's listeners, as a client would.
 */
@NullMarked
package dev.holdfast.platform.systemd;

import org.jspecify.annotations.NullMarked;
