import { body } from "@holdfast/web";
import { useState } from "react";
import { api, useLive } from "../service";
import { date, moment, number, span } from "../ui/format";
import { Loaded } from "../ui/notices";
import { Select } from "../ui/parts";
import { Chart } from "./Chart";

export function Activity() {
  const [by, setBy] = useState<"hour" | "day">("hour");
  const query = useLive(
    ["activity", by],
    () => body(api.GET("/v1/activity", { params: { query: { by } } })),
    5000,
  );
  return (
    <>
      <div className="row">
        <Select
          label="Activity"
          value={by}
          options={[
            ["hour", "Last 24 hours"],
            ["day", "Last 30 days"],
          ]}
          onChange={(value) => setBy(value as typeof by)}
        />
      </div>
      <Loaded query={query}>
        {({ buckets }) => {
          const label = by === "hour" ? moment : date;
          const series = (name: "pins" | "failures" | "secondsToPin") =>
            buckets.map((bucket) => ({ label: label(bucket.time), value: bucket[name] }));
          const sum = (name: "pins" | "failures") =>
            number(buckets.reduce((sum, bucket) => sum + bucket[name], 0));
          const latest = buckets.findLast(({ pins }) => pins > 0)?.secondsToPin;
          return (
            <div className="charts">
              <Chart
                title="Pins"
                tone="good"
                total={sum("pins")}
                points={series("pins")}
                format={number}
              />
              <Chart
                title="Failures"
                tone="bad"
                total={sum("failures")}
                points={series("failures")}
                format={number}
              />
              <Chart
                title="Median time to pin"
                tone="quiet"
                total={latest == null ? "–" : span(latest)}
                points={series("secondsToPin")}
                format={span}
              />
            </div>
          );
        }}
      </Loaded>
    </>
  );
}
