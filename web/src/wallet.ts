import {
  type Abi,
  type Account,
  type Address,
  BaseError,
  type Client,
  ContractFunctionRevertedError,
  defineChain,
  type Hash,
  InsufficientFundsError,
  type Transport,
  type Chain as ViemChain,
} from "viem";
import {
  addChain,
  estimateContractGas,
  getBalance,
  getChainId,
  getGasPrice,
  switchChain,
  waitForTransactionReceipt,
  writeContract,
} from "viem/actions";
import type { Chain } from "./api.js";
import { HoldfastError } from "./errors.js";

/** A viem client with an account: a browser wallet's, or a local key's. */
export type Wallet = Client<Transport, ViemChain | undefined, Account>;
export type Call = {
  address: Address;
  abi: Abi;
  functionName: string;
  args?: readonly unknown[];
  value?: bigint;
};

const REVERTS: Record<string, string> = {
  CreditTooLow: "The price has risen since the quote. Check the new price and pay again.",
  TokenNotListed: "This token is no longer accepted. Choose another.",
  WindowStillOpen: "The service still has time to accept this payment. Try again later.",
  NotInEscrow: "This payment has already been accepted or refunded.",
  AlreadyRegistered: "Someone has registered this content already.",
  NotContentOwner: "Only the wallet that registered or was given the content can do that.",
  AlreadyLinked: "This already follows an earlier version, and that cannot be changed.",
  NotAnEarlierVersion: "The earlier version must have been registered before this one.",
};

export function coinOf(chain: Chain): string {
  return chain.tokens.find((token) => token.native)?.symbol ?? "ETH";
}

/** Has the wallet switch to the chain, and add it first if it does not know it. */
export async function joinChain(wallet: Wallet, chain: Chain, onAsk?: () => void) {
  const id = Number(chain.chainId);
  const joined = async () => (await getChainId(wallet)) === id;
  if (await joined()) return;
  onAsk?.();
  try {
    // Wallets disagree on the code for a chain that they do not know.
    await switchChain(wallet, { id }).catch(async (failure) => {
      if (isRejection(failure) || !chain.rpc) throw failure;
      await addChain(wallet, { chain: describe(chain, chain.rpc) });
      if (!(await joined())) await switchChain(wallet, { id });
    });
  } catch (failure) {
    if (isRejection(failure)) throw wrongNetwork(chain);
  }
  if (!(await joined())) throw wrongNetwork(chain);
}

function wrongNetwork({ name, chainId }: Chain) {
  const advice = `Switch it to ${name} (chain id ${chainId}) and try again.`;
  return new HoldfastError("WRONG_NETWORK", `Your wallet is on another network. ${advice}`);
}

function describe(chain: Chain, rpc = ""): ViemChain {
  const symbol = coinOf(chain);
  return defineChain({
    id: Number(chain.chainId),
    name: chain.name,
    nativeCurrency: { name: symbol, symbol, decimals: 18 },
    rpcUrls: { default: { http: [rpc] } },
    ...(chain.explorer && {
      blockExplorers: { default: { name: "Explorer", url: chain.explorer } },
    }),
  });
}

/** The gas that a call needs. Throws if it would revert. */
export function rehearse(wallet: Wallet, call: Call): Promise<bigint> {
  // By address, so that viem does not prepare fees, which would hide a revert behind a low balance.
  return estimateContractGas(wallet, { ...call, account: wallet.account.address });
}

/** A payment costs up to 34,200 more if the registry is emptied between its estimate and its block. */
const SPARE_GAS = 40_000n;

/** Sends a call that would succeed and whose fee the wallet can afford. */
export async function transact(wallet: Wallet, chain: Chain, call: Call): Promise<Hash> {
  const [gas, price, balance] = await Promise.all([
    rehearse(wallet, call).then((estimate) => estimate + SPARE_GAS),
    getGasPrice(wallet),
    getBalance(wallet, wallet.account),
  ]);
  if (balance < gas * price + (call.value ?? 0n)) throw noGas(chain);
  // Naming the chain makes viem refuse if the wallet has left it in the meantime.
  return writeContract(wallet, { ...call, gas, account: wallet.account, chain: describe(chain) });
}

export function noGas(chain: Chain) {
  const advice = `Add some ${coinOf(chain)} on ${chain.name} and try again.`;
  return new HoldfastError("NO_GAS", `Your wallet cannot cover the network fee. ${advice}`);
}

/** Follows a transaction that the wallet speeds up, and throws if it is cancelled or reverts. */
export async function mined(wallet: Wallet, hash: Hash) {
  let cancelled = false;
  const receipt = await waitForTransactionReceipt(wallet, {
    hash,
    pollingInterval: 1000,
    timeout: 0,
    onReplaced: ({ reason }) => {
      cancelled = reason !== "repriced";
    },
  });
  if (cancelled || receipt.status !== "success") {
    throw new HoldfastError(
      "REVERTED",
      `Transaction ${hash} failed or was cancelled. Only its network fee was spent.`,
    );
  }
  return receipt;
}

export function isRejection(failure: unknown): boolean {
  if (typeof failure !== "object" || failure === null) return false;
  const { code, message, cause } = failure as { code?: number; message?: string; cause?: unknown };
  return code === 4001 || /user (rejected|denied)/i.test(message ?? "") || isRejection(cause);
}

/** Turns what a wallet, a node or a contract throws into advice. */
export function explain(failure: unknown): HoldfastError {
  if (failure instanceof HoldfastError) return failure;
  const as = (reason: string, message: string) =>
    new HoldfastError(reason, message, undefined, { cause: failure });
  if (isRejection(failure)) {
    return as(
      "REJECTED",
      "You declined in your wallet, so nothing was paid. Try again when ready.",
    );
  }
  if (!(failure instanceof BaseError)) {
    return as("FAILED", (failure as Error | undefined)?.message ?? String(failure));
  }
  if (failure.walk((cause) => cause instanceof InsufficientFundsError)) {
    return as("NO_GAS", "Your wallet cannot cover the network fee. Add funds and try again.");
  }
  const revert = failure.walk((cause) => cause instanceof ContractFunctionRevertedError);
  const name = revert instanceof ContractFunctionRevertedError ? revert.data?.errorName : undefined;
  return as(name ?? "FAILED", REVERTS[name ?? ""] ?? `${failure.shortMessage} ${name ?? ""}`);
}
