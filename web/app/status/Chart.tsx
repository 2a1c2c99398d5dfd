import { Card } from "../ui/parts";

type Props = {
  title: string;
  total: string;
  tone: "good" | "bad" | "quiet";
  points: { label: string; value: number | null }[];
  format: (value: number) => string;
};

export function Chart({ title, total, tone, points, format }: Props) {
  const most = Math.max(0, ...points.map(({ value }) => value ?? 0));
  const describe = ({ label, value }: Props["points"][number]) =>
    `${label}: ${value === null ? "none" : format(value)}`;
  const summary = points
    .filter(({ value }) => value)
    .map(describe)
    .join("; ");
  return (
    <Card title={title} aside={<strong>{total}</strong>}>
      <figure className="stack tight">
        <span className="muted small">
          {most > 0 ? `Peak: ${format(most)}` : "None in this period"}
        </span>
        <div className={`bars ${tone}`} role="img" aria-label={summary || "None"}>
          {points.map((point, index) => (
            <span
              key={index}
              className={point.value ? undefined : "none"}
              title={describe(point)}
              style={{ height: `${(100 * (point.value ?? 0)) / (most || 1)}%` }}
            />
          ))}
        </div>
        <figcaption className="row spread muted small">
          <span>{points[0]?.label}</span>
          <span>Now</span>
        </figcaption>
      </figure>
    </Card>
  );
}
