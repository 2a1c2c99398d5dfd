import { type Address, isAddress, isSignature } from "@solana/kit";
import { invalidParams, RpcError } from "./errors.js";
import type { Commitment, Slots } from "./slots.js";

export type Methods = Record<string, (...params: unknown[]) => unknown>;
export type Config = Record<string, unknown>;

export function text(value: unknown): string {
  if (typeof value !== "string") throw invalidParams("expected a string");
  return value;
}

export function address(value: unknown): Address {
  const it = text(value);
  if (!isAddress(it)) throw invalidParams("not an address");
  return it;
}

export function signature(value: unknown): string {
  const it = text(value);
  if (!/^[1-9A-HJ-NP-Za-km-z]+$/.test(it) || !isSignature(it))
    throw invalidParams("not a signature");
  return it;
}

export function integer(value: unknown, min = 0, max = Number.MAX_SAFE_INTEGER): number {
  if (typeof value !== "number" || !Number.isInteger(value) || value < min || value > max) {
    throw invalidParams(`expected an integer from ${min} to ${max}`);
  }
  return value;
}

export function list(value: unknown, max: number): unknown[] {
  if (!Array.isArray(value)) throw invalidParams("expected a list");
  if (value.length > max) throw invalidParams(`Too many inputs provided; max ${max}`);
  return value;
}

export function config(value: unknown): Config {
  if (value === undefined || value === null) return {};
  if (typeof value !== "object" || Array.isArray(value)) throw invalidParams("expected an object");
  return value as Config;
}

export function commitment(options: unknown): Commitment {
  const value = config(options).commitment ?? "finalized";
  if (value === "processed" || value === "confirmed" || value === "finalized") return value;
  throw invalidParams(`unknown commitment ${JSON.stringify(value)}`);
}

/** The slot that a request reads at, by its `commitment` and `minContextSlot`. */
export function contextSlot(slots: Slots, options: unknown): number {
  const slot = slots.at(commitment(options));
  if (slot < integer(config(options).minContextSlot ?? 0)) {
    throw new RpcError(-32016, "Minimum context slot has not been reached", { contextSlot: slot });
  }
  return slot;
}

export function inContext<T>(slots: Slots, options: unknown, read: (slot: number) => T) {
  const slot = contextSlot(slots, options);
  return { context: { slot }, value: read(slot) };
}
