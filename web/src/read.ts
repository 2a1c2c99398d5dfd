import { exporter } from "ipfs-unixfs-exporter";
import type { CID } from "multiformats";
import { Blocks, type GatewayOptions } from "./blocks.js";
import { HoldfastError } from "./errors.js";
import type { Link } from "./link.js";

/** The bytes of a file, in order. Each has been checked against the CID before it is given out. */
export async function* read(
  { cid, path }: Link,
  gateways: string[],
  options: GatewayOptions,
): AsyncGenerator<Uint8Array> {
  const blocks = new Blocks(gateways, options);
  const store = {
    async *get(block: CID) {
      yield await blocks.block(block);
    },
  };
  const entry = await exporter(cid + path, store).catch((failure: Error) => {
    if (failure instanceof HoldfastError || failure.name === "AbortError") throw failure;
    throw new HoldfastError("NOT_FOUND", `${cid + path} cannot be read: ${failure.message}`);
  });
  if (entry.type === "directory") {
    throw new HoldfastError("NOT_A_FILE", `${cid + path} is a folder. Add the path of a file.`);
  }
  if (entry.type === "object") yield entry.node;
  else yield* entry.content({ blockReadConcurrency: 4 });
}
