import type { Page } from "@playwright/test";
import { type Hex, keccak256, toHex } from "viem";
import { anvil, type Payer, stack } from "./stack";

// biome-ignore lint/suspicious/noExplicitAny: each method has parameters of its own
type Request = { method: string; params: any[] };
type Reply = { result?: unknown; error?: { code: number; message: string } };

/** What becomes of a transaction that the user confirms. */
type Fate = "mined" | "reverted" | "sped up";

const PROMPTS = /^(wallet_(switch|add)|eth_sign|eth_send|personal_)/;

/** Stands in for MetaMask: it announces itself by EIP-6963 and signs real transactions. */
export async function injectEvmWallet(page: Page, payer: Payer, chainId = stack.evm.chainId) {
  const known = new Set([chainId]);
  let connected = false;
  /** `asked` lists what its user was shown, and the user declines whatever `declines` matches. */
  const user = { asked: [] as string[], declines: /^$/, fate: "mined" as Fate };

  async function answer({ method, params }: Request): Promise<unknown> {
    if (PROMPTS.test(method)) user.asked.push(method);
    if (user.declines.test(method)) throw { code: 4001, message: "User rejected the request." };
    const [first] = params ?? [];
    connected ||= method === "eth_requestAccounts";
    switch (method) {
      case "eth_requestAccounts":
      case "eth_accounts":
        return connected ? [payer.account.address] : [];
      case "eth_chainId":
        return toHex(chainId);
      case "wallet_addEthereumChain":
        if (first.rpcUrls[0] === stack.evm.rpc) known.add(Number(first.chainId));
        return null;
      case "wallet_switchEthereumChain":
        if (!known.has(Number(first.chainId))) throw { code: 4902, message: "Unknown chain." };
        chainId = Number(first.chainId);
        return null;
      case "personal_sign":
        return payer.signMessage({ message: { raw: first as Hex } });
      case "eth_signTypedData_v4": {
        const typed = JSON.parse(params[1]);
        return payer.signTypedData({ ...typed, domain: { ...typed.domain, chainId } });
      }
    }
    if (chainId !== stack.evm.chainId) throw { code: 4901, message: "On another chain." };
    if (method !== "eth_sendTransaction") return anvil.request({ method, params } as never);
    const { to, data, gas, value = 0 } = first;
    const call = { to, data, gas: gas && BigInt(gas), value: BigInt(value), chain: null };
    if (user.fate === "reverted") return payer.sendTransaction({ ...call, gas: 40_000n });
    const hash = await payer.sendTransaction(call);
    // The page is told the hash of the first try, which is never mined.
    return user.fate === "sped up" ? keccak256(hash) : hash;
  }

  await page.exposeFunction("askEvmWallet", (request: Request) =>
    answer(request).then(
      (result) => ({ result }),
      ({ code, message, details, data }) => ({
        error: { code, message: details ?? message, data },
      }),
    ),
  );
  await page.addInitScript(() => {
    const bridge = window as unknown as { askEvmWallet(request: Request): Promise<Reply> };
    const provider = {
      async request(request: Request) {
        const { result, error } = await bridge.askEvmWallet(request);
        if (error) throw Object.assign(new Error(error.message), error);
        return result;
      },
      on() {},
      removeListener() {},
    };
    const icon = "data:image/svg+xml,<svg xmlns='http://www.w3.org/2000/svg'/>";
    const detail = { info: { uuid: "1", name: "MetaMask", rdns: "io.metamask", icon }, provider };
    const announce = () => dispatchEvent(new CustomEvent("eip6963:announceProvider", { detail }));
    addEventListener("eip6963:requestProvider", announce);
  });
  return user;
}
