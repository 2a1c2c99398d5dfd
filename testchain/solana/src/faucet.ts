import { createHash } from "node:crypto";
import {
  AccountRole,
  type Address,
  appendTransactionMessageInstructions,
  type Blockhash,
  createKeyPairSignerFromPrivateKeyBytes,
  createTransactionMessage,
  getTransactionEncoder,
  pipe,
  setTransactionMessageFeePayerSigner,
  setTransactionMessageLifetimeUsingBlockhash,
  signTransactionMessageWithSigners,
} from "@solana/kit";
import { SYSTEM_PROGRAM } from "./accounts.js";
import { COMPUTE_BUDGET_PROGRAM } from "./cluster-methods.js";

const signer = await createKeyPairSignerFromPrivateKeyBytes(
  createHash("sha256").update("holdfast faucet").digest(),
);
let signed = 0;

/** Eight million SOL: every balance stays an exact JavaScript number. */
export const GENESIS_BALANCES = new Map([[signer.address, 8e15]]);

/** An airdrop is an ordinary signed transfer, so it appears in history like any other. */
export async function signAirdrop(
  to: Address,
  lamports: number,
  blockhash: string,
): Promise<Buffer> {
  const transfer = Buffer.alloc(12, 0);
  transfer.writeUInt32LE(2);
  transfer.writeBigUInt64LE(BigInt(lamports), 4);
  // Equal airdrops in one slot would share a signature; a varying compute limit tells them apart.
  const limit = Buffer.from([2, 0, 0, 0, 0]);
  limit.writeUInt32LE(10_000 + (signed++ % 1_000_000), 1);
  const accounts = [
    { address: signer.address, role: AccountRole.WRITABLE_SIGNER },
    { address: to, role: AccountRole.WRITABLE },
  ];
  const message = pipe(
    createTransactionMessage({ version: "legacy" }),
    (it) => setTransactionMessageFeePayerSigner(signer, it),
    (it) =>
      setTransactionMessageLifetimeUsingBlockhash(
        { blockhash: blockhash as Blockhash, lastValidBlockHeight: 0n },
        it,
      ),
    (it) =>
      appendTransactionMessageInstructions(
        [
          { programAddress: COMPUTE_BUDGET_PROGRAM as Address, data: limit },
          { programAddress: SYSTEM_PROGRAM, accounts, data: transfer },
        ],
        it,
      ),
  );
  return Buffer.from(
    getTransactionEncoder().encode(await signTransactionMessageWithSigners(message)),
  );
}
