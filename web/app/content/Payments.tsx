import { body, type Chain, type Content, type Payment, pinRegistryAbi } from "@holdfast/web";
import { useMutation, useQuery } from "@tanstack/react-query";
import { type Address, createPublicClient, http } from "viem";
import { api, useChain, useLive } from "../service";
import { moment, sameAddress, span, tokens } from "../ui/format";
import { Failure, Notice, State } from "../ui/notices";
import { Button, Card, Short, Transaction } from "../ui/parts";
import { execute } from "../wallet/evm";
import { Connected } from "../wallet/WalletDialog";
import { Stretches, shade, stretchesOf } from "./Stretches";

export function Payments({ content }: { content: Content }) {
  const { cid, paidUntil, payments } = content;
  const own = stretchesOf(content, undefined);
  const receipt = useQuery({
    queryKey: ["grants", cid, paidUntil],
    queryFn: () => body(api.GET("/v1/content/{cid}/receipt", { params: { path: { cid } } })),
    enabled: own.length === 0 && paidUntil !== null,
  });
  const stretches = own.length > 0 ? own : stretchesOf(content, receipt.data?.message.grants);
  return (
    <Card title="Payments">
      <Stretches stretches={stretches} />
      {payments.length === 0 && <p className="muted">No payment names this content itself.</p>}
      <ul className="list">
        {payments.toReversed().map((payment) => {
          const key = `${payment.chain} ${payment.id}`;
          const index = stretches.findIndex((it) => it.key === key);
          const bought = stretches[index];
          return (
            <li key={key} className="stack tight">
              <div className="row spread">
                <div className="row">
                  {bought && <span className={shade(index)} />}
                  <Amount payment={payment} />
                  {bought && <span className="muted">bought {span(bought.to - bought.from)}</span>}
                </div>
                <State of={inWords(payment)} />
              </div>
              <p className="muted small">
                {moment(payment.time)} · from <Short text={payment.payer} /> on {payment.chain} ·{" "}
                <Transaction chain={payment.chain} id={payment.transaction} />
              </p>
              {payment.reason && <p className="small">{payment.reason}</p>}
              {payment.status === "escrowed" && <Escrow payment={payment} />}
            </li>
          );
        })}
      </ul>
    </Card>
  );
}

/** Only a contract has an escrow. Elsewhere the API's word means no more than "not settled". */
function inWords({ status, refundOwed, transaction }: Payment): string {
  if (refundOwed) return "refund due";
  return status === "escrowed" && !transaction.startsWith("0x") ? "pending" : status;
}

function Amount({ payment }: { payment: Payment }) {
  const token = useChain(payment.chain)?.tokens.find((it) =>
    sameAddress(it.address, payment.token),
  );
  return <strong>{token ? tokens(payment.amount, token) : `${payment.amount} base units`}</strong>;
}

function Escrow({ payment }: { payment: Payment }) {
  const chain = useChain(payment.chain);
  return chain?.type === "evm" ? <Refund chain={chain} payment={payment} /> : null;
}

/** The contract goes by the chain's clock, so that is asked first. */
async function timeOn({ rpc }: Chain): Promise<number> {
  const node = rpc ? createPublicClient({ transport: http(rpc, { retryCount: 0 }) }) : undefined;
  const block = await node?.getBlock().catch(() => undefined);
  return block ? Number(block.timestamp) * 1000 : Date.now();
}

function Refund({ chain, payment }: { chain: Chain; payment: Payment }) {
  const now = useLive(["time", chain.name], () => timeOn(chain)).data ?? 0;
  const due = Date.parse(payment.time) + (chain.acceptanceWindow ?? 0) * 1000;
  const refunding = useMutation({
    mutationFn: () =>
      execute(chain, {
        address: chain.registry as Address,
        abi: pinRegistryAbi,
        functionName: "refund",
        args: [BigInt(payment.id)],
      }),
  });
  if (now < due) {
    return (
      <p className="muted small">Unless it is accepted, it can be taken back from {moment(due)}.</p>
    );
  }
  if (refunding.isSuccess) return <Notice tone="good">Refunded. Waiting for confirmations.</Notice>;
  return (
    <>
      <div className="row spread small">
        <span>
          It was not accepted in time. Anyone can send it back to{" "}
          <Short text={payment.refundTo ?? payment.payer} />.
        </span>
        <Connected family="evm">
          <Button primary disabled={refunding.isPending} onClick={() => refunding.mutate()}>
            Refund
          </Button>
        </Connected>
      </div>
      <Failure error={refunding.error} />
    </>
  );
}
