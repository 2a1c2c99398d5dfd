import type { FailedTransactionMetadata } from "litesvm";

/** A JSON-RPC error, with the codes and wording of the Agave validator. */
export class RpcError extends Error {
  constructor(
    readonly code: number,
    message: string,
    readonly data?: unknown,
  ) {
    super(message);
  }
}

export const invalidParams = (why: string) => new RpcError(-32602, `Invalid params: ${why}`);

/** A failed transaction's `err`, as validators serialise it. */
export type TransactionError = string | Record<string, unknown>;

/** litesvm names its errors only in Rust's debug notation, so they are read from that. */
export function errorOf(failure: FailedTransactionMetadata): TransactionError {
  const debug = /err: (.*?), meta: /s.exec(failure.toString())?.[1] ?? "";
  const instruction = /^InstructionError\((\d+), (\w+)(?:\((\d+)\))?/.exec(debug);
  if (instruction) {
    const [, index, name = "", code] = instruction;
    return { InstructionError: [Number(index), code ? { [name]: Number(code) } : name] };
  }
  const [, name = debug, account, index] =
    /^(\w+)(?: \{ account_index: (\d+) \}|\((\d+)\))?/.exec(debug) ?? [];
  if (account) return { [name]: { account_index: Number(account) } };
  return index ? { [name]: Number(index) } : name;
}

const PHRASES: Record<string, string> = {
  AccountNotFound: "Attempt to debit an account but found no record of a prior credit.",
  AlreadyProcessed: "This transaction has already been processed",
  BlockhashNotFound: "Blockhash not found",
  InsufficientFundsForFee: "Insufficient funds for fee",
};

export const describe = (error: TransactionError): string =>
  typeof error === "string" ? (PHRASES[error] ?? error) : JSON.stringify(error);
