import { type Address, isFullySignedTransaction } from "@solana/kit";
import { type Account, SYSTEM_PROGRAM } from "./accounts.js";
import { Journal } from "./journal.js";
import { type Change, failure, type Meta, type Outcome, Runtime } from "./runtime.js";
import { type Commitment, Slots } from "./slots.js";
import type { Decoded, Message, Version } from "./wire.js";

export interface Options {
  directory: string;
  slotMs: number;
  finalitySlots: number;
  blockhashSlots: number;
}

export interface Landed {
  /** Its place among all transactions, from 0. */
  order: number;
  slot: number;
  signature: string;
  signatures: string[];
  version: Version;
  message: Message;
  /** The signed bytes, in base64. */
  wire: string;
  meta: Meta;
}

interface Entry {
  landed: Landed;
  written: [Address, Omit<Account, "data"> & { data: string }][];
}

const CLOSED: Account = {
  lamports: 0,
  owner: SYSTEM_PROGRAM,
  executable: false,
  data: Buffer.alloc(0),
};

export function keysOf({ message, meta }: Landed): Address[] {
  return [
    ...message.accountKeys,
    ...meta.loadedAddresses.writable,
    ...meta.loadedAddresses.readonly,
  ];
}

/** A chain of one validator: what has landed, and the accounts as each commitment sees them. */
export class Ledger {
  readonly slots: Slots;
  readonly runtime: Runtime;
  private readonly journal: Journal<Entry>;
  private readonly bySignature = new Map<string, Landed>();
  private readonly byAddress = new Map<Address, Landed[]>();
  private unfinalized: (Change & { slot: number })[] = [];

  constructor(options: Options, genesisBalances: Map<Address, number>) {
    this.journal = new Journal(options.directory, options.slotMs);
    this.slots = new Slots(this.journal.genesis, options.finalitySlots, options.blockhashSlots);
    this.runtime = new Runtime(this.slots);
    const accounts = new Map<Address, Account>();
    for (const [address, lamports] of genesisBalances)
      accounts.set(address, { ...CLOSED, lamports });
    for (const { landed, written } of this.journal.entries.splice(0)) {
      this.index(landed);
      for (const [address, account] of written) {
        accounts.set(address, { ...account, data: Buffer.from(account.data, "base64") });
      }
    }
    // Loading a program needs its data account, so programs go last.
    const ordered = [...accounts].sort(
      ([, a], [, b]) => Number(a.executable) - Number(b.executable),
    );
    for (const [address, account] of ordered) this.runtime.store(address, account);
  }

  get transactionCount(): number {
    return this.bySignature.size;
  }

  simulate(decoded: Decoded, checks: { signatures: boolean; blockhash: boolean }): Outcome {
    const slot = this.slots.at("processed");
    const refusal = this.refusal(decoded, slot, checks);
    return refusal ? failure(refusal) : this.runtime.simulate(decoded, slot, checks.signatures);
  }

  /** Like a leader, this drops without a word whatever cannot go into a block. */
  submit(decoded: Decoded, wire: Buffer): void {
    const slot = this.slots.at("processed");
    if (this.refusal(decoded, slot, { signatures: true, blockhash: true })) return;
    const executed = this.runtime.execute(decoded, slot);
    if (!executed) return;
    const { transaction: _, ...described } = decoded;
    const landed = {
      ...described,
      order: this.transactionCount,
      slot,
      wire: wire.toString("base64"),
      meta: executed.meta,
    };
    this.journal.append({
      landed,
      written: executed.changes.map(({ address, after }) => {
        const account = after ?? CLOSED;
        return [address, { ...account, data: account.data.toString("base64") }];
      }),
    });
    this.index(landed);
    const finalized = this.slots.at("finalized");
    this.unfinalized = this.unfinalized.filter((change) => change.slot > finalized);
    this.unfinalized.push(...executed.changes.map((change) => ({ ...change, slot })));
  }

  transaction(signature: string, commitment: Commitment): Landed | null {
    const landed = this.bySignature.get(signature);
    return landed && landed.slot <= this.slots.at(commitment) ? landed : null;
  }

  /** The transactions that name an address, oldest first. */
  history(address: Address): readonly Landed[] {
    return this.byAddress.get(address) ?? [];
  }

  account(address: Address, slot: number): Account | null {
    const undone = this.unfinalized.find((it) => it.slot > slot && it.address === address);
    return undone ? undone.before : this.runtime.account(address);
  }

  accountsOwnedBy(program: Address, slot: number): [Address, Account][] {
    const closed = this.unfinalized
      .filter((it) => it.before?.owner === program)
      .map((it) => it.address);
    return [...new Set([...this.runtime.addressesOwnedBy(program), ...closed])].flatMap(
      (address): [Address, Account][] => {
        const account = this.account(address, slot);
        return account?.owner === program ? [[address, account]] : [];
      },
    );
  }

  private refusal(
    decoded: Decoded,
    slot: number,
    checks: { signatures: boolean; blockhash: boolean },
  ): string | null {
    if (checks.signatures && !isFullySignedTransaction(decoded.transaction))
      return "SignatureFailure";
    if (checks.blockhash && !this.slots.isValid(decoded.message.recentBlockhash, slot))
      return "BlockhashNotFound";
    return this.bySignature.has(decoded.signature) ? "AlreadyProcessed" : null;
  }

  private index(landed: Landed): void {
    this.slots.reached(landed.slot);
    this.bySignature.set(landed.signature, landed);
    for (const key of keysOf(landed)) {
      const history = this.byAddress.get(key) ?? [];
      history.push(landed);
      this.byAddress.set(key, history);
    }
  }
}
