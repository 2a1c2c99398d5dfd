import { type Address, erc20Abi, zeroAddress } from "viem";
import { getBalance, readContract } from "viem/actions";
import { allowance, approve, signPermit } from "./allowance.js";
import { pinRegistryAbi } from "./generated/abi.js";
import { type Purchase, tooLittle } from "./purchase.js";
import type { SolanaWallet } from "./solana.js";
import { type Call, explain, joinChain, noGas, rehearse, transact, type Wallet } from "./wallet.js";

export const isEvm = (wallet: Wallet | SolanaWallet) => "account" in wallet;

/** Returns the transaction's hash or signature as soon as it is sent, so that it can be kept. */
export async function sendPayment(
  wallet: Wallet | SolanaWallet,
  purchase: Purchase,
): Promise<string> {
  const { chain, onStep } = purchase;
  try {
    if (!isEvm(wallet))
      return await (await import("./solana.js")).sendSolanaPayment(wallet, purchase);
    await joinChain(wallet, chain, () => onStep?.("network"));
    await checkFunds(wallet, purchase);
    const call = await authorize(wallet, purchase);
    onStep?.("pay");
    return await transact(wallet, chain, call);
  } catch (failure) {
    throw explain(failure);
  }
}

async function checkFunds(wallet: Wallet, { chain, price }: Purchase) {
  const coin = await getBalance(wallet, wallet.account);
  const balance =
    price.token === zeroAddress
      ? coin
      : await readContract(wallet, {
          address: price.token as Address,
          abi: erc20Abi,
          functionName: "balanceOf",
          args: [wallet.account.address],
        });
  if (balance < BigInt(price.amount)) throw tooLittle(price, balance);
  if (coin === 0n) throw noGas(chain);
}

/** Lets the registry take the amount, and returns the call that pays it. */
async function authorize(wallet: Wallet, purchase: Purchase): Promise<Call> {
  const { chain, price, purpose, onStep } = purchase;
  const registry = { address: chain.registry as Address, abi: pinRegistryAbi };
  const [token, amount] = [price.token as Address, BigInt(price.amount)];
  const minByteSeconds = BigInt(purchase.byteSeconds);
  const payer = wallet.account.address;
  const plain =
    "deposit" in purpose
      ? { functionName: "depositWith", args: [purpose.deposit, token, amount, minByteSeconds] }
      : {
          functionName: "pinWith",
          args: [purpose.cid, token, amount, purpose.parse, payer, minByteSeconds],
        };
  if (token === zeroAddress) return { ...registry, ...plain, value: amount };

  const spending = { token, spender: registry.address, amount };
  if ("cid" in purpose && (await allowance(wallet, spending)) < amount) {
    const permit = await signPermit(wallet, chain, spending, () => onStep?.("permit"));
    const args = [{ ...purpose, amount, minByteSeconds }, token, payer, permit];
    const call = { ...registry, functionName: "pinWithPermit", args };
    if (permit && (await accepts(wallet, call))) return call;
  }
  await approve(wallet, chain, spending, onStep);
  return { ...registry, ...plain };
}

/** DAI and its like have a permit of another shape, which shows only when it is tried. */
async function accepts(wallet: Wallet, call: Call): Promise<boolean> {
  try {
    await rehearse(wallet, call);
    return true;
  } catch (failure) {
    if (explain(failure).reason === "CreditTooLow") throw failure;
    return false;
  }
}
