import type { SolanaSigner } from "@holdfast/web";
import type {
  SolanaSignMessageFeature,
  SolanaSignTransactionFeature,
} from "@solana/wallet-standard-features";
import { getWallets } from "@wallet-standard/app";
import type { Wallet, WalletAccount } from "@wallet-standard/base";
import { useSyncExternalStore } from "react";

type Accounts = { accounts?: readonly WalletAccount[] };
type Features = SolanaSignTransactionFeature &
  Partial<SolanaSignMessageFeature> & {
    "standard:connect": { connect(options: { silent: boolean }): Promise<Accounts> };
    "standard:events"?: { on(event: "change", heard: (change: Accounts) => void): () => void };
  };
type SolanaConnection = { features: Features; account: WalletAccount };
type State = { wallets: Wallet[]; connection?: SolanaConnection | undefined };

const REMEMBERED = "holdfast.solana-wallet";
const listeners = new Set<() => void>();
let state: State = { wallets: [] };
let stopListening: (() => void) | undefined;

function update(change: Partial<State>) {
  state = { ...state, ...change };
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void) {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export const useSolana = () => useSyncExternalStore(subscribe, () => state);

export function solanaConnection(): SolanaConnection {
  if (!state.connection) throw new Error("Connect a Solana wallet first.");
  return state.connection;
}

export function solanaSigner(): SolanaSigner {
  const { features, account } = solanaConnection();
  return {
    address: account.address,
    async signTransaction(transaction) {
      const [output] = await features["solana:signTransaction"].signTransaction({
        account,
        transaction,
      });
      if (!output) throw new Error("The wallet signed nothing. Try again.");
      return output.signedTransaction;
    },
  };
}

export async function connectSolana(wallet: Wallet, silent = false) {
  const features = wallet.features as Features;
  const adopt = ({ accounts }: Accounts) => {
    if (!accounts) return;
    const account = accounts.find(({ chains }) => chains.some((it) => it.startsWith("solana:")));
    update({ connection: account && { features, account } });
  };
  adopt(await features["standard:connect"].connect({ silent }));
  stopListening?.();
  stopListening = features["standard:events"]?.on("change", adopt);
  localStorage.setItem(REMEMBERED, wallet.name);
}

export function disconnectSolana() {
  stopListening?.();
  update({ connection: undefined });
  localStorage.removeItem(REMEMBERED);
}

async function discover() {
  const wallets = registry.get().filter(({ features }) => "solana:signTransaction" in features);
  update({ wallets });
  const last = wallets.find(({ name }) => name === localStorage.getItem(REMEMBERED));
  if (last && !state.connection) await connectSolana(last, true);
}

const registry = getWallets();
registry.on("register", () => discover().catch(console.warn));
discover().catch(console.warn);
