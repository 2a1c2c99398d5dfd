import { body } from "@holdfast/web";
import { api, useLive } from "../service";
import { moment } from "../ui/format";
import { Loaded } from "../ui/notices";
import { Pager, usePaging } from "../ui/Pager";
import { Card, Transaction } from "../ui/parts";

export function History({ cid }: { cid: string }) {
  const paging = usePaging();
  const params = { path: { cid }, query: { limit: 10, ...paging.query } };
  const query = useLive(["history", params], () =>
    body(api.GET("/v1/content/{cid}/history", { params })),
  );
  return (
    <Card title="History">
      <Loaded query={query}>
        {({ results, next }) => (
          <>
            {results.length === 0 && <p className="muted">Nothing has happened yet.</p>}
            <ol className="timeline">
              {results.map((entry) => (
                <li key={JSON.stringify(entry)}>
                  <div className="row spread">
                    <h3>{entry.kind}</h3>
                    <time className="muted small">{moment(entry.time)}</time>
                  </div>
                  <p className="muted small">
                    {/* A Solana payment's id is its transaction, which follows. */}
                    {entry.detail?.replace(/ \w{80,}[^\s.]*/, "")}
                    {entry.transaction && (
                      <>
                        {" "}
                        · {entry.chain} · <Transaction chain={entry.chain} id={entry.transaction} />
                      </>
                    )}
                  </p>
                </li>
              ))}
            </ol>
            <Pager paging={paging} next={next} />
          </>
        )}
      </Loaded>
    </Card>
  );
}
