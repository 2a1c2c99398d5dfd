import { parseLink } from "@holdfast/web";
import { useMutation } from "@tanstack/react-query";
import { useRef, useState } from "react";
import { holdfast } from "../service";
import { useStored } from "../stored";
import { DropZone, type Picked } from "../ui/DropZone";
import { count, size } from "../ui/format";
import { Failure, Notice } from "../ui/notices";
import { Button, Card, Field, Form } from "../ui/parts";
import type { Subject } from "./order";

/** A lone file goes as it is, and a lone folder becomes the root. */
function arrange(picked: Picked[]) {
  const [top = ""] = picked[0]?.path.split("/") ?? [];
  if (picked.length === 1 && picked[0]?.path === top) return { name: top, file: picked[0].content };
  // A folder's .git or .env would become public for good.
  const files = picked.filter(({ path }) => !path.includes("/."));
  if (!picked.every(({ path }) => path.startsWith(`${top}/`))) {
    return { name: count(files.length, "file"), files };
  }
  return { name: top, files: files.map((it) => ({ ...it, path: it.path.slice(top.length + 1) })) };
}

/** Gets a CID: from an upload, or from a link. */
export function Source({ onSubject }: { onSubject: (subject: Subject) => void }) {
  const [unfinished, setUnfinished] = useStored<string>("holdfast.upload", "localStorage");
  const [progress, setProgress] = useState<{ sent: number; total: number }>();
  const pause = useRef<AbortController>(null);

  const uploading = useMutation({
    async mutationFn(picked: Picked[]) {
      const { name, file, files = [] } = arrange(picked);
      pause.current = new AbortController();
      setUnfinished(name);
      setProgress(undefined);
      const options = {
        signal: pause.current.signal,
        onProgress: (sent: number, total: number) => setProgress({ sent, total }),
      };
      const { cid, stagedUntil } = await (file
        ? holdfast.upload(file, options)
        : holdfast.uploadBatch(files, options));
      setUnfinished(undefined);
      onSubject({ cid, name, stagedUntil });
    },
  });
  const pasting = useMutation({ mutationFn: async (text: string) => onSubject(parseLink(text)) });

  if (uploading.isPending) {
    return (
      <Card title={`Uploading ${unfinished ?? ""}`}>
        <progress aria-label="Upload" value={progress?.sent} max={progress?.total} />
        <div className="row spread muted">
          {progress ? `${size(progress.sent)} of ${size(progress.total)}` : "Preparing…"}
          <Button onClick={() => pause.current?.abort()}>Pause</Button>
        </div>
      </Card>
    );
  }
  return (
    <>
      {uploading.error?.name !== "AbortError" && <Failure error={uploading.error} />}
      {unfinished && (
        <Notice tone="quiet">
          <div className="row spread">
            <span>
              The upload of “{unfinished}” is not finished.
              {uploading.isIdle && " Choose it again, and it goes on where it stopped."}
            </span>
            <div className="row">
              {uploading.variables && (
                <Button onClick={() => uploading.mutate(uploading.variables)}>Resume</Button>
              )}
              <Button onClick={() => setUnfinished(undefined)}>Dismiss</Button>
            </div>
          </div>
        </Notice>
      )}
      <DropZone
        many
        title="Drop files or a folder"
        hint="Whatever is on IPFS is public. A folder’s hidden files are left out."
        onPick={uploading.mutate}
      />
      <Form onSubmit={(field) => pasting.mutate(field("link"))}>
        <Field
          label="Or paste a CID or an IPFS link"
          name="link"
          placeholder="ipfs://bafy…"
          required
        />
        <Button type="submit">Continue</Button>
      </Form>
      <Failure error={pasting.error} />
    </>
  );
}
