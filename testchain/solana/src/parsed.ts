import type { Address } from "@solana/kit";
import { MEMO_PROGRAMS, SYSTEM_PROGRAM, TOKEN_PROGRAMS, tokenAmount } from "./accounts.js";
import { fromBase58 } from "./base58.js";
import { keysOf, type Landed } from "./ledger.js";
import type { Instruction } from "./wire.js";

/** The `jsonParsed` encoding. Transfers and memos are parsed; the rest stays partly decoded. */
export function parseTransaction(landed: Landed) {
  const keys = keysOf(landed);
  const { header, accountKeys, instructions, ...rest } = landed.message;
  const { loadedAddresses, ...meta } = landed.meta;
  const signers = header.numRequiredSignatures;
  const writable = (i: number) => {
    if (i < signers) return i < signers - header.numReadonlySignedAccounts;
    if (i < accountKeys.length) return i < accountKeys.length - header.numReadonlyUnsignedAccounts;
    return i < accountKeys.length + loadedAddresses.writable.length;
  };
  const message = {
    ...rest,
    accountKeys: keys.map((pubkey, i) => ({
      pubkey,
      signer: i < signers,
      writable: writable(i),
      source: i < accountKeys.length ? "transaction" : "lookupTable",
    })),
    instructions: instructions.map((it) => parseInstruction(it, keys)),
  };
  const innerInstructions = meta.innerInstructions.map((inner) => ({
    index: inner.index,
    instructions: inner.instructions.map((it) => parseInstruction(it, keys)),
  }));
  return {
    transaction: { signatures: landed.signatures, message },
    meta: { ...meta, innerInstructions },
  };
}

function parseInstruction(
  { programIdIndex, accounts, data, stackHeight }: Instruction,
  keys: Address[],
) {
  const programId = keys[programIdIndex] as Address;
  const named = accounts.map((index) => keys[index]);
  return {
    programId,
    stackHeight,
    ...(recognise(programId, named, fromBase58(data)) ?? { accounts: named, data }),
  };
}

function recognise(programId: Address, accounts: (Address | undefined)[], data: Buffer) {
  if (MEMO_PROGRAMS.includes(programId)) return { program: "spl-memo", parsed: data.toString() };
  if (programId === SYSTEM_PROGRAM && data.length === 12 && data.readUInt32LE() === 2) {
    const [source, destination] = accounts;
    const info = { source, destination, lamports: Number(data.readBigUInt64LE(4)) };
    return { program: "system", parsed: { type: "transfer", info } };
  }
  if (!TOKEN_PROGRAMS.has(programId)) return null;
  if (data.length === 9 && data[0] === 3) {
    const [source, destination, authority] = accounts;
    const info = { source, destination, authority, amount: data.readBigUInt64LE(1).toString() };
    return { program: "spl-token", parsed: { type: "transfer", info } };
  }
  if (data.length === 10 && data[0] === 12) {
    const [source, mint, destination, authority] = accounts;
    const amount = tokenAmount(data.readBigUInt64LE(1), data.readUInt8(9));
    const info = { source, mint, destination, authority, tokenAmount: amount };
    return { program: "spl-token", parsed: { type: "transferChecked", info } };
  }
  return null;
}
