import { body, type Schemas } from "@holdfast/web";
import { api, useLive } from "../service";
import { moment, number, secondsUntil, size, span } from "../ui/format";
import { Badge, Loaded, Notice } from "../ui/notices";
import { Card, Facts, Heading, Table } from "../ui/parts";
import { Activity } from "./Activity";

type Status = Schemas["Status"];

const ROOM = { ok: "Enough", low: "Low", full: "Full" };

export function StatusPage() {
  const query = useLive(["status"], () => body(api.GET("/v1/status")));
  return (
    <div className="stack loose">
      <Heading title="Status" />
      <Loaded query={query}>
        {(status) => (
          <>
            <Overview status={status} />
            <Activity />
            <Chains chains={status.chains} />
            <Providers providers={status.providers} />
          </>
        )}
      </Loaded>
    </div>
  );
}

function Overview({ status }: { status: Status }) {
  const { ready, cluster, archive, queue, chains, providers, capacity, maintenanceUntil } = status;
  const troubles = [
    ...(cluster.ok ? [] : ["the IPFS cluster"]),
    ...(archive.ok ? [] : ["the archive"]),
    ...chains.filter((it) => it.halted || it.error).map(({ name }) => name),
    ...providers.filter((it) => !it.ok).map(({ name }) => name),
  ];
  return (
    <>
      {ready && troubles.length === 0 ? (
        capacity.level === "ok" &&
        !maintenanceUntil && <Notice tone="good">Everything is working.</Notice>
      ) : (
        <Notice tone="bad">
          There is trouble with {troubles.join(", ") || "the service"}. Pins may be slow, but a
          payment stays on its chain and is not lost.
        </Notice>
      )}
      {capacity.level === "low" && (
        <Notice tone="busy">Storage is running low. A large pin may not fit.</Notice>
      )}
      {capacity.level === "full" && (
        <Notice tone="bad">
          Storage is full, so do not pay for new content. What is pinned is still served, and can be
          extended.
        </Notice>
      )}
      {maintenanceUntil && (
        <Notice tone="busy">
          Maintenance until {moment(maintenanceUntil)}. Repairs and deletions wait until then.
        </Notice>
      )}
      <Facts
        tiles
        of={{
          Peers: `${cluster.peers} (${cluster.required} needed)`,
          "Room for new pins": ROOM[capacity.level],
          "Pins in the queue": number(queue.waiting ?? 0),
          "In progress": number(queue.active ?? 0),
          Retrying: number(queue.retrying ?? 0),
        }}
      />
    </>
  );
}

const Health = ({ ok }: { ok: boolean }) => (
  <Badge tone={ok ? "good" : "bad"}>{ok ? "working" : "failing"}</Badge>
);

function Chains({ chains }: Pick<Status, "chains">) {
  return (
    <Card title="Chains">
      <Table
        label="Chains"
        columns={["Chain", "State", "Blocks behind", "Last read", "Head", "Payments"]}
      >
        {chains.map(({ name, head, cursor, polledAt, payments, error, halted, retiredBlock }) => (
          <tr key={name}>
            <td>{name}</td>
            <td>
              <Health ok={!error && !halted} />
              <p className="muted small wrapped">
                {retiredBlock === undefined ? (halted ?? error) : "Retired"}
              </p>
            </td>
            <td>{number(Math.max(0, head - cursor))}</td>
            <td>{polledAt ? `${span(Math.max(0, -secondsUntil(polledAt)))} ago` : "Never"}</td>
            <td>{number(head)}</td>
            <td>{number(payments)}</td>
          </tr>
        ))}
      </Table>
    </Card>
  );
}

function Providers({ providers }: Pick<Status, "providers">) {
  if (providers.length === 0) return null;
  return (
    <Card title="Providers">
      <Table
        label="Providers"
        columns={["Provider", "State", "Kind", "Latency", "Errors", "Stored"]}
      >
        {providers.map(({ name, kind, ok = false, latencyMs = 0, errors, calls, bytes = 0 }) => (
          <tr key={`${kind} ${name}`}>
            <td>{name}</td>
            <td>
              <Health ok={ok} />
            </td>
            <td>{kind}</td>
            <td>{number(latencyMs)} ms</td>
            <td>
              {errors} of {calls}
            </td>
            <td>{size(bytes)}</td>
          </tr>
        ))}
      </Table>
    </Card>
  );
}
