import { bases } from "multiformats/basics";
import { CID } from "multiformats/cid";
import { HoldfastError } from "./errors.js";

/** `cid` is a CIDv1 in base32, and `path` is empty or begins with a slash. */
export type Link = { cid: string; path: string };

const LONGEST = 4096;
const SUBDOMAIN = /^https?:\/\/([a-z0-9]+)\.ipfs\.[^/]+/i;
const PREFIX = /^(?:ipfs:\/\/(?:ipfs\/)?|(?:dweb:)?\/?ipfs\/|https?:\/\/.+?\/ipfs\/)/i;

/** Reads a CID in any multibase, `ipfs://`, `/ipfs/` or a gateway's URL. */
export function parseLink(text: string): Link {
  const link = text.trim().replace(/[?#].*$/s, "");
  if (link.length <= LONGEST) {
    // On a subdomain gateway, a path that starts with /ipfs/ is inside the root.
    const onSubdomain = link.replace(SUBDOMAIN, (_, label: string) => label.toLowerCase());
    const spellings = [onSubdomain, link.replace(PREFIX, "")];
    for (const [root = "", ...names] of spellings.map((spelling) => spelling.split("/"))) {
      const cid = decode(root);
      const path = names.filter(Boolean).map((name) => `/${unescaped(name)}`);
      if (cid) return { cid: cid.toV1().toString(), path: path.join("") };
    }
  }
  throw new HoldfastError(
    "INVALID_CID",
    /\bipns\b/i.test(link)
      ? "An IPNS name can change, so it cannot be pinned. Use the CID that it points to."
      : "That is not a CID or an IPFS link. A CID begins with bafy, bafk or Qm.",
  );
}

function decode(text: string): CID | undefined {
  const base = Object.values(bases).find(({ prefix }) => text.startsWith(prefix));
  try {
    return text.startsWith("Qm") ? CID.parse(text) : base && CID.decode(base.decode(text));
  } catch {
    return undefined;
  }
}

function unescaped(name: string): string {
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}
