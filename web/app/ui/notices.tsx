import { explain } from "@holdfast/web";
import type { UseQueryResult } from "@tanstack/react-query";
import type { ReactNode } from "react";

export type Tone = "good" | "busy" | "bad" | "quiet";

export function Notice({ tone, children }: { tone: Tone; children: ReactNode }) {
  return (
    <div className={`notice ${tone}`} role={tone === "bad" ? "alert" : "status"}>
      {children}
    </div>
  );
}

export function Failure({ error }: { error: unknown }) {
  return error ? <Notice tone="bad">{explain(error).message}</Notice> : null;
}

export function Empty({ title, children }: { title: string; children: ReactNode }) {
  return (
    <div className="empty">
      <img src="/icon.svg" alt="" width="40" height="40" />
      <h2>{title}</h2>
      <div className="stack muted">{children}</div>
    </div>
  );
}

/** A failure takes the place of the last answer, which may no longer be true. */
export function Loaded<T>(props: { query: UseQueryResult<T>; children: (data: T) => ReactNode }) {
  const { query, children } = props;
  if (query.isError) return <Failure error={query.error} />;
  if (query.isPending) return <div className="skeleton" role="status" aria-label="Loading" />;
  return children(query.data);
}

export function Badge({ tone, children }: { tone: Tone; children: ReactNode }) {
  return <span className={`badge ${tone}`}>{children}</span>;
}

const TONES: Record<string, Tone> = {
  pinned: "good",
  accepted: "good",
  pass: "good",
  found: "good",
  confirming: "busy",
  fetching: "busy",
  escrowed: "busy",
  pending: "busy",
  failed: "bad",
  blocked: "bad",
  fail: "bad",
  revoked: "bad",
  mismatch: "bad",
  untrusted: "bad",
};

/** One of the API's words for how a thing stands. */
export function State({ of }: { of: string }) {
  return <Badge tone={TONES[of] ?? "quiet"}>{of}</Badge>;
}
