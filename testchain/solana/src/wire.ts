import {
  type Address,
  getCompiledTransactionMessageDecoder,
  getTransactionDecoder,
  type ReadonlyUint8Array,
  type Transaction,
} from "@solana/kit";
import { toBase58 } from "./base58.js";
import { invalidParams } from "./errors.js";

export interface Instruction {
  programIdIndex: number;
  accounts: number[];
  /** Base58. */
  data: string;
  stackHeight: number | null;
}

/** A message of any version, in the shape of the `json` encoding. */
export interface Message {
  header: {
    numRequiredSignatures: number;
    numReadonlySignedAccounts: number;
    numReadonlyUnsignedAccounts: number;
  };
  accountKeys: Address[];
  recentBlockhash: string;
  instructions: Instruction[];
  addressTableLookups?: {
    accountKey: Address;
    writableIndexes: readonly number[];
    readonlyIndexes: readonly number[];
  }[];
  transactionConfig?: Record<
    "priorityFee" | "computeUnitLimit" | "loadedAccountsDataSizeLimit" | "heapSize",
    number | null
  >;
}

export type Version = "legacy" | 0 | 1;

export interface Decoded {
  transaction: Transaction;
  signature: string;
  signatures: string[];
  version: Version;
  message: Message;
}

export function decodeTransaction(bytes: Uint8Array): Decoded {
  const transaction = decoding(() => getTransactionDecoder().decode(bytes));
  const { version, message } = decodeMessage(transaction.messageBytes);
  const limit = version === 1 ? 4096 : 1232;
  if (bytes.length > limit) {
    throw invalidParams(`transaction too large: ${bytes.length} bytes (max: ${limit} bytes)`);
  }
  const signatures = Object.values(transaction.signatures).map((signature) =>
    toBase58(signature ?? new Uint8Array(64)),
  );
  const [signature] = signatures;
  if (!signature) throw invalidParams("the transaction has no signer");
  return { transaction, signature, signatures, version, message };
}

export function decodeMessage(bytes: ReadonlyUint8Array): { version: Version; message: Message } {
  const compiled = decoding(() => getCompiledTransactionMessageDecoder().decode(bytes));
  const message: Message = {
    header: {
      numRequiredSignatures: compiled.header.numSignerAccounts,
      numReadonlySignedAccounts: compiled.header.numReadonlySignerAccounts,
      numReadonlyUnsignedAccounts: compiled.header.numReadonlyNonSignerAccounts,
    },
    accountKeys: compiled.staticAccounts,
    recentBlockhash: compiled.lifetimeToken,
    instructions:
      compiled.version === 1
        ? compiled.instructionHeaders.map((header, i) => {
            const payload = compiled.instructionPayloads[i];
            return instruction(
              header.programAccountIndex,
              payload?.instructionAccountIndices,
              payload?.instructionData,
            );
          })
        : compiled.instructions.map((it) =>
            instruction(it.programAddressIndex, it.accountIndices, it.data),
          ),
  };
  if (compiled.version === 0) {
    message.addressTableLookups = (compiled.addressTableLookups ?? []).map((lookup) => ({
      accountKey: lookup.lookupTableAddress,
      writableIndexes: lookup.writableIndexes,
      readonlyIndexes: lookup.readonlyIndexes,
    }));
  } else if (compiled.version === 1) {
    const values = compiled.configValues.map(({ value }) => Number(value));
    const take = (bits: number) => (compiled.configMask & bits ? (values.shift() ?? null) : null);
    message.transactionConfig = {
      priorityFee: take(0b11),
      computeUnitLimit: take(0b100),
      loadedAccountsDataSizeLimit: take(0b1000),
      heapSize: take(0b10000),
    };
  }
  return { version: compiled.version, message };
}

export function instruction(
  programIdIndex: number,
  accounts: Iterable<number> = [],
  data: ReadonlyUint8Array = new Uint8Array(),
  stackHeight = 1,
): Instruction {
  return { programIdIndex, accounts: [...accounts], data: toBase58(data), stackHeight };
}

function decoding<T>(decode: () => T): T {
  try {
    return decode();
  } catch (error) {
    throw invalidParams(`failed to deserialize: ${(error as Error).message}`);
  }
}
