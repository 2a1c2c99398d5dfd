/** The wiring and the command line. It calls every area, and none calls it. */
package dev.holdfast.app;
