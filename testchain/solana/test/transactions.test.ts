import assert from "node:assert/strict";
import { test } from "node:test";
import * as kit from "@solana/kit";
import {
  AddressLookupTableProgram,
  ComputeBudgetProgram,
  PublicKey,
  sendAndConfirmTransaction,
  Transaction,
  TransactionInstruction,
  TransactionMessage,
  VersionedTransaction,
} from "@solana/web3.js";
import { MEMO_PROGRAMS } from "../src/accounts.js";
import { RELAY_PROGRAM } from "../src/relay.js";
import { memo, newAddress, SOL, sharedChain, until } from "./chain.js";

const { connection, payer, send, sign, transfer } = await sharedChain();
const anyVersion = { maxSupportedTransactionVersion: 1 };

test("a legacy transfer is confirmed over the WebSocket and read back with its balances", async () => {
  const to = newAddress();
  const transaction = new Transaction().add(transfer(to, SOL), memo("hello"));
  const signature = await sendAndConfirmTransaction(connection, transaction, [payer], {
    commitment: "finalized",
  });

  const read = await connection.getTransaction(signature, anyVersion);
  assert.equal(read?.version, "legacy");
  assert.equal(read.meta?.fee, 5000);
  assert.deepEqual([read.meta.preBalances[1], read.meta.postBalances[1]], [0, SOL]);
  assert.equal(read.blockTime, await connection.getBlockTime(read.slot));
  const parsed = await connection.getParsedTransaction(signature);
  const info = { source: payer.publicKey.toBase58(), destination: to.toBase58(), lamports: SOL };
  assert.deepEqual(
    parsed?.transaction.message.instructions.map((it) => "parsed" in it && it.parsed),
    [{ type: "transfer", info }, "hello"],
  );
});

test("a v0 transaction loads its recipient from a lookup table", async () => {
  const to = newAddress();
  const authority = { authority: payer.publicKey, payer: payer.publicKey };
  const [create, lookupTable] = AddressLookupTableProgram.createLookupTable({
    ...authority,
    recentSlot: await connection.getSlot("finalized"),
  });
  await send(
    create,
    AddressLookupTableProgram.extendLookupTable({ ...authority, lookupTable, addresses: [to] }),
  );
  await until(async () => (await connection.getAccountInfo(lookupTable, "finalized")) !== null);
  const table = (await connection.getAddressLookupTable(lookupTable)).value;
  assert.ok(table);
  const { blockhash: recentBlockhash } = await connection.getLatestBlockhash();
  const message = new TransactionMessage({
    payerKey: payer.publicKey,
    recentBlockhash,
    instructions: [transfer(to, SOL)],
  });
  const transaction = new VersionedTransaction(message.compileToV0Message([table]));
  transaction.sign([payer]);

  const signature = await connection.sendTransaction(transaction);

  const read = await connection.getTransaction(signature, anyVersion);
  assert.deepEqual(read?.meta?.loadedAddresses?.writable.map(String), [to.toBase58()]);
  assert.equal(read.meta.postBalances.at(-1), SOL);
  const parsed = await connection.getParsedTransaction(signature, anyVersion);
  assert.equal(parsed?.transaction.message.accountKeys.at(-1)?.source, "lookupTable");
  assert.equal((await connection.getSignaturesForAddress(to))[0]?.signature, signature);
  await assert.rejects(connection.getTransaction(signature), { code: -32015 });
});

test("a v1 transaction may exceed 1,232 bytes and is hidden from clients of v0", async () => {
  const signer = await kit.createKeyPairSignerFromBytes(payer.secretKey);
  const { blockhash } = await connection.getLatestBlockhash();
  const message = kit.pipe(
    kit.createTransactionMessage({ version: 1 }),
    (it) => kit.setTransactionMessageFeePayerSigner(signer, it),
    (it) =>
      kit.setTransactionMessageLifetimeUsingBlockhash(
        { blockhash: kit.blockhash(blockhash), lastValidBlockHeight: 0n },
        it,
      ),
    (it) =>
      kit.setTransactionMessageConfig(
        {
          computeUnitLimit: 1_000_000,
          loadedAccountsDataSizeLimit: 1_000_000,
          priorityFeeLamports: 7n,
        },
        it,
      ),
    (it) =>
      kit.appendTransactionMessageInstruction(
        { programAddress: MEMO_PROGRAMS[1], data: Buffer.alloc(2000, "a") },
        it,
      ),
  );
  const wire = kit.getBase64EncodedWireTransaction(
    await kit.signTransactionMessageWithSigners(message),
  );

  const signature = await connection.sendEncodedTransaction(wire);

  const read = await connection.getTransaction(signature, anyVersion);
  assert.equal(read?.version, 1);
  assert.equal(read.meta?.fee, 5007);
  assert.equal(read.transaction.message.compiledInstructions[0]?.data.length, 2000);
  await assert.rejects(
    connection.getTransaction(signature, { maxSupportedTransactionVersion: 0 }),
    { code: -32015 },
  );
});

test("the relay makes a transfer and a memo into inner instructions", async () => {
  const to = newAddress();
  const relayed = ({ programId, keys, data }: TransactionInstruction) =>
    new TransactionInstruction({
      programId: new PublicKey(RELAY_PROGRAM),
      keys: [{ pubkey: programId, isSigner: false, isWritable: false }, ...keys],
      data,
    });

  const signature = await send(relayed(transfer(to, SOL)), relayed(memo("inside")));

  const inner = (await connection.getParsedTransaction(signature))?.meta?.innerInstructions;
  assert.deepEqual(
    inner?.flatMap((it) => it.instructions).map((it) => "program" in it && it.program),
    ["system", "spl-memo"],
  );
  assert.equal(await connection.getBalance(to), SOL);
  assert.equal((await connection.getSignaturesForAddress(to))[0]?.memo, null);
});

test("all three memo programs run", async () => {
  for (const program of MEMO_PROGRAMS) {
    const read = await connection.getTransaction(await send(memo("hi", program)), anyVersion);
    assert.equal(read?.meta?.logMessages?.at(-1), `Program ${program} success`);
  }
});

test("preflight refuses a failing transaction; without it the failure lands and pays its fee", async () => {
  const wire = await sign(transfer(newAddress(), 1000 * SOL));
  await assert.rejects(connection.sendRawTransaction(wire), /simulation failed/i);
  const before = await connection.getBalance(payer.publicKey);

  const signature = await connection.sendRawTransaction(wire, { skipPreflight: true });

  assert.deepEqual((await connection.getSignatureStatus(signature)).value?.err, {
    InstructionError: [0, { Custom: 1 }],
  });
  assert.equal(await connection.getBalance(payer.publicKey), before - 5000);
});

test("a transfer below rent to a new account fails", async () => {
  const transaction = VersionedTransaction.deserialize(await sign(transfer(newAddress(), 1)));
  const { value } = await connection.simulateTransaction(transaction);
  assert.deepEqual(value.err, { InsufficientFundsForRent: { account_index: 1 } });
});

test("a transaction runs once however often it is sent", async () => {
  const to = newAddress();
  const wire = await sign(transfer(to, SOL));
  await connection.sendRawTransaction(wire);

  await assert.rejects(connection.sendRawTransaction(wire), /already been processed/);
  await connection.sendRawTransaction(wire, { skipPreflight: true });

  assert.equal(await connection.getBalance(to), SOL);
});

test("a wrong or missing signature moves nothing", async () => {
  const to = newAddress();
  const wire = await sign(transfer(to, SOL));
  for (const filler of [0, 7]) {
    wire.fill(filler, 1, 65);
    await assert.rejects(connection.sendRawTransaction(wire), /signature verification/);
    await connection.sendRawTransaction(wire, { skipPreflight: true });
  }
  assert.equal(await connection.getBalance(to), 0);
});

test("the quoted fee is the fee charged", async () => {
  const wire = await sign(
    ComputeBudgetProgram.setComputeUnitLimit({ units: 50_000 }),
    ComputeBudgetProgram.setComputeUnitPrice({ microLamports: 1234 }),
    memo("fee"),
  );
  const quoted = await connection.getFeeForMessage(VersionedTransaction.deserialize(wire).message);

  const read = await connection.getTransaction(
    await connection.sendRawTransaction(wire),
    anyVersion,
  );

  assert.deepEqual([quoted.value, read?.meta?.fee], [5062, 5062]);
});
