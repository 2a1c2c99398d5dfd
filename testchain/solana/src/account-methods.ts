import type { Address } from "@solana/kit";
import { type Account, asMint, asTokenAccount, TOKEN_PROGRAMS, tokenAmount } from "./accounts.js";
import { fromBase58, toBase58 } from "./base58.js";
import { invalidParams } from "./errors.js";
import type { Ledger } from "./ledger.js";
import { address, config, inContext, integer, list, type Methods, text } from "./params.js";

/** Methods that read accounts. */
export function accountMethods(ledger: Ledger): Methods {
  const { slots } = ledger;

  function mintAt(mint: Address, slot: number) {
    const found = asMint(ledger.account(mint, slot));
    if (!found) throw invalidParams("could not find mint");
    return found;
  }

  function parsed(account: Account, slot: number) {
    const mint = asMint(account);
    if (mint) return { type: "mint", info: mint };
    const token = asTokenAccount(account);
    if (!token) return null;
    const { amount, programId: _, ...info } = token;
    const { decimals } = mintAt(token.mint, slot);
    return { type: "account", info: { ...info, tokenAmount: tokenAmount(amount, decimals) } };
  }

  function dataOf(account: Account, slot: number, options: unknown) {
    const { encoding, dataSlice } = config(options);
    const readable = encoding === "jsonParsed" && parsed(account, slot);
    if (readable) {
      return {
        program: TOKEN_PROGRAMS.get(account.owner),
        parsed: readable,
        space: account.data.length,
      };
    }
    const { offset = 0, length = account.data.length } = config(dataSlice);
    const data = account.data.subarray(integer(offset), integer(offset) + integer(length));
    if (encoding === "base64" || encoding === "jsonParsed")
      return [data.toString("base64"), "base64"];
    if (encoding !== undefined && encoding !== "base58")
      throw invalidParams("unsupported encoding");
    if (data.length > 128)
      throw invalidParams("base58 data should be less than 128 bytes, please use base64");
    return encoding ? [toBase58(data), "base58"] : toBase58(data);
  }

  function render(account: Account | null, slot: number, options: unknown) {
    return (
      account && {
        ...account,
        data: dataOf(account, slot, options),
        rentEpoch: 0,
        space: account.data.length,
      }
    );
  }

  function owned(program: Address, slot: number, options: unknown, keep: (it: Account) => boolean) {
    return ledger
      .accountsOwnedBy(program, slot)
      .filter(([, account]) => keep(account))
      .map(([pubkey, account]) => ({ pubkey, account: render(account, slot, options) }));
  }

  return {
    getBalance: (key, options) =>
      inContext(slots, options, (slot) => ledger.account(address(key), slot)?.lamports ?? 0),
    getAccountInfo: (key, options) =>
      inContext(slots, options, (slot) =>
        render(ledger.account(address(key), slot), slot, options),
      ),
    getMultipleAccounts: (keys, options) =>
      inContext(slots, options, (slot) =>
        list(keys, 100).map((key) => render(ledger.account(address(key), slot), slot, options)),
      ),
    getProgramAccounts: (program, options) => {
      const filters = list(config(options).filters ?? [], 4);
      const reply = inContext(slots, options, (slot) =>
        owned(address(program), slot, options, (it) =>
          filters.every((filter) => matches(it, filter)),
        ),
      );
      return config(options).withContext ? reply : reply.value;
    },
    getTokenAccountsByOwner: (owner, filter, options) =>
      inContext(slots, options, (slot) => {
        const wallet = address(owner);
        const { mint, programId } = config(filter);
        const program = mint ? ledger.account(address(mint), slot)?.owner : address(programId);
        if (!program) throw invalidParams("could not find mint");
        if (!TOKEN_PROGRAMS.has(program)) throw invalidParams("unrecognized Token program id");
        return owned(program, slot, options, (account) => {
          const token = asTokenAccount(account);
          return token?.owner === wallet && (!mint || token.mint === mint);
        });
      }),
    getTokenAccountBalance: (key, options) =>
      inContext(slots, options, (slot) => {
        const token = asTokenAccount(ledger.account(address(key), slot));
        if (!token) throw invalidParams("could not find account");
        return tokenAmount(token.amount, mintAt(token.mint, slot).decimals);
      }),
    getTokenSupply: (key, options) =>
      inContext(slots, options, (slot) => {
        const mint = mintAt(address(key), slot);
        return tokenAmount(BigInt(mint.supply), mint.decimals);
      }),
    getMinimumBalanceForRentExemption: (bytes) => ledger.runtime.rentExemption(integer(bytes)),
  };
}

function matches({ data }: Account, filter: unknown): boolean {
  const { dataSize, memcmp } = config(filter);
  if (dataSize !== undefined) return data.length === integer(dataSize);
  const { offset, bytes, encoding } = config(memcmp);
  const wanted =
    encoding === "base64" ? Buffer.from(text(bytes), "base64") : fromBase58(text(bytes));
  return data.subarray(integer(offset), integer(offset) + wanted.length).equals(wanted);
}
