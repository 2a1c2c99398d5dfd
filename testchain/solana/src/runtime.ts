import { type Address, lamports } from "@solana/kit";
import { FailedTransactionMetadata, LiteSVM, type TransactionMetadata } from "litesvm";
import {
  type Account,
  asMint,
  asTokenAccount,
  fromEncoded,
  lookUp,
  MEMO_PROGRAMS,
  tokenAmount,
} from "./accounts.js";
import { toBase58 } from "./base58.js";
import { errorOf, type TransactionError } from "./errors.js";
import { RELAY_PROGRAM, relayElf } from "./relay.js";
import type { Slots } from "./slots.js";
import { type Decoded, type Instruction, instruction, type Message } from "./wire.js";

export interface Outcome {
  err: TransactionError | null;
  logMessages: string[];
  innerInstructions: { index: number; instructions: Instruction[] }[];
  computeUnitsConsumed: number;
  returnData?: { programId: string; data: [string, "base64"] };
}

export interface Meta extends Outcome {
  fee: number;
  preBalances: number[];
  postBalances: number[];
  preTokenBalances: ReturnType<Runtime["tokenBalances"]>;
  postTokenBalances: ReturnType<Runtime["tokenBalances"]>;
  loadedAddresses: { writable: Address[]; readonly: Address[] };
}

export interface Change {
  address: Address;
  before: Account | null;
  after: Account | null;
}

export const failure = (err: TransactionError): Outcome => ({
  err,
  logMessages: [],
  innerInstructions: [],
  computeUnitsConsumed: 0,
});

/** The Solana runtime with its current accounts. Blockhashes and history are the ledger's job. */
export class Runtime {
  private readonly svm = new LiteSVM()
    .withBlockhashCheck(false)
    .withTransactionHistory(0n)
    .withNativeMints();
  private slot = 0;

  constructor(private readonly slots: Slots) {
    // litesvm lacks the newest memo program, so its predecessor's code runs at that address.
    const [, predecessor, newest] = MEMO_PROGRAMS;
    const memo = this.account(predecessor);
    if (!memo) throw new Error("litesvm no longer bundles the memo program");
    this.svm.addProgramWithLoader(newest, memo.data, memo.owner);
    this.svm.addProgramWithLoader(RELAY_PROGRAM as Address, relayElf(), memo.owner);
  }

  account(address: Address): Account | null {
    const account = this.svm.getAccount(address);
    return account.exists && account.lamports > 0n ? fromEncoded(account) : null;
  }

  addressesOwnedBy(program: Address): Address[] {
    return this.svm.getProgramAccounts(program).map((account) => account.address);
  }

  store(address: Address, account: Account): void {
    this.svm.setAccount({
      address,
      lamports: lamports(BigInt(account.lamports)),
      programAddress: account.owner,
      executable: account.executable,
      data: account.data,
      space: BigInt(account.data.length),
    });
  }

  rentExemption(bytes: number): number {
    return Number(this.svm.minimumBalanceForRentExemption(BigInt(bytes)));
  }

  simulate({ transaction }: Decoded, slot: number, verifySignatures: boolean): Outcome {
    this.enter(slot);
    const result = this.svm.withSigverify(verifySignatures).simulateTransaction(transaction);
    return outcomeOf(result instanceof FailedTransactionMetadata ? result : result.meta());
  }

  /** Returns null if no block would hold the transaction, because it could not pay its fee. */
  execute(
    { transaction, message }: Decoded,
    slot: number,
  ): { meta: Meta; changes: Change[] } | null {
    this.enter(slot);
    const loadedAddresses = this.loadedAddresses(message);
    const keys = [...message.accountKeys, ...loadedAddresses.writable, ...loadedAddresses.readonly];
    const before = keys.map((key) => this.account(key));
    const preTokenBalances = this.tokenBalances(before);
    const outcome = outcomeOf(this.svm.withSigverify(true).sendTransaction(transaction));
    const after = keys.map((key) => this.account(key));
    const preBalances = before.map((account) => account?.lamports ?? 0);
    const postBalances = after.map((account) => account?.lamports ?? 0);
    const fee = preBalances.reduce((sum, balance, i) => sum + balance - (postBalances[i] ?? 0), 0);
    if (fee === 0) return null;
    const postTokenBalances = this.tokenBalances(after);
    return {
      meta: {
        ...outcome,
        fee,
        preBalances,
        postBalances,
        preTokenBalances,
        postTokenBalances,
        loadedAddresses,
      },
      changes: keys
        .map((address, i) => ({ address, before: before[i] ?? null, after: after[i] ?? null }))
        .filter((change) => differ(change.before, change.after)),
    };
  }

  tokenBalances(accounts: (Account | null)[]) {
    return accounts.flatMap((account, accountIndex) => {
      const token = asTokenAccount(account);
      const mint = token && asMint(this.account(token.mint));
      if (!token || !mint) return [];
      const uiTokenAmount = tokenAmount(token.amount, mint.decimals);
      return [
        {
          accountIndex,
          mint: token.mint,
          owner: token.owner,
          programId: token.programId,
          uiTokenAmount,
        },
      ];
    });
  }

  private loadedAddresses(message: Message): Meta["loadedAddresses"] {
    const load = (kind: "writableIndexes" | "readonlyIndexes") =>
      (message.addressTableLookups ?? []).flatMap((lookup) => {
        const table = this.account(lookup.accountKey);
        return lookup[kind].flatMap((index) => lookUp(table, index) ?? []);
      });
    return { writable: load("writableIndexes"), readonly: load("readonlyIndexes") };
  }

  private enter(slot: number): void {
    if (slot === this.slot) return;
    this.slot = slot;
    const clock = this.svm.getClock();
    clock.slot = BigInt(slot);
    clock.unixTimestamp = BigInt(this.slots.time(slot));
    this.svm.setClock(clock);
    // A lookup table's address derives from a recent slot, which its program looks for here.
    const recent = Array.from({ length: 32 }, (_, age) => slot - age);
    this.svm.setSlotHashes(
      recent.map((it) => ({ slot: BigInt(it), hash: this.slots.blockhash(it) })),
    );
  }
}

function differ(a: Account | null, b: Account | null): boolean {
  if (!a || !b) return a !== b;
  return a.lamports !== b.lamports || a.owner !== b.owner || !a.data.equals(b.data);
}

function outcomeOf(result: TransactionMetadata | FailedTransactionMetadata): Outcome {
  const failed = result instanceof FailedTransactionMetadata;
  const meta = failed ? result.meta() : result;
  const outcome: Outcome = {
    err: failed ? errorOf(result) : null,
    logMessages: meta.logs(),
    computeUnitsConsumed: Number(meta.computeUnitsConsumed()),
    innerInstructions: meta
      .innerInstructions()
      .map((calls, index) => ({
        index,
        instructions: calls.map((call) => {
          const it = call.instruction();
          return instruction(it.programIdIndex(), it.accounts(), it.data(), call.stackHeight());
        }),
      }))
      .filter(({ instructions }) => instructions.length > 0),
  };
  const returned = meta.returnData();
  if (returned.data().length > 0) {
    const data = Buffer.from(returned.data()).toString("base64");
    outcome.returnData = { programId: toBase58(returned.programId()), data: [data, "base64"] };
  }
  return outcome;
}
