import { body, type Content } from "@holdfast/web";
import { Link } from "wouter";
import { api, useLive } from "../service";
import { count, DAY, date, secondsUntil, short, size, span } from "../ui/format";
import { Badge, Empty, Loaded, State } from "../ui/notices";
import { Pager, usePaging } from "../ui/Pager";
import { Table } from "../ui/parts";

type Filter = { text: string; state: string; chain: string; days: string };

function searchFor(text: string) {
  if (/^(baf[a-z2-7]*|\w{40,})$|\bipfs[/:.]/.test(text)) return { q: text };
  return text.startsWith("#") ? { tag: text.slice(1) } : { name: text };
}

function queryFor({ text, state, chain, days }: Filter) {
  const inDays = (days: number) => new Date(Date.now() + days * DAY * 1000).toISOString();
  return {
    ...(text && searchFor(text)),
    ...(state && { state: state as Content["state"] }),
    ...(chain && { chain }),
    ...(/^\d{1,4}$/.test(days) && { expiresAfter: inDays(0), expiresBefore: inDays(Number(days)) }),
  };
}

type Props = { filter: Filter; narrowed: boolean; payer: string | undefined };

export function Results({ filter, narrowed, payer }: Props) {
  const paging = usePaging();
  const page = useLive(
    ["list", filter, payer, paging.query],
    () => {
      const query = { limit: 20, ...queryFor(filter), ...(payer && { payer }), ...paging.query };
      return body(api.GET("/v1/content", { params: { query } }));
    },
    5000,
  );
  return (
    <Loaded query={page}>
      {({ count: total, estimated, results, next }) =>
        total > 0 ? (
          <div className="card stack">
            <p className="muted small" role="status">
              {estimated && "About "}
              {count(total, "result")}
            </p>
            <Table label="Content" columns={["Content", "State", "Time left", "Size", "Added"]}>
              {results.map((content) => (
                <Row key={content.cid} content={content} />
              ))}
            </Table>
            <Pager paging={paging} next={next} />
          </div>
        ) : narrowed ? (
          <Empty title="Nothing matches">Try another search, or fewer filters.</Empty>
        ) : (
          <Empty title="Nothing is pinned yet">
            <Link href="/">Pin a file</Link>
          </Empty>
        )
      }
    </Loaded>
  );
}

function Row({ content }: { content: Content }) {
  const left = content.paidUntil ? secondsUntil(content.paidUntil) : 0;
  return (
    <tr>
      <td>
        <Link className="clipped" href={`/content/${content.cid}`}>
          {content.ownership?.name ?? <code>{short(content.cid, 10)}</code>}
        </Link>
      </td>
      <td>
        <State of={content.state} />
      </td>
      <td>
        {left <= 0 ? "–" : left < 7 * DAY ? <Badge tone="busy">{span(left)}</Badge> : span(left)}
      </td>
      <td>{content.size === null ? "–" : size(content.size)}</td>
      <td className="muted">{content.createdAt && date(content.createdAt)}</td>
    </tr>
  );
}
