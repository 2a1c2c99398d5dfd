import * as cbor from "@ipld/dag-cbor";
import * as pb from "@ipld/dag-pb";
import { createUnsafe } from "multiformats/block";
import type { CID } from "multiformats/cid";
import type { Blocks } from "./blocks.js";

type Child = { cid: CID; weight: number };

const DEEPEST = 64;

/** Follows random links from the root down to a leaf, `draws` times. Returns the blocks checked. */
export async function sample(root: CID, blocks: Blocks, draws: number): Promise<number> {
  const seen = new Map<string, Child[]>();
  for (let draw = 0; draw < draws; draw++) {
    let cid: CID | undefined = root;
    for (let depth = 0; cid && depth < DEEPEST; depth++) {
      const children: Child[] = seen.get(String(cid)) ?? childrenOf(cid, await blocks.block(cid));
      seen.set(String(cid), children);
      cid = choose(children);
    }
  }
  return seen.size;
}

function childrenOf(cid: CID, bytes: Uint8Array): Child[] {
  if (cid.code === pb.code) {
    return pb.decode(bytes).Links.map((link) => ({ cid: link.Hash, weight: link.Tsize || 1 }));
  }
  if (cid.code !== cbor.code) return [];
  const block = createUnsafe({ cid, bytes, codec: cbor });
  return [...block.links()].map(([, link]) => ({ cid: link, weight: 1 }));
}

/** By size, so that every byte is as likely to be checked. */
function choose(children: Child[]): CID | undefined {
  let offset = Math.random() * children.reduce((sum, child) => sum + child.weight, 0);
  return children.find((child) => {
    offset -= child.weight;
    return offset < 0;
  })?.cid;
}
