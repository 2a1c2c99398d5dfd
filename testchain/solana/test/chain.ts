import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { setTimeout } from "node:timers/promises";
import {
  Connection,
  Keypair,
  PublicKey,
  SystemProgram,
  Transaction,
  TransactionInstruction,
} from "@solana/web3.js";
import { MEMO_PROGRAMS } from "../src/accounts.js";
import type { Options } from "../src/ledger.js";
import { startNode } from "../src/node.js";

export const SOL = 1_000_000_000;

export function temporaryDirectory(): string {
  const directory = mkdtempSync(join(tmpdir(), "holdfast-solana-"));
  process.on("exit", () => rmSync(directory, { recursive: true }));
  return directory;
}

/** A node with a funded payer, reached through web3.js, which checks each reply's schema. */
export async function startChain(options: Partial<Options> = {}) {
  const directory = options.directory ?? temporaryDirectory();
  const node = await startNode(0, {
    slotMs: 50,
    finalitySlots: 2,
    blockhashSlots: 1200,
    ...options,
    directory,
  });
  const connection = new Connection(node.url, "confirmed");
  const payer = Keypair.generate();
  await connection.requestAirdrop(payer.publicKey, 100 * SOL);

  async function sign(...instructions: TransactionInstruction[]) {
    const transaction = new Transaction({
      feePayer: payer.publicKey,
      ...(await connection.getLatestBlockhash()),
    });
    transaction.add(...instructions).sign(payer);
    return transaction.serialize();
  }

  return {
    node,
    connection,
    payer,
    sign,
    send: async (...instructions: TransactionInstruction[]) =>
      connection.sendRawTransaction(await sign(...instructions)),
    transfer: (toPubkey: PublicKey, lamports: number) =>
      SystemProgram.transfer({ fromPubkey: payer.publicKey, toPubkey, lamports }),
  };
}

/** A chain for a whole test file. */
export async function sharedChain(options: Partial<Options> = {}) {
  const chain = await startChain(options);
  after(async () => {
    // web3.js closes an idle WebSocket after 500 ms, but reconnects for ever if the server closes first.
    await setTimeout(700);
    chain.node.close();
  });
  return chain;
}

export const newAddress = () => Keypair.generate().publicKey;

export const memo = (text: string, program: string = MEMO_PROGRAMS[1]) =>
  new TransactionInstruction({
    programId: new PublicKey(program),
    keys: [],
    data: Buffer.from(text),
  });

export async function until(condition: () => Promise<boolean>): Promise<void> {
  const deadline = Date.now() + 20_000;
  while (!(await condition())) {
    if (Date.now() > deadline) throw new Error(`timed out waiting for ${condition}`);
    await setTimeout(10);
  }
}
