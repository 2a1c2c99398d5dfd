import type { Content, Payment } from "@holdfast/web";
import { holdfast } from "../service";
import { sameAddress } from "../ui/format";

/** What is about to be paid for. */
export type Subject = { cid: string; name?: string; path?: string; stagedUntil?: string | null };

/** A payment that has been sent, or that a Solana Pay code asks for. */
export type Order = Subject & {
  chain: string;
  token: string;
  amount: string;
  at: number;
  /** The payments that the content had before. */
  earlier: string[];
  payer?: string | undefined;
  transaction?: string;
};

const idOf = (payment: Payment) => `${payment.chain} ${payment.id}`;

export async function paymentsSoFar(cid: string): Promise<string[]> {
  return (await holdfast.content(cid))?.payments.map(idOf) ?? [];
}

/** A wallet that speeds a transaction up changes its hash, and a scanned code gives us none. */
export function paymentFor(order: Order, content: Content | undefined): Payment | undefined {
  const fresh = content?.payments.filter((it) => !order.earlier.includes(idOf(it))) ?? [];
  return (
    fresh.find(({ transaction }) => transaction === order.transaction) ??
    fresh.find(
      ({ chain, token, amount, payer }) =>
        chain === order.chain &&
        sameAddress(token, order.token) &&
        amount === order.amount &&
        sameAddress(payer, order.payer ?? payer),
    )
  );
}
