/**
 * What users call: the gateway, uploads, the pinning API, sign-in, events and the app. It calls
 * {@code storage}, {@code chain}, {@code ledger} and {@code platform}.
 */
package dev.holdfast.serve;
