import { type Content, parseLink } from "@holdfast/web";
import { Link } from "wouter";
import { Checkout } from "../pin/Checkout";
import type { Order } from "../pin/order";
import { Tracker } from "../pin/Tracker";
import { holdfast, useLive } from "../service";
import { useStored } from "../stored";
import { date, secondsUntil, short, size, span } from "../ui/format";
import { Empty, Failure, Loaded, Notice, State } from "../ui/notices";
import { Card, Copyable, Facts, Heading } from "../ui/parts";
import { History } from "./History";
import { Ownership } from "./Ownership";
import { Payments } from "./Payments";
import { Preview } from "./Preview";
import { Verify } from "./Verify";

export function ContentPage({ link }: { link: string }) {
  try {
    return <Found cid={parseLink(link).cid} />;
  } catch (failure) {
    return (
      <Empty title="This link names no content">
        <p>{(failure as Error).message}</p>
        <Link href="/explore">Explore what is pinned</Link>
      </Empty>
    );
  }
}

function Found({ cid }: { cid: string }) {
  const query = useLive(["content", cid], async () => (await holdfast.content(cid)) ?? null, 2000);
  const content = query.data;
  if (content === undefined) return <Loaded query={query}>{() => null}</Loaded>;
  return (
    <>
      <Failure error={query.error} />
      <div className="stack loose" hidden={query.isError}>
        <div className="stack tight">
          <div className="row">
            <Heading title={content?.ownership?.name ?? short(cid, 12)} />
            {content && <State of={content.state} />}
          </div>
          <Copyable text={cid} what="the CID" />
        </div>
        {content ? (
          <Summary content={content} />
        ) : (
          <Notice tone="quiet">Nobody has paid for this here.</Notice>
        )}
        <div className="columns">
          <div className="stack loose">
            {content?.state === "pinned" && <Preview cid={cid} />}
            {content && <Payments content={content} />}
            {content && <Members cids={content.members ?? []} />}
          </div>
          <div className="side stack loose">
            {content?.state !== "blocked" && <Extend cid={cid} content={content} />}
            <Ownership cid={cid} />
          </div>
          <div className="stack loose">
            {content && <Verify cid={cid} />}
            {content && <History cid={cid} />}
          </div>
        </div>
      </div>
    </>
  );
}

function Summary({ content }: { content: Content }) {
  const left = content.paidUntil ? secondsUntil(content.paidUntil) : 0;
  const trouble = content.state === "failed" || content.state === "blocked";
  return (
    <>
      {content.reason && <Notice tone={trouble ? "bad" : "quiet"}>{content.reason}</Notice>}
      <Facts
        tiles
        of={{
          "Time left": left > 0 ? span(left) : "None",
          "Paid until": content.paidUntil && date(content.paidUntil),
          Size: content.size === null ? "Not measured" : size(content.size),
          Replicas: content.replicas,
          Archive: content.archived ? "Verified" : "No copy",
        }}
      />
    </>
  );
}

function Extend({ cid, content }: { cid: string; content: Content | null }) {
  const [order, setOrder] = useStored<Order>(`holdfast.order.${cid}`, "localStorage");
  return (
    <Card title={content?.paidUntil ? "Extend" : "Pin it"}>
      {order ? (
        <Tracker order={order} onClose={() => setOrder(undefined)} closeLabel="Done" />
      ) : (
        <Checkout subject={{ cid }} content={content} onOrder={setOrder} />
      )}
    </Card>
  );
}

function Members({ cids }: { cids: string[] }) {
  if (cids.length === 0) return null;
  return (
    <Card title="Kept with it">
      {cids.map((cid) => (
        <Link key={cid} href={`/content/${cid}`}>
          <code>{cid}</code>
        </Link>
      ))}
    </Card>
  );
}
