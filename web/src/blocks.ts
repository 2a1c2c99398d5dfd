import { blake2b } from "@noble/hashes/blake2.js";
import { blake3 } from "@noble/hashes/blake3.js";
import { sha256, sha512 } from "@noble/hashes/sha2.js";
import { keccak_256, sha3_256, sha3_512 } from "@noble/hashes/sha3.js";
import { bytes, type CID } from "multiformats";
import { HoldfastError, refusal } from "./errors.js";

const IDENTITY = 0;
const LARGEST_BLOCK = 2 << 20;
const HASHES: Record<number, (data: Uint8Array) => Uint8Array> = {
  18: sha256,
  19: sha512,
  20: sha3_512,
  22: sha3_256,
  27: keccak_256,
  30: blake3,
  45600: (data) => blake2b(data, { dkLen: 32 }),
};

export type GatewayOptions = {
  /** Origins, tried in order. The default is the service's own gateway. */
  gateways?: string[];
  /** Milliseconds that a gateway has for one block. */
  timeout?: number;
  signal?: AbortSignal;
};

/** Fetches blocks from gateways, none of which is trusted. */
export class Blocks {
  #gateways: string[];

  constructor(
    gateways: string[],
    private readonly options: GatewayOptions,
  ) {
    this.#gateways = gateways.map((gateway) => gateway.replace(/(\/ipfs)?\/*$/, ""));
  }

  async block(cid: CID): Promise<Uint8Array> {
    const { code, digest } = cid.multihash;
    if (code === IDENTITY) return digest;
    const hash = HASHES[code];
    if (!hash) {
      throw new HoldfastError("UNKNOWN_HASH", `${cid} uses a hash that cannot be checked here.`);
    }
    const failures = [];
    for (const gateway of this.#gateways) {
      try {
        const block = await this.#fetch(`${gateway}/ipfs/${cid.toV1()}?format=raw`);
        if (!bytes.equals(hash(block), digest)) throw new Error("the bytes do not match the hash");
        // The next block goes to the gateway that worked, so a dead one costs one timeout.
        this.#gateways = [...new Set([gateway, ...this.#gateways])];
        return block;
      } catch (failure) {
        this.options.signal?.throwIfAborted();
        failures.push(`${gateway}: ${(failure as Error).message}`);
      }
    }
    throw new HoldfastError("UNAVAILABLE", `No gateway delivered ${cid}. ${failures.join("; ")}`);
  }

  async #fetch(url: string): Promise<Uint8Array> {
    const { signal, timeout = 30_000 } = this.options;
    const response = await fetch(url, {
      headers: { Accept: "application/vnd.ipld.raw" },
      cache: "no-store",
      signal: AbortSignal.any([AbortSignal.timeout(timeout), ...(signal ? [signal] : [])]),
    });
    const parts = [];
    const reader = response.body?.getReader();
    for (let size = 0, part = await reader?.read(); part?.value; part = await reader?.read()) {
      size += part.value.length;
      if (size > LARGEST_BLOCK) {
        await reader?.cancel();
        throw new Error("the reply is larger than a block can be");
      }
      parts.push(part.value);
    }
    const reply = new Blob(parts);
    if (!response.ok) throw refusal(response.status, await reply.text());
    return new Uint8Array(await reply.arrayBuffer());
  }
}
