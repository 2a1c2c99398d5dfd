import { formatUnits } from "viem";
import type { Chain, Price } from "./api.js";
import { HoldfastError } from "./errors.js";

/** What the wallet is about to ask its user. */
export type Step = "network" | "permit" | "reset" | "approve" | "pay";
export type Purpose = { cid: string; parse: boolean } | { deposit: string };
export type Purchase = {
  chain: Chain;
  price: Price;
  /** The least credit to accept. The payment reverts if the price has risen past it. */
  byteSeconds: string;
  purpose: Purpose;
  onStep?: ((step: Step) => void) | undefined;
};

export function tooLittle(price: Price, balance: bigint) {
  return new HoldfastError(
    "NO_FUNDS",
    `This costs ${price.display}, and your wallet has ${formatUnits(balance, price.decimals)}. ` +
      `Add ${price.symbol} on ${price.chain}, or choose a shorter time or another token.`,
  );
}
