import { fromBase58 } from "./base58.js";
import { describe, invalidParams, RpcError } from "./errors.js";
import { signAirdrop } from "./faucet.js";
import type { Ledger } from "./ledger.js";
import { address, config, inContext, integer, type Methods, text } from "./params.js";
import type { Outcome } from "./runtime.js";
import { decodeTransaction } from "./wire.js";

/** Methods that run transactions. Preflight and simulation always see the newest state. */
export function sendMethods(ledger: Ledger): Methods {
  const { slots } = ledger;

  function send(wire: Buffer, preflight: boolean): string {
    const decoded = decodeTransaction(wire);
    const outcome = preflight && ledger.simulate(decoded, { signatures: true, blockhash: true });
    if (outcome && outcome.err === "SignatureFailure") {
      throw new RpcError(-32003, "Transaction signature verification failure");
    }
    if (outcome && outcome.err !== null) {
      throw new RpcError(
        -32002,
        `Transaction simulation failed: ${describe(outcome.err)}`,
        simulation(outcome),
      );
    }
    ledger.submit(decoded, wire);
    return decoded.signature;
  }

  return {
    sendTransaction: (encoded, options) =>
      send(bytesOf(encoded, options), !config(options).skipPreflight),
    simulateTransaction: (encoded, options) =>
      inContext(slots, options, (slot) => {
        const { sigVerify, replaceRecentBlockhash } = config(options);
        const checks = { signatures: sigVerify === true, blockhash: !replaceRecentBlockhash };
        const outcome = ledger.simulate(decodeTransaction(bytesOf(encoded, options)), checks);
        const replacement = {
          blockhash: slots.blockhash(slot),
          lastValidBlockHeight: slots.lastValidHeight(slot),
        };
        return {
          ...simulation(outcome),
          replacementBlockhash: replaceRecentBlockhash ? replacement : null,
        };
      }),
    requestAirdrop: async (to, lamports) => {
      const blockhash = slots.blockhash(slots.at("processed"));
      return send(await signAirdrop(address(to), integer(lamports), blockhash), true);
    },
  };
}

function simulation({ err, logMessages, computeUnitsConsumed, returnData }: Outcome) {
  return {
    err,
    logs: logMessages,
    accounts: null,
    unitsConsumed: computeUnitsConsumed,
    returnData: returnData ?? null,
  };
}

function bytesOf(encoded: unknown, options: unknown): Buffer {
  if (config(options).encoding === "base64") return Buffer.from(text(encoded), "base64");
  if (!/^[1-9A-HJ-NP-Za-km-z]{1,5600}$/.test(text(encoded)))
    throw invalidParams("invalid base58 encoding");
  return fromBase58(text(encoded));
}
