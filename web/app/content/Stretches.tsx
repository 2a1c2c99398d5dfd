import type { Content, Schemas } from "@holdfast/web";
import { date, span } from "../ui/format";

type Grant = Schemas["Receipt"]["grants"][number];
type Stretch = { key: string; chain: string; from: number; to: number };

const END_OF_TIME = 253_402_300_799;

/**
 * The time that each payment bought, in Unix seconds. Grants that are not this root's own payments,
 * and the sizes that a `parse` payment was divided by, are known only to the receipt.
 */
export function stretchesOf(content: Content, grants: Grant[] | undefined): Stretch[] {
  const own = content.payments
    .filter((it) => it.confirmed && it.kind === "pin" && it.status !== "refunded" && !it.refundOwed)
    .map(({ chain, id, time, byteSeconds }) => ({
      chain,
      id,
      time: Date.parse(time) / 1000,
      duration: Number(BigInt(byteSeconds) / BigInt(content.billableSize ?? 1)),
    }));
  let end = 0;
  const stretches = (grants ?? own).map(({ chain, id, time, duration }) => {
    const from = Math.max(end, time);
    end = Math.min(END_OF_TIME, from + duration);
    return { key: `${chain} ${id}`, chain, from, to: end };
  });
  // A picture that does not end where the period ends would mislead.
  return end * 1000 === Date.parse(content.paidUntil ?? "") ? stretches : [];
}

export const shade = (index: number) => `swatch shade-${index % 4}`;

export function Stretches({ stretches }: { stretches: Stretch[] }) {
  const [start, end] = [stretches[0]?.from, stretches.at(-1)?.to];
  if (start === undefined || end === undefined || end <= start) return null;
  const share = (seconds: number) => `${(100 * seconds) / (end - start)}%`;
  const now = Date.now() / 1000;
  const label = (it: Stretch) =>
    `${span(it.to - it.from)} until ${date(it.to * 1000)}, paid on ${it.chain}`;
  return (
    <figure className="stack tight">
      <div className="stretches" role="img" aria-label={stretches.map(label).join("; ")}>
        {stretches.map((it, index) => (
          <span
            key={it.key}
            className={shade(index)}
            title={label(it)}
            style={{ left: share(it.from - start), width: share(it.to - it.from) }}
          />
        ))}
        {now < end && <i title="Now" style={{ left: share(Math.max(0, now - start)) }} />}
      </div>
      <figcaption className="row spread muted small">
        <span>{date(start * 1000)}</span>
        <span>{date(end * 1000)}</span>
      </figcaption>
    </figure>
  );
}
