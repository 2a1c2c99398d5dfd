import { readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import {
  createKeyPairSignerFromBytes,
  getTransactionDecoder,
  getTransactionEncoder,
  type KeyPairSigner,
  signBytes,
  signTransaction,
} from "@solana/kit";
import { stack } from "./stack";

type Bridge = Record<"signSolanaTransaction" | "signSolanaMessage", Sign>;
type Sign = (bytes: number[]) => Promise<number[]>;

export const fundedSolanaKey = () =>
  createKeyPairSignerFromBytes(
    Uint8Array.from(JSON.parse(readFileSync(stack.solana.fundedKeypair, "utf8"))),
  );

async function signed({ keyPair }: KeyPairSigner, bytes: Uint8Array) {
  const transaction = await signTransaction(
    [keyPair],
    getTransactionDecoder().decode(bytes) as never,
  );
  return new Uint8Array(getTransactionEncoder().encode(transaction));
}

/** Registers by the Wallet Standard, and signs real transactions. */
export async function injectSolanaWallet(page: Page, key: KeyPairSigner) {
  await page.exposeFunction("signSolanaTransaction", async (bytes: number[]) => [
    ...(await signed(key, Uint8Array.from(bytes))),
  ]);
  await page.exposeFunction("signSolanaMessage", async (bytes: number[]) => [
    ...(await signBytes(key.keyPair.privateKey, Uint8Array.from(bytes))),
  ]);
  await page.addInitScript((address) => {
    const bridge = window as unknown as Bridge;
    const accounts = [{ address, chains: ["solana:localnet"] }];
    const features = {
      "standard:connect": { connect: async () => ({ accounts }) },
      "solana:signTransaction": {
        signTransaction: async ({ transaction }: { transaction: Uint8Array }) => [
          {
            signedTransaction: Uint8Array.from(
              await bridge.signSolanaTransaction([...transaction]),
            ),
          },
        ],
      },
      "solana:signMessage": {
        signMessage: async ({ message }: { message: Uint8Array }) => [
          { signature: Uint8Array.from(await bridge.signSolanaMessage([...message])) },
        ],
      },
    };
    addEventListener("wallet-standard:app-ready", (event) =>
      (event as CustomEvent).detail.register({ name: "Solana wallet", features, accounts }),
    );
  }, key.address);
}
