import { body, type Schemas } from "@holdfast/web";
import { useQuery } from "@tanstack/react-query";
import { api, useConfig } from "../service";
import { moment } from "../ui/format";
import { Loaded, Notice, State, type Tone } from "../ui/notices";
import { Card, Copyable, Facts, Outside, Transaction } from "../ui/parts";
import { Issue } from "./Issue";

type Answer = Schemas["CertificateVerdict"];

const REFUSALS: Record<string, [Tone, string]> = {
  revoked: ["bad", "This certificate has been revoked. Do not rely on it."],
  mismatch: ["bad", "The PDF that this record names is for another hash. Do not rely on it."],
  expired: ["bad", "This certificate has expired. Ask its issuer for a new one."],
  untrusted: ["bad", "Someone recorded this hash, but not an issuer that this service trusts."],
  unconfirmed: ["busy", "A record exists, but no chain confirms it just now. Try again shortly."],
  unknown: ["quiet", "No certificate was found. A file that differs by one byte has another hash."],
};
const LAYERS: Record<string, string> = {
  ipfs: "The PDF on IPFS",
  database: "This service’s records",
};

export function Verdict({ hash }: { hash: string }) {
  const query = useQuery({
    queryKey: ["certificate", hash],
    queryFn: () => body(api.GET("/v1/certificates/{hash}", { params: { path: { hash } } })),
    refetchInterval: ({ state }) => (state.data?.status === "unconfirmed" ? 2000 : 15_000),
  });
  return (
    <Loaded query={query}>
      {(answer) => (
        <>
          <Findings answer={answer} />
          <Issue hash={hash} open={answer.status === "unknown"} onAnchored={query.refetch} />
        </>
      )}
    </Loaded>
  );
}

function Findings({ answer }: { answer: Answer }) {
  const { gateway } = useConfig();
  const { verified, chain, transaction, cid, issuer } = answer;
  const [tone, text] = verified
    ? (["good", "A trusted issuer anchored this record on a chain, and it stands."] as const)
    : (REFUSALS[answer.status ?? ""] ?? ["quiet", "It cannot be verified."]);
  return (
    <Card title={verified ? "Verified" : "Not verified"}>
      <Notice tone={tone}>{text}</Notice>
      <Copyable text={answer.hash ?? ""} what="the hash" />
      <Facts
        of={{
          Type: answer.type,
          Issued: answer.timestamp && moment(answer.timestamp),
          Expires: answer.expiresAt && moment(answer.expiresAt),
          Issuer: issuer && <code>{issuer}</code>,
          Chain: chain,
          Transaction: transaction && <Transaction chain={chain} id={transaction} />,
          Document: cid && (
            <Outside href={`${gateway}/ipfs/${encodeURIComponent(cid)}`}>Open the PDF</Outside>
          ),
        }}
      />
      <ul className="list" aria-label="Where it was looked for">
        {answer.layers?.map(({ layer = "", chain, result = "", detail }) => (
          <li key={`${layer} ${chain}`}>
            <div className="row spread">
              <h3>{LAYERS[layer] ?? `The chain ${chain}`}</h3>
              <State of={result} />
            </div>
            <p className="muted small">{detail}</p>
          </li>
        ))}
      </ul>
    </Card>
  );
}
