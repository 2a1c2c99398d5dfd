import { execFile } from "node:child_process";
import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { type Data, Holdfast, testTokenAbi } from "@holdfast/web";
import {
  type Address,
  createTestClient,
  createWalletClient,
  type Hex,
  http,
  parseEther,
  publicActions,
} from "viem";
import { generatePrivateKey, privateKeyToAccount } from "viem/accounts";

type Stack = {
  api: string;
  gateway: string;
  evm: { rpc: string; chainId: number; registry: Address; token: Address; fundedKey: Hex };
  solana: { rpc: string; fundedKeypair: string };
};

export const manifest = String(process.env.HOLDFAST_STACK);
export const stack: Stack = JSON.parse(readFileSync(manifest, "utf8"));
export const holdfast = new Holdfast(stack.api);
const transport = http(stack.evm.rpc, { retryCount: 0 });
export const anvil = createTestClient({ mode: "anvil", transport, pollingInterval: 100 }).extend(
  publicActions,
);

const WEB = fileURLToPath(new URL("../..", import.meta.url));

export async function run(command: string, args: string[], cwd = WEB) {
  return (await promisify(execFile)(command, args, { cwd })).stdout.trim();
}

export const FULL = { reason: "CAPACITY_FULL", details: "There is no room for this." };

export const uniqueText = () => `Kept by Holdfast: ${randomUUID()}`;

export const walletOf = (key: Hex) =>
  createWalletClient({ account: privateKeyToAccount(key), transport });

export async function newPayer({ coin = "10", tokens = "1000" } = {}) {
  const wallet = walletOf(generatePrivateKey());
  const { account } = wallet;
  await anvil.setBalance({ address: account.address, value: parseEther("1") });
  const hash = await wallet.writeContract({
    address: stack.evm.token,
    abi: testTokenAbi,
    functionName: "mint",
    args: [account.address, parseEther(tokens)],
    chain: null,
  });
  await anvil.waitForTransactionReceipt({ hash });
  await anvil.setBalance({ address: account.address, value: parseEther(coin) });
  return wallet;
}
export type Payer = Awaited<ReturnType<typeof newPayer>>;

export const tokensOf = ({ account }: Payer) =>
  anvil.readContract({
    address: stack.evm.token,
    abi: testTokenAbi,
    functionName: "balanceOf",
    args: [account.address],
  });

export async function keep(staged: { cid: string; parse?: boolean }, wallet: Payer, days = 30) {
  const { cid, transaction } = await holdfast.pin({ ...staged, wallet, days });
  return holdfast.waitUntilPinned(cid, { transaction });
}

export const pinned = async (data: Data, wallet: Payer, days = 30) =>
  keep(await holdfast.upload(data), wallet, days);
