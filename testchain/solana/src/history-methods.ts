import { MEMO_PROGRAMS } from "./accounts.js";
import { fromBase58, toBase58 } from "./base58.js";
import { invalidParams, RpcError } from "./errors.js";
import type { Landed, Ledger } from "./ledger.js";
import {
  address,
  commitment,
  config,
  contextSlot,
  inContext,
  integer,
  list,
  type Methods,
  signature,
} from "./params.js";
import { parseTransaction } from "./parsed.js";

/** Methods that read past transactions. */
export function historyMethods(ledger: Ledger): Methods {
  const { slots } = ledger;
  const confirmationStatus = ({ slot }: Landed) =>
    slot <= slots.at("finalized") ? "finalized" : "confirmed";

  function orderOf(cursor: unknown, options: unknown): number {
    const landed = ledger.transaction(signature(cursor), atLeastConfirmed(options));
    if (!landed) throw new RpcError(-32020, `Transaction ${cursor} not found`);
    return landed.order;
  }

  return {
    getSignaturesForAddress: (key, options) => {
      atLeastConfirmed(options);
      const slot = contextSlot(slots, options);
      const { before, until, limit } = config(options);
      const end = before ? orderOf(before, options) : Number.POSITIVE_INFINITY;
      const start = until ? orderOf(until, options) : -1;
      return ledger
        .history(address(key))
        .filter((it) => it.slot <= slot && it.order > start && it.order < end)
        .slice(-integer(limit ?? 1000, 1, 1000))
        .reverse()
        .map((it) => ({
          signature: it.signature,
          slot: it.slot,
          err: it.meta.err,
          memo: memoSummary(it),
          blockTime: slots.time(it.slot),
          confirmationStatus: confirmationStatus(it),
        }));
    },
    getSignatureStatuses: (signatures) =>
      inContext(slots, { commitment: "processed" }, (slot) =>
        list(signatures, 256).map((it) => {
          const landed = ledger.transaction(signature(it), "processed");
          if (!landed) return null;
          const status = confirmationStatus(landed);
          return {
            slot: landed.slot,
            confirmations: status === "finalized" ? null : slot - landed.slot,
            err: landed.meta.err,
            status: statusOf(landed),
            confirmationStatus: status,
          };
        }),
      ),
    getTransaction: (it, options) => {
      const landed = ledger.transaction(signature(it), atLeastConfirmed(options));
      if (!landed) return null;
      const { encoding = "json", maxSupportedTransactionVersion: supported = null } =
        config(options);
      const { version, slot } = landed;
      if (version !== "legacy" && (supported === null || version > integer(supported))) {
        throw new RpcError(
          -32015,
          `Transaction version (${version}) is not supported by the requesting client. Please try the request again with the following configuration parameter: "maxSupportedTransactionVersion": ${version}`,
        );
      }
      const { transaction, meta } = encode(landed, encoding);
      return {
        slot,
        blockTime: slots.time(slot),
        transaction,
        meta: { ...meta, status: statusOf(landed), rewards: [] },
        ...(supported === null ? {} : { version }),
      };
    },
  };
}

function atLeastConfirmed(options: unknown) {
  const level = commitment(options);
  if (level === "processed")
    throw invalidParams("Method does not support commitment below `confirmed`");
  return level;
}

const statusOf = ({ meta }: Landed) => (meta.err ? { Err: meta.err } : { Ok: null });

function encode(landed: Landed, encoding: unknown) {
  const { meta, signatures, message, wire } = landed;
  switch (encoding) {
    case "json":
      return { meta, transaction: { signatures, message } };
    case "jsonParsed":
      return parseTransaction(landed);
    case "base64":
      return { meta, transaction: [wire, "base64"] };
    case "base58":
      return { meta, transaction: [toBase58(Buffer.from(wire, "base64")), "base58"] };
    default:
      throw invalidParams("unsupported encoding");
  }
}

/** As on validators, this misses inner instructions and the newest memo program. */
function memoSummary({ message }: Landed): string | null {
  const known = MEMO_PROGRAMS.slice(0, 2);
  const memos = message.instructions
    .filter((it) => known.some((program) => program === message.accountKeys[it.programIdIndex]))
    .map((it) => fromBase58(it.data));
  return memos.map((memo) => `[${memo.length}] ${memo}`).join("; ") || null;
}
