import { fromBase58 } from "./base58.js";
import { RpcError } from "./errors.js";
import type { Ledger } from "./ledger.js";
import { contextSlot, inContext, integer, type Methods, text } from "./params.js";
import { decodeMessage, type Message } from "./wire.js";

export const COMPUTE_BUDGET_PROGRAM = "ComputeBudget111111111111111111111111111111";
const SLOTS_IN_EPOCH = 432_000;

/** Methods about slots, blockhashes, fees and the node itself. */
export function clusterMethods(ledger: Ledger): Methods {
  const { slots } = ledger;
  return {
    getHealth: () => "ok",
    getVersion: () => ({ "solana-core": "4.0.0", "feature-set": 0 }),
    getGenesisHash: () => slots.genesis.hash,
    getFirstAvailableBlock: () => 0,
    minimumLedgerSlot: () => 0,
    getTransactionCount: () => ledger.transactionCount,
    getRecentPrioritizationFees: () => [{ slot: slots.at("processed"), prioritizationFee: 0 }],
    getSlot: (options) => contextSlot(slots, options),
    getBlockHeight: (options) => slots.height(contextSlot(slots, options)),
    getEpochInfo: (options) => {
      const slot = contextSlot(slots, options);
      return {
        absoluteSlot: slot,
        blockHeight: slots.height(slot),
        epoch: Math.floor(slot / SLOTS_IN_EPOCH),
        slotIndex: slot % SLOTS_IN_EPOCH,
        slotsInEpoch: SLOTS_IN_EPOCH,
        transactionCount: ledger.transactionCount,
      };
    },
    getBlockTime: (slot) => {
      if (integer(slot) <= slots.at("processed")) return slots.time(integer(slot));
      throw new RpcError(-32004, `Block not available for slot ${slot}`);
    },
    getLatestBlockhash: (options) =>
      inContext(slots, options, (slot) => ({
        blockhash: slots.blockhash(slot),
        lastValidBlockHeight: slots.lastValidHeight(slot),
      })),
    isBlockhashValid: (hash, options) =>
      inContext(slots, options, (slot) => slots.isValid(text(hash), slot)),
    getFeeForMessage: (encoded, options) =>
      inContext(slots, options, () => {
        const { message } = decodeMessage(Buffer.from(text(encoded), "base64"));
        if (!slots.isValid(message.recentBlockhash, slots.at("processed"))) return null;
        return 5000 * message.header.numRequiredSignatures + priorityFee(message);
      }),
  };
}

/** Without a stated limit this assumes 200,000 units an instruction, which is never too little. */
function priorityFee(message: Message): number {
  if (message.transactionConfig) return message.transactionConfig.priorityFee ?? 0;
  const budget = message.instructions
    .filter((it) => message.accountKeys[it.programIdIndex] === COMPUTE_BUDGET_PROGRAM)
    .map((it) => fromBase58(it.data));
  const limit = budget.find((data) => data[0] === 2)?.readUInt32LE(1);
  const price = budget.find((data) => data[0] === 3)?.readBigUInt64LE(1) ?? 0n;
  const units = Math.min(limit ?? 200_000 * message.instructions.length, 1_400_000);
  return Number((price * BigInt(units) + 999_999n) / 1_000_000n);
}
