import { type Chain, type Purchase, sendPayment } from "@holdfast/web";
import { toHex } from "viem";
import { signMessage } from "viem/actions";
import { useConnection } from "wagmi";
import { evmWallet } from "./evm";
import { solanaConnection, solanaSigner, useSolana } from "./solana";

export type Family = Chain["type"];

/** The connected address of each family of chains. */
export function useAddresses(): Record<Family, string | undefined> {
  const { address, isConnected } = useConnection();
  return {
    evm: isConnected ? address : undefined,
    solana: useSolana().connection?.account.address,
  };
}

/** The transaction's hash or signature, as soon as it is sent. */
export async function pay(purchase: Purchase): Promise<string> {
  return sendPayment(purchase.chain.type === "evm" ? await evmWallet() : solanaSigner(), purchase);
}

/** The signature, in hex. */
export async function sign(family: Family, message: string): Promise<string> {
  if (family === "evm") return signMessage(await evmWallet(), { message });
  const { features, account } = solanaConnection();
  const input = { account, message: new TextEncoder().encode(message) };
  const [output] = (await features["solana:signMessage"]?.signMessage(input)) ?? [];
  if (!output) throw new Error("This wallet cannot sign messages. Use another.");
  return toHex(output.signature);
}
