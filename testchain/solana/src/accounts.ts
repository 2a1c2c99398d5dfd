import type { Address, EncodedAccount } from "@solana/kit";
import { toBase58 } from "./base58.js";

export const SYSTEM_PROGRAM = "11111111111111111111111111111111" as Address;
export const TOKEN_PROGRAMS = new Map([
  ["TokenkegQfeZyiNwAJbNbGKPFXCWuBvf9Ss623VQ5DA", "spl-token"],
  ["TokenzQdBNbLqP5VEhdkAS6EPFLC1PHnBqCXEpPxuEb", "spl-token-2022"],
]);
export const MEMO_PROGRAMS = [
  "Memo1UhkJRfHyvLMcVucJwxXeuD728EqVDDwQDxFMNo",
  "MemoSq4gqABAXKb96qnH8TysNcWxMyWCqXgDLGmfcHr",
  "Memo4c2pN8afCj432Lb7RMVKi9PbQnnW7ewFFaV3oAH",
] as [Address, Address, Address];

/** Lamports are numbers: the whole supply is below 2^53. */
export interface Account {
  lamports: number;
  owner: Address;
  executable: boolean;
  data: Buffer;
}

export function fromEncoded(account: EncodedAccount): Account {
  return {
    lamports: Number(account.lamports),
    owner: account.programAddress,
    executable: account.executable,
    data: Buffer.from(account.data),
  };
}

const TOKEN_ACCOUNT_BYTES = 165;
const MINT_BYTES = 82;

/** Token-2022 marks longer accounts with their kind, in the byte after a plain token account. */
function isKind({ owner, data }: Account, plainBytes: number, kind: number): boolean {
  return (
    TOKEN_PROGRAMS.has(owner) &&
    (data.length === plainBytes || (data.length !== 355 && data[TOKEN_ACCOUNT_BYTES] === kind))
  );
}

const addressAt = (data: Buffer, at: number) => toBase58(data.subarray(at, at + 32)) as Address;
const optionAt = (data: Buffer, at: number) => (data[at] ? addressAt(data, at + 4) : null);

export function asTokenAccount(account: Account | null) {
  if (!account || !isKind(account, TOKEN_ACCOUNT_BYTES, 2) || !account.data[108]) return null;
  const { data } = account;
  return {
    programId: account.owner,
    mint: addressAt(data, 0),
    owner: addressAt(data, 32),
    amount: data.readBigUInt64LE(64),
    state: data[108] === 2 ? "frozen" : "initialized",
    isNative: data[109] === 1,
  };
}

export function asMint(account: Account | null) {
  if (!account || !isKind(account, MINT_BYTES, 1) || !account.data[45]) return null;
  const { data } = account;
  return {
    mintAuthority: optionAt(data, 0),
    supply: data.readBigUInt64LE(36).toString(),
    decimals: data.readUInt8(44),
    isInitialized: true,
    freezeAuthority: optionAt(data, 46),
  };
}

export function tokenAmount(amount: bigint, decimals: number) {
  const digits = amount.toString().padStart(decimals + 1, "0");
  const point = digits.length - decimals;
  const text = `${digits.slice(0, point)}.${digits.slice(point)}`.replace(/\.?0*$/, "");
  return { amount: amount.toString(), decimals, uiAmount: Number(text), uiAmountString: text };
}

/** The addresses in a lookup table follow a 56-byte header. */
export function lookUp(table: Account | null, index: number): Address | null {
  const at = 56 + 32 * index;
  return table && at + 32 <= table.data.length ? addressAt(table.data, at) : null;
}
