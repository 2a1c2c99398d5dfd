import { useState } from "react";
import { Button } from "./parts";

/** The API pages forwards only, so the way back is remembered here. */
export function usePaging() {
  const [trail, setTrail] = useState<string[]>([]);
  const before = trail.at(-1);
  return { trail, setTrail, query: before === undefined ? {} : { before } };
}

export function Pager(props: { paging: ReturnType<typeof usePaging>; next: string | null }) {
  const { trail, setTrail } = props.paging;
  const { next } = props;
  if (trail.length === 0 && next === null) return null;
  return (
    <div className="row spread">
      <Button disabled={trail.length === 0} onClick={() => setTrail(trail.slice(0, -1))}>
        Newer
      </Button>
      <span className="muted small">Page {trail.length + 1}</span>
      <Button disabled={next === null} onClick={() => setTrail([...trail, String(next)])}>
        Older
      </Button>
    </div>
  );
}
