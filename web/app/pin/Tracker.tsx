import { type Chain, type Payment, progressOf, type Stage } from "@holdfast/web";
import type { ReactNode } from "react";
import { createPublicClient, type Hash, http } from "viem";
import { holdfast, useChain, useLive } from "../service";
import { moment } from "../ui/format";
import { Loaded, Notice } from "../ui/notices";
import { Button, Transaction } from "../ui/parts";
import { type Order, paymentFor } from "./order";
import { SolanaPayCode } from "./SolanaPayCode";

const STEPS: Record<Stage, [string, string]> = {
  sent: ["Sent", "Waiting for the payment to appear on the chain."],
  confirming: ["Confirming", "The payment has been seen, and needs its confirmations."],
  fetching: ["Fetching", "Every block is being checked and copied."],
  archived: ["Archived", "The durable copy is verified. Waiting for the replicas."],
  pinned: ["Pinned", ""],
};
const PATIENCE = 120_000;
const CODE_LIFETIME = 600_000;

type Props = {
  order: Order & { paymentUrl?: string };
  /** Shown once the content is pinned. */
  children?: ReactNode;
  onClose: (pinned: boolean) => void;
  closeLabel: string;
};

async function hasReverted(chain: Chain | undefined, hash: string | undefined) {
  if (chain?.type !== "evm" || !chain.rpc || !hash) return false;
  const node = createPublicClient({ transport: http(chain.rpc, { retryCount: 0 }) });
  // Not mined yet, or no answer: either way, nothing is known.
  const receipt = await node.getTransactionReceipt({ hash: hash as Hash }).catch(() => undefined);
  return receipt?.status === "reverted";
}

/** Follows one payment from the wallet to the pin. */
export function Tracker({ order, children, onClose, closeLabel }: Props) {
  const chain = useChain(order.chain);
  const query = useLive(
    ["order", order.cid, order.at],
    async () => {
      const content = await holdfast.content(order.cid);
      const payment = paymentFor(order, content);
      const reverted = !payment && (await hasReverted(chain, order.transaction));
      const waited = payment ? 0 : Date.now() - order.at;
      return {
        content,
        payment,
        reverted,
        overdue: waited > PATIENCE,
        outdated: waited > CODE_LIFETIME,
      };
    },
    1000,
  );
  return (
    <Loaded query={query}>
      {({ content, payment, reverted, overdue, outdated }) => {
        const back = <Button onClick={() => onClose(false)}>Back to the price</Button>;
        if (order.paymentUrl && !payment) {
          return (
            <>
              {outdated ? (
                <Notice tone="quiet">
                  No payment has arrived, and the price in the code may be out of date.
                </Notice>
              ) : (
                <SolanaPayCode url={order.paymentUrl} />
              )}
              {back}
            </>
          );
        }
        const { stage, failure } = progressOf(content, payment);
        const problem = reverted
          ? "The transaction failed on the chain, so only its network fee was spent. Try again."
          : failure?.message;
        const transaction = payment?.transaction ?? order.transaction;
        return (
          <>
            <Stepper stage={stage} failed={Boolean(problem)} />
            {problem ? (
              <Notice tone="bad">{problem}</Notice>
            ) : stage === "pinned" ? (
              <Notice tone="good">Pinned until {moment(content?.paidUntil ?? 0)}.</Notice>
            ) : (
              <Notice tone="busy">{STEPS[stage][1]} You can close this page.</Notice>
            )}
            {overdue && !problem && (
              <Notice tone="quiet">
                This is taking long. Look the transaction up in your wallet before you pay again: if
                it is still pending, it will count.
              </Notice>
            )}
            {stage === "pinned" && children}
            <p className="muted small">
              {payment && `${whereabouts(payment, chain)} `}
              {transaction && (
                <>
                  Transaction <Transaction chain={order.chain} id={transaction} />
                </>
              )}
            </p>
            {stage === "pinned" && <Button onClick={() => onClose(true)}>{closeLabel}</Button>}
            {(problem || overdue) && back}
          </>
        );
      }}
    </Loaded>
  );
}

function whereabouts(payment: Payment, chain: Chain | undefined): string {
  if (payment.status === "refunded") return "Your money has been sent back.";
  if (payment.refundOwed) return "Your money is to be sent back.";
  if (payment.status === "accepted") return "The service has accepted your payment.";
  return chain?.type === "evm" ? "Your money is in escrow." : "Your money is with the operator.";
}

function Stepper({ stage, failed }: { stage: Stage; failed: boolean }) {
  const at = Object.keys(STEPS).indexOf(stage);
  const current = failed ? "failed" : stage === "pinned" ? "done" : "current";
  return (
    <ol className="stepper" aria-label="Progress">
      {Object.values(STEPS).map(([name], index) => (
        <li
          key={name}
          className={index < at ? "done" : index === at ? current : undefined}
          aria-current={index === at ? "step" : undefined}
        >
          {name}
        </li>
      ))}
    </ol>
  );
}
