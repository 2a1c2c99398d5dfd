import * as cbor from "@ipld/dag-cbor";
import { importer } from "ipfs-unixfs-importer";
import { type CID, varint } from "multiformats";
import { HoldfastError } from "./errors.js";

export type Entry = { path: string; content: Blob };

const CHUNK = 1 << 20;

/** A folder as a CAR. The same files give the same bytes, which is what lets an upload resume. */
export async function pack(entries: Entry[], signal?: AbortSignal) {
  checkPaths(entries);
  // One blob for each block, which a browser moves to disk as memory fills.
  const sections = new Map<string, Blob>();
  const store = {
    async put(cid: CID, bytes: unknown) {
      signal?.throwIfAborted();
      sections.set(cid.toString(), section(cid.bytes, bytes as Uint8Array));
      return cid;
    },
  };
  const files = entries.map(({ path, content }) => ({ path, content: chunks(content) }));
  let root: CID | undefined;
  for await (const { cid } of importer(files, store, {
    wrapWithDirectory: true,
    fileImportConcurrency: 4,
  })) {
    root = cid;
  }
  const header = section(cbor.encode({ version: 1, roots: [root] }));
  const sorted = [...sections].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, blob]) => blob);
  return { root: String(root), car: new Blob([header, ...sorted]) };
}

async function* chunks(blob: Blob) {
  for (let at = 0; at === 0 || at < blob.size; at += CHUNK) {
    yield new Uint8Array(await blob.slice(at, at + CHUNK).arrayBuffer());
  }
}

function section(...parts: Uint8Array[]): Blob {
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  const prefix = varint.encodeTo(length, new Uint8Array(varint.encodingLength(length)));
  return new Blob([prefix, ...parts] as Uint8Array<ArrayBuffer>[]);
}

/** The importer would keep one of two entries with the same path, and say nothing. */
function checkPaths(entries: Entry[]) {
  if (entries.length === 0) throw new HoldfastError("NO_FILES", "There are no files to upload.");
  const paths = new Set<string>();
  for (const { path } of entries) {
    if (paths.has(path)) throw invalid(path, "is the name of two files. Rename one");
    paths.add(path);
  }
  for (const path of paths) {
    const names = path.split("/");
    if (names.some((name) => ["", ".", ".."].includes(name))) {
      throw invalid(path, "has an empty part, . or .. in it. Give a plain relative path");
    }
    if (names.some((_, depth) => paths.has(names.slice(0, depth).join("/")))) {
      throw invalid(path, "is inside something that is also a file. Rename one");
    }
  }
}

const invalid = (path: string, why: string) =>
  new HoldfastError("INVALID_PATH", `"${path}" ${why}.`);
