import { randomBytes } from "node:crypto";
import { appendFileSync, existsSync, mkdirSync, readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { toBase58 } from "./base58.js";
import type { Genesis } from "./slots.js";

/** The chain on disk: its genesis, then one line of JSON for each transaction. */
export class Journal<Entry> {
  readonly genesis: Genesis;
  readonly entries: Entry[];
  private readonly file: string;

  /** `slotMs` applies to a new chain only, since changing it would move every block's time. */
  constructor(directory: string, slotMs: number) {
    mkdirSync(directory, { recursive: true });
    this.file = join(directory, "journal.jsonl");
    const [first, ...rest] = this.completeLines();
    this.genesis = first
      ? JSON.parse(first)
      : { hash: toBase58(randomBytes(32)), timeMs: Date.now(), slotMs };
    this.entries = rest.map((line) => JSON.parse(line));
    if (!first) appendFileSync(this.file, `${JSON.stringify(this.genesis)}\n`);
  }

  append(entry: Entry): void {
    appendFileSync(this.file, `${JSON.stringify(entry)}\n`);
  }

  /** A line that a kill cut short was never acknowledged, so it is dropped. */
  private completeLines(): string[] {
    if (!existsSync(this.file)) return [];
    const bytes = readFileSync(this.file);
    const end = bytes.lastIndexOf("\n") + 1;
    truncateSync(this.file, end);
    return bytes.toString("utf8", 0, end).split("\n").slice(0, -1);
  }
}
