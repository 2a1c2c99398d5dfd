import { type ChangeEvent, type DragEvent, useRef, useState } from "react";
import { Failure } from "./notices";
import { Button } from "./parts";

export type Picked = { path: string; content: File };
type Props = { title: string; hint: string; many?: boolean; onPick: (files: Picked[]) => void };

export function DropZone({ title, hint, many = false, onPick }: Props) {
  const [over, setOver] = useState(false);
  const [error, setError] = useState<unknown>();
  const files = useRef<HTMLInputElement>(null);
  const folder = useRef<HTMLInputElement>(null);

  function chosen({ target }: ChangeEvent<HTMLInputElement>) {
    const picked = [...(target.files ?? [])].map(named);
    // Or choosing the same file again, to resume it, would go unnoticed.
    target.value = "";
    if (picked.length > 0) onPick(picked);
  }

  function dropped(event: DragEvent) {
    event.preventDefault();
    setOver(false);
    setError(undefined);
    const { items, files } = event.dataTransfer;
    const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
    if (entries.length === 0) onPick([...files].map(named));
    else Promise.all(entries.map(walk)).then((found) => onPick(found.flat()), setError);
  }

  return (
    <section
      aria-label={title}
      className={over ? "drop over" : "drop"}
      onDragOver={(event) => {
        event.preventDefault();
        setOver(true);
      }}
      onDragLeave={() => setOver(false)}
      onDrop={dropped}
    >
      <svg viewBox="0 0 24 24" width="32" height="32" aria-hidden="true">
        <path d="M12 15V4m-4 4 4-4 4 4M4 14v4a2 2 0 0 0 2 2h12a2 2 0 0 0 2-2v-4" />
      </svg>
      <h2>{title}</h2>
      <p className="muted">{hint}</p>
      <div className="row">
        <Button primary onClick={() => files.current?.click()}>
          {many ? "Choose files" : "Choose a file"}
        </Button>
        {many && <Button onClick={() => folder.current?.click()}>Choose a folder</Button>}
      </div>
      <input ref={files} hidden type="file" multiple={many} onChange={chosen} />
      <input ref={folder} hidden type="file" {...{ webkitdirectory: "" }} onChange={chosen} />
      <Failure error={error} />
    </section>
  );
}

const named = (content: File) => ({ path: content.webkitRelativePath || content.name, content });

async function walk(entry: FileSystemEntry): Promise<Picked[]> {
  if (entry.isFile) {
    const content = await new Promise<File>((done, failed) =>
      (entry as FileSystemFileEntry).file(done, failed),
    );
    return [{ path: entry.fullPath.slice(1), content }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  let found: Picked[] = [];
  // A folder is listed in batches, the last of them empty.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((done, failed) =>
      reader.readEntries(done, failed),
    );
    if (batch.length === 0) return found;
    found = found.concat(...(await Promise.all(batch.map(walk))));
  }
}
