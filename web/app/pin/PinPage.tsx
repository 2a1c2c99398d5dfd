import { Link } from "wouter";
import { holdfast, useConfig, useLive } from "../service";
import { useStored } from "../stored";
import { moment, short } from "../ui/format";
import { Loaded, Notice } from "../ui/notices";
import { Button, Card, Copyable, Heading, Outside } from "../ui/parts";
import { Checkout } from "./Checkout";
import type { Order, Subject } from "./order";
import { Source } from "./Source";
import { Tracker } from "./Tracker";

const PROMISES = {
  "Pay once": "No account and no subscription. Your wallet pays for a size and a time.",
  "Kept in copies": "Served from IPFS nodes, with a verified copy in a durable archive.",
  "Check it yourself": "Anyone can verify the signed receipt and the bytes, or add more time.",
};

export function PinPage() {
  const [subject, setSubject] = useStored<Subject>("holdfast.subject", "sessionStorage");
  const [order, setOrder] = useStored<Order>("holdfast.order", "localStorage");

  function close(pinned: boolean) {
    setSubject(pinned || !order ? undefined : subjectOf(order));
    setOrder(undefined);
  }

  return (
    <div className="narrow stack loose hero">
      <Heading title="Keep a file online">
        Pay from your wallet, get a link, and it stays on IPFS for exactly the time you paid for.
      </Heading>
      {order ? (
        <Card title={nameOf(order)} aside={<Link href={`/content/${order.cid}`}>Details</Link>}>
          <Tracker order={order} onClose={close} closeLabel="Pin something else">
            <Links subject={order} />
          </Tracker>
        </Card>
      ) : subject ? (
        <Card
          title={nameOf(subject)}
          aside={<Button onClick={() => setSubject(undefined)}>Change</Button>}
        >
          <Choose subject={subject} onOrder={setOrder} />
        </Card>
      ) : (
        <>
          <Source onSubject={setSubject} />
          <ul className="promises">
            {Object.entries(PROMISES).map(([title, text]) => (
              <li key={title}>
                <h3>{title}</h3>
                <p className="muted small">{text}</p>
              </li>
            ))}
          </ul>
        </>
      )}
    </div>
  );
}

const nameOf = (subject: Subject) => subject.name ?? short(subject.cid, 12);

const subjectOf = ({ cid, name, path = "", stagedUntil = null }: Order): Subject => ({
  cid,
  path,
  stagedUntil,
  ...(name && { name }),
});

function Choose({ subject, onOrder }: { subject: Subject; onOrder: (order: Order) => void }) {
  const { cid } = subject;
  const query = useLive(["content", cid], async () => (await holdfast.content(cid)) ?? null);
  // Not inside Loaded, where one failed poll would remove a payment that is waiting for the wallet.
  if (query.data === undefined) return <Loaded query={query}>{() => null}</Loaded>;
  const content = query.data;
  if (content?.state === "blocked") return <Notice tone="bad">{content.reason}</Notice>;
  if (subject.stagedUntil && content?.reasonCode === "NOT_PAID") {
    return <Notice tone="bad">{content.reason}</Notice>;
  }
  return (
    <>
      {content?.state === "staged" && subject.stagedUntil && (
        <p className="muted small">
          Uploaded, and held for you until {moment(subject.stagedUntil)}.
        </p>
      )}
      {content?.state === "pinned" && (
        <Notice tone="good">
          <Link href={`/content/${cid}`}>Already pinned</Link> until{" "}
          {moment(content.paidUntil ?? 0)}. What you pay adds to that.
        </Notice>
      )}
      {(content?.state === "confirming" || content?.state === "fetching") && (
        <Notice tone="busy">
          <Link href={`/content/${cid}`}>A payment for this</Link> is already under way. Another
          adds more time.
        </Notice>
      )}
      {subject.path && <p className="muted small">The whole folder in this link is kept.</p>}
      <Checkout subject={subject} content={content} onOrder={onOrder} />
    </>
  );
}

function Links({ subject: { cid, path = "" } }: { subject: Subject }) {
  const rest = cid + path.split("/").map(encodeURIComponent).join("/");
  const url = `${useConfig().gateway}/ipfs/${rest}`;
  return (
    <div className="stack tight">
      <div className="row spread">
        <h3>Your link</h3>
        <Outside href={url}>Open</Outside>
      </div>
      <Copyable text={url} what="the link" />
      <Copyable text={`ipfs://${rest}`} what="the IPFS address" />
    </div>
  );
}
