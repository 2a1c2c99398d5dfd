import { createHash } from "node:crypto";
import { fromBase58, toBase58 } from "./base58.js";

export type Commitment = "processed" | "confirmed" | "finalized";

export interface Genesis {
  hash: string;
  timeMs: number;
  slotMs: number;
}

// Heights trail slots, as on a real cluster, so that a client that confuses the two fails here.
const FIRST_SLOT = 2000;
const SKIPPED_SLOTS = 1000;

/** Slots, heights, times and blockhashes, all as functions of the wall clock. */
export class Slots {
  private highest = FIRST_SLOT;

  constructor(
    readonly genesis: Genesis,
    private readonly finalitySlots: number,
    private readonly blockhashSlots: number,
  ) {}

  /** Keeps the chain from running backwards when the clock does. */
  reached(slot: number): void {
    this.highest = Math.max(this.highest, slot);
  }

  at(commitment: Commitment): number {
    this.reached(FIRST_SLOT + Math.floor((Date.now() - this.genesis.timeMs) / this.genesis.slotMs));
    return commitment === "finalized" ? this.highest - this.finalitySlots : this.highest;
  }

  height(slot: number): number {
    return slot - SKIPPED_SLOTS;
  }

  time(slot: number): number {
    return Math.floor((this.genesis.timeMs + (slot - FIRST_SLOT) * this.genesis.slotMs) / 1000);
  }

  /** A hash ends in its slot, so its age can be told without remembering it. */
  blockhash(slot: number): string {
    const hash = createHash("sha256").update(`${this.genesis.hash}:${slot}`).digest();
    hash.writeUIntBE(slot, 26, 6);
    return toBase58(hash);
  }

  lastValidHeight(slot: number): number {
    return this.height(slot) + this.blockhashSlots;
  }

  isValid(blockhash: string, now: number): boolean {
    const bytes = fromBase58(blockhash);
    if (bytes.length !== 32) return false;
    const slot = bytes.readUIntBE(26, 6);
    return slot <= now && now <= slot + this.blockhashSlots && this.blockhash(slot) === blockhash;
  }
}
