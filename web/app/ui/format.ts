import { formatUnits } from "viem";

export const DAY = 86_400;
export const GIB_DAY = 2n ** 30n * 86_400n;

const SPANS = [
  ["year", 365 * DAY],
  ["day", DAY],
  ["hour", 3600],
  ["minute", 60],
] as const;

export const number = (value: number, digits = 0) =>
  value.toLocaleString("en", { maximumFractionDigits: digits });

export const count = (value: number, unit: string, digits = 0) =>
  `${number(value, digits)} ${unit}${number(value, digits) === "1" ? "" : "s"}`;

export function size(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  if (power === 0) return count(bytes, "byte");
  return `${number(bytes / 1024 ** power, 1)} ${"KMGT"[power - 1]}iB`;
}

export function span(seconds: number): string {
  const [unit, length] = SPANS.find(([, length]) => seconds >= length * 0.999) ?? ["second", 1];
  return count(seconds / length, unit, unit === "year" || seconds < 10 ? 1 : 0);
}

export const secondsUntil = (time: string) => (Date.parse(time) - Date.now()) / 1000;

export const date = (time: string | number) =>
  new Date(time).toLocaleDateString(undefined, { dateStyle: "medium" });

export const moment = (time: string | number) =>
  new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });

export const short = (text: string, keep = 6) =>
  text.length > 2 * keep + 3 ? `${text.slice(0, keep)}…${text.slice(-keep + 2)}` : text;

/** Four significant digits, rounded up so that a price never looks lower than it is. */
export function tokens(amount: string, token: { decimals: number; symbol: string }): string {
  const unit = 10n ** BigInt(Math.max(0, Math.min(amount.length - 4, token.decimals - 2)));
  const rounded = ((BigInt(amount) + unit - 1n) / unit) * unit;
  return `${formatUnits(rounded, token.decimals)} ${token.symbol}`;
}

export const sameAddress = (a = "", b = "") =>
  a.startsWith("0x") ? a.toLowerCase() === b.toLowerCase() : a === b;
