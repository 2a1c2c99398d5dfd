import {
  type Address,
  address,
  appendTransactionMessageInstructions,
  compileTransaction,
  createNoopSigner,
  createSolanaRpc,
  createTransactionMessage,
  getBase64EncodedWireTransaction,
  getSignatureFromTransaction,
  getTransactionDecoder,
  getTransactionEncoder,
  type Instruction,
  isSolanaError,
  type KeyPairSigner,
  pipe,
  SOLANA_ERROR__JSON_RPC__SERVER_ERROR_SEND_TRANSACTION_PREFLIGHT_FAILURE as REFUSED,
  setTransactionMessageFeePayer,
  setTransactionMessageLifetimeUsingBlockhash,
  signTransaction,
  type Transaction,
} from "@solana/kit";
import { getTransferSolInstruction, SYSTEM_PROGRAM_ADDRESS } from "@solana-program/system";
import {
  findAssociatedTokenPda,
  getCreateAssociatedTokenIdempotentInstruction,
  getTransferCheckedInstruction,
} from "@solana-program/token";
import { HoldfastError } from "./errors.js";
import { type Purchase, tooLittle } from "./purchase.js";

/** Signs a transaction in wire format, as a Wallet Standard wallet does. */
export type SolanaSigner = {
  address: string;
  signTransaction(wire: Uint8Array): Promise<Uint8Array>;
};
export type SolanaWallet = SolanaSigner | KeyPairSigner;

type Rpc = ReturnType<typeof createSolanaRpc>;

const MEMO_PROGRAM = address("MemoSq4gqABAXKb96qnH8TysNcWxMyWCqXgDLGmfcHr");
const FEE = 5000n;
const confirmed = { commitment: "confirmed" } as const;

/** The wallet signs, and the service's own node is given the result, so the cluster is right. */
export async function sendSolanaPayment(wallet: SolanaWallet, purchase: Purchase) {
  const { chain, price, purpose } = purchase;
  if (!chain.rpc) {
    const advice = `The service names no node for ${chain.name}. Pay the quote's paymentUrl.`;
    throw new HoldfastError("NO_RPC", advice);
  }
  const rpc: Rpc = createSolanaRpc(chain.rpc);
  const payer = address(wallet.address);
  const native = price.token === SYSTEM_PROGRAM_ADDRESS;
  const { value: balance } = await rpc.getBalance(payer, confirmed).send();
  if (native && balance < BigInt(price.amount)) throw tooLittle(price, balance);
  const transfer = native ? inSol(payer, purchase) : await inToken(rpc, payer, purchase);
  if (balance < FEE + (native ? BigInt(price.amount) : 0n)) {
    const advice = "Your wallet cannot cover the network fee. Add some SOL and try again.";
    throw new HoldfastError("NO_GAS", advice);
  }

  const memo =
    "deposit" in purpose
      ? `deposit:${purpose.deposit}`
      : `${purpose.parse ? "parse" : "pin"}:${purpose.cid}`;
  const data = new TextEncoder().encode(`HOLDFAST:1:${memo}`);
  const { value: blockhash } = await rpc.getLatestBlockhash(confirmed).send();
  const unsigned = pipe(
    createTransactionMessage({ version: 0 }),
    (message) => setTransactionMessageFeePayer(payer, message),
    (message) => setTransactionMessageLifetimeUsingBlockhash(blockhash, message),
    (message) =>
      appendTransactionMessageInstructions(
        [{ programAddress: MEMO_PROGRAM, data }, ...transfer],
        message,
      ),
    compileTransaction,
  );

  purchase.onStep?.("pay");
  const signed = await sign(wallet, unsigned);
  const wire = getBase64EncodedWireTransaction(signed);
  try {
    await rpc
      .sendTransaction(wire, { encoding: "base64", preflightCommitment: "confirmed" })
      .send();
  } catch (failure) {
    // After any other failure it may have landed, and "try again" could make the user pay twice.
    if (isSolanaError(failure, REFUSED)) {
      const advice = "Check that your wallet keeps enough SOL for fees and rent, and try again.";
      throw new HoldfastError("REFUSED", `Solana refused it, so nothing was paid. ${advice}`);
    }
  }
  return getSignatureFromTransaction(signed) as string;
}

async function sign(wallet: SolanaWallet, unsigned: Transaction): Promise<Transaction> {
  if ("keyPair" in wallet) return signTransaction([wallet.keyPair], unsigned);
  const wire = new Uint8Array(getTransactionEncoder().encode(unsigned));
  return getTransactionDecoder().decode(await wallet.signTransaction(wire));
}

function inSol(payer: Address, { chain, price }: Purchase): Instruction[] {
  const destination = address(String(chain.treasury));
  const amount = BigInt(price.amount);
  return [getTransferSolInstruction({ source: createNoopSigner(payer), destination, amount })];
}

async function inToken(rpc: Rpc, payer: Address, purchase: Purchase): Promise<Instruction[]> {
  const { chain, price } = purchase;
  const [mint, owner] = [address(price.token), address(String(chain.treasury))];
  const amount = BigInt(price.amount);
  const { value } = await rpc
    .getTokenAccountsByOwner(payer, { mint }, { ...confirmed, encoding: "jsonParsed" })
    .send();
  const [source] = value
    .map((it) => ({ ...it, balance: BigInt(it.account.data.parsed.info.tokenAmount.amount) }))
    .sort((a, b) => Number(b.balance - a.balance));
  if (!source || source.balance < amount) throw tooLittle(price, source?.balance ?? 0n);

  const tokenProgram = source.account.owner;
  const [ata] = await findAssociatedTokenPda({ owner, mint, tokenProgram });
  const signer = createNoopSigner(payer);
  const { decimals } = price;
  return [
    getCreateAssociatedTokenIdempotentInstruction({
      payer: signer,
      ata,
      owner,
      mint,
      tokenProgram,
    }),
    getTransferCheckedInstruction(
      { source: source.pubkey, mint, destination: ata, authority: signer, amount, decimals },
      { programAddress: tokenProgram },
    ),
  ];
}
