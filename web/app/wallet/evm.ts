import { type Call, type Chain, joinChain, mined, transact, type Wallet } from "@holdfast/web";
import { createClient, custom, type EIP1193Provider } from "viem";
import { mainnet } from "viem/chains";
import { createConfig, injected, unstable_connector } from "wagmi";
import { getConnection } from "wagmi/actions";

// wagmi finds wallets and keeps the connection. It insists on one chain, which is never called:
// ours are known only once the service has answered, and each is reached through the wallet.
export const wagmi = createConfig({
  chains: [mainnet],
  connectors: [injected()],
  transports: { [mainnet.id]: unstable_connector(injected) },
});

export async function evmWallet(): Promise<Wallet> {
  const { address, connector } = getConnection(wagmi);
  if (!address || !connector) throw new Error("Connect an Ethereum wallet first.");
  const provider = (await connector.getProvider()) as EIP1193Provider;
  // A retry would ask the user twice, and an off-chain lookup would call a third party.
  const transport = custom(provider, { retryCount: 0 });
  return createClient({ account: address, transport, ccipRead: false });
}

/** Sends one call from the connected wallet, and waits until it is mined. */
export async function execute(chain: Chain, call: Call) {
  const wallet = await evmWallet();
  await joinChain(wallet, chain);
  return mined(wallet, await transact(wallet, chain, call));
}
