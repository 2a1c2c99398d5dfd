import {
  type Address,
  domainSeparator,
  erc20Abi,
  getContract,
  parseAbi,
  parseSignature,
} from "viem";
import { getBlock, getCode, signTypedData } from "viem/actions";
import type { Chain } from "./api.js";
import { mined, rehearse, transact, type Wallet } from "./wallet.js";

export type Spending = { token: Address; spender: Address; amount: bigint };

const permitAbi = parseAbi([
  "function name() view returns (string)",
  "function version() view returns (string)",
  "function nonces(address) view returns (uint256)",
  "function DOMAIN_SEPARATOR() view returns (bytes32)",
]);
// Without a result, because USDT returns none.
const approveAbi = parseAbi(["function approve(address, uint256)"]);

export function allowance(wallet: Wallet, { token, spender }: Spending): Promise<bigint> {
  const { read } = getContract({ address: token, abi: erc20Abi, client: wallet });
  return read.allowance([wallet.account.address, spender]);
}

/** Approves exactly the amount, unless enough is approved already. */
export async function approve(
  wallet: Wallet,
  chain: Chain,
  spending: Spending,
  onStep?: (step: "reset" | "approve") => void,
) {
  const allowed = await allowance(wallet, spending);
  if (allowed >= spending.amount) return;
  const call = (amount: bigint) => ({
    address: spending.token,
    abi: approveAbi,
    functionName: "approve",
    args: [spending.spender, amount],
  });
  // STORJ and USDT refuse to change one non-zero allowance into another.
  if (allowed > 0n && !(await rehearse(wallet, call(spending.amount)).catch(() => false))) {
    onStep?.("reset");
    await mined(wallet, await transact(wallet, chain, call(0n)));
  }
  onStep?.("approve");
  await mined(wallet, await transact(wallet, chain, call(spending.amount)));
}

/** An EIP-2612 permit for exactly the amount, if the token and the wallet can make one. */
export async function signPermit(
  wallet: Wallet,
  chain: Chain,
  spending: Spending,
  ask: () => void,
) {
  const owner = wallet.account.address;
  const { read } = getContract({ address: spending.token, abi: permitAbi, client: wallet });
  const facts = await Promise.all([
    read.name(),
    read.version().catch(() => "1"),
    read.nonces([owner]),
    read.DOMAIN_SEPARATOR(),
    getCode(wallet, { address: owner }),
  ]).catch(() => undefined);
  if (!facts) return undefined;
  const [name, version, nonce, separator, code] = facts;
  const domain = {
    name,
    version,
    chainId: Number(chain.chainId),
    verifyingContract: spending.token,
  };
  // A contract wallet has no key to sign with. An EIP-7702 account, whose code is 0xef01…, has.
  if (domainSeparator({ domain }) !== separator || (code && !code.startsWith("0xef01"))) {
    return undefined;
  }
  const deadline = (await getBlock(wallet)).timestamp + 3600n;
  ask();
  const signature = await signTypedData(wallet, {
    account: wallet.account,
    domain,
    primaryType: "Permit",
    types: {
      Permit: [
        { name: "owner", type: "address" },
        { name: "spender", type: "address" },
        { name: "value", type: "uint256" },
        { name: "nonce", type: "uint256" },
        { name: "deadline", type: "uint256" },
      ],
    },
    message: { owner, spender: spending.spender, value: spending.amount, nonce, deadline },
  });
  const { r, s, yParity } = parseSignature(signature);
  return { deadline, v: 27 + yParity, r, s };
}
