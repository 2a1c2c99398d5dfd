import { pinRegistryAbi } from "@holdfast/web";
import {
  type Account,
  type Address,
  type Chain,
  type Client,
  erc20Abi,
  getContract,
  type Hash,
  parseEventLogs,
  type Transport,
  zeroAddress,
} from "viem";
import { waitForTransactionReceipt } from "viem/actions";

type Wallet = Client<Transport, Chain, Account>;
type Order = { cid: string; bytes: bigint; days: bigint };

/** Pays to keep the content in the registry's default token, and returns the payment's id. */
export async function pay(client: Wallet, address: Address, order: Order): Promise<bigint> {
  const registry = getContract({ address, abi: pinRegistryAbi, client });
  const token = await registry.read.defaultToken();
  const amount = await registry.read.quote([token, order.bytes, order.days * 86_400n]);
  // Asking for today's credit makes the payment revert if the price rises before it is mined.
  const credit = await registry.read.creditFor([token, amount]);

  const native = token === zeroAddress;
  if (!native) await approve(client, token, address, amount);
  const hash = await registry.write.pinWith(
    [order.cid, token, amount, false, client.account.address, credit],
    // An exact estimate falls short if the escrow is emptied before this is mined.
    { value: native ? amount : 0n, gas: 300_000n },
  );

  const { logs } = await mined(client, hash);
  const [paid] = parseEventLogs({ abi: pinRegistryAbi, eventName: "PinPaid", logs });
  if (!paid) throw new Error(`Transaction ${hash} was replaced by one that pays nothing.`);
  return paid.args.sequence;
}

async function approve(client: Wallet, address: Address, spender: Address, amount: bigint) {
  const token = getContract({ address, abi: erc20Abi, client });
  const allowed = await token.read.allowance([client.account.address, spender]);
  if (allowed >= amount) return;
  // STORJ and USDT refuse to change one non-zero allowance into another.
  for (const allowance of allowed > 0n ? [0n, amount] : [amount]) {
    await mined(client, await token.write.approve([spender, allowance]));
  }
}

async function mined(client: Wallet, hash: Hash) {
  const receipt = await waitForTransactionReceipt(client, { hash });
  if (receipt.status !== "success") throw new Error(`Transaction ${hash} reverted.`);
  return receipt;
}
