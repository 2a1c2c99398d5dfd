import * as cbor from "@ipld/dag-cbor";
import { importer } from "ipfs-unixfs-importer";
import { type CID, varint } from "multiformats";
import { HoldfastError } from "./errors.js";
import { joined } from "./joined.js";

export type Entry = { path: string; content: Blob };

const LEAF = 256 << 10;

/**
 * A folder as a CAR. The same files give the same bytes, which is what lets an upload resume.
 * A leaf is kept as its place in its file, and read again when it is sent.
 */
export async function pack(entries: Entry[], signal?: AbortSignal) {
  checkPaths(entries);
  const places = new WeakMap<Uint8Array, Blob>();
  async function* leaves(file: Blob) {
    for (let at = 0; at === 0 || at < file.size; at += LEAF) {
      const place = file.slice(at, at + LEAF);
      const bytes = new Uint8Array(await place.arrayBuffer());
      places.set(bytes, place);
      yield bytes;
    }
  }
  const sections = new Map<string, (Blob | Uint8Array)[]>();
  const store = {
    async put(cid: CID, block: unknown) {
      signal?.throwIfAborted();
      const bytes = block as Uint8Array;
      const prefix = lengthOf(cid.bytes.length + bytes.length);
      sections.set(cid.toString(), [prefix, cid.bytes, places.get(bytes) ?? bytes]);
      return cid;
    },
  };
  const files = entries.map(({ path, content }) => ({ path, content: leaves(content) }));
  let root: CID | undefined;
  for await (const { cid } of importer(files, store, {
    wrapWithDirectory: true,
    fileImportConcurrency: 4,
    // The importer's own chunker would copy a leaf, and so lose its place.
    chunker: (source) => source,
  })) {
    root = cid;
  }
  const header = cbor.encode({ version: 1, roots: [root] });
  const sorted = [...sections].sort(([a], [b]) => (a < b ? -1 : 1)).flatMap(([, parts]) => parts);
  return { root: String(root), car: joined([lengthOf(header.length), header, ...sorted]) };
}

const lengthOf = (length: number) =>
  varint.encodeTo(length, new Uint8Array(varint.encodingLength(length)));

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
