import type { Check, Report } from "@holdfast/web";
import { useMutation } from "@tanstack/react-query";
import { holdfast } from "../service";
import { moment } from "../ui/format";
import { Failure, Notice, State } from "../ui/notices";
import { Button, Card } from "../ui/parts";

const TITLES: Record<Check["name"], string> = {
  receipt: "The receipt is genuine",
  signer: "The operator signed it",
  period: "It is paid for",
  blocks: "The bytes are right",
};

export function Verify({ cid }: { cid: string }) {
  const verifying = useMutation({ mutationFn: () => holdfast.verify(cid) });
  return (
    <Card title="Proof">
      <p className="muted small">
        Your browser asks for a signed receipt, checks it against the contract, and hashes a random
        sample of the content.
      </p>
      <Button disabled={verifying.isPending} onClick={() => verifying.mutate()}>
        {verifying.isPending ? "Verifying…" : "Verify"}
      </Button>
      <Failure error={verifying.error} />
      {verifying.data && <Result report={verifying.data} />}
    </Card>
  );
}

function Result({ report: { verified, checks, receipt } }: { report: Report }) {
  const file = `data:application/json,${encodeURIComponent(JSON.stringify(receipt))}`;
  return (
    <>
      <Notice tone={verified ? "good" : "bad"}>
        {verified ? "Verified" : "Not verified"} on {moment(receipt.message.issuedAt * 1000)}.
      </Notice>
      <ul className="list">
        {checks.map(({ name, result, detail }) => (
          <li key={name}>
            <div className="row spread">
              <h3>{TITLES[name]}</h3>
              <State of={result} />
            </div>
            <p className="muted small">{detail}</p>
          </li>
        ))}
      </ul>
      <a href={file} download={`${receipt.message.cid}.receipt.json`}>
        Save the receipt
      </a>
    </>
  );
}
