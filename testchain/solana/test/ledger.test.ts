import assert from "node:assert/strict";
import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { toBase58 } from "../src/base58.js";
import { newAddress, SOL, startChain, temporaryDirectory, until } from "./chain.js";

test("finalized reads trail confirmed ones", async (t) => {
  const { node, connection, send, transfer } = await startChain({ finalitySlots: 30 });
  t.after(node.close);
  const to = newAddress();
  const signature = await send(transfer(to, SOL));
  const finalized = () =>
    Promise.all([
      connection.getBalance(to, "finalized"),
      connection.getSignaturesForAddress(to, {}, "finalized").then((it) => it.length),
      connection.getParsedTransaction(signature, "finalized").then((it) => it !== null),
    ]);

  assert.deepEqual(await finalized(), [0, 0, false]);
  await until(
    async () =>
      (await connection.getSignatureStatus(signature)).value?.confirmationStatus === "finalized",
  );
  assert.deepEqual(await finalized(), [SOL, 1, true]);
});

test("a blockhash dies after its last valid height", async (t) => {
  const { node, connection, sign, transfer } = await startChain({ blockhashSlots: 10 });
  t.after(node.close);
  const wire = await sign(transfer(newAddress(), SOL));
  const { blockhash, lastValidBlockHeight } = await connection.getLatestBlockhash();

  await until(
    async () => ((await connection.getEpochInfo()).blockHeight as number) > lastValidBlockHeight,
  );

  assert.equal((await connection.isBlockhashValid(blockhash)).value, false);
  await assert.rejects(connection.sendRawTransaction(wire), /Blockhash not found/);
  const dropped = await connection.sendRawTransaction(wire, { skipPreflight: true });
  assert.equal((await connection.getSignatureStatus(dropped)).value, null);
});

test("signatures page newest first, and an unknown cursor is an error", async (t) => {
  const { node, connection } = await startChain();
  t.after(node.close);
  const to = newAddress();
  const sent: string[] = [];
  for (let i = 0; i < 5; i++) sent.unshift(await connection.requestAirdrop(to, SOL));
  const page = async (options: object) =>
    (await connection.getSignaturesForAddress(to, options)).map((it) => it.signature);

  assert.deepEqual(await page({ limit: 2 }), sent.slice(0, 2));
  assert.deepEqual(await page({ before: sent[1], until: sent[4] }), sent.slice(2, 4));
  await assert.rejects(page({ until: toBase58(Buffer.alloc(64, 9)) }), { code: -32020 });
  await assert.rejects(page({ minContextSlot: 2 ** 40 }), { code: -32016 });
});

test("accounts, history and identity survive a restart, even after a torn write", async (t) => {
  const directory = temporaryDirectory();
  const first = await startChain({ directory });
  const to = newAddress();
  const wire = await first.sign(first.transfer(to, SOL));
  const signature = await first.connection.sendRawTransaction(wire);
  const state = ({ connection }: typeof first) =>
    Promise.all([
      connection.getGenesisHash(),
      connection.getBalance(to),
      connection.getParsedTransaction(signature),
    ]);
  const before = await state(first);
  first.node.close();
  appendFileSync(join(directory, "journal.jsonl"), '{"landed":{"or');

  (await startChain({ directory })).node.close();
  const third = await startChain({ directory });
  t.after(third.node.close);

  assert.deepEqual(await state(third), before);
  await assert.rejects(third.connection.sendRawTransaction(wire), /already been processed/);
});

test("bad requests get JSON-RPC errors", async (t) => {
  const { node } = await startChain();
  t.after(node.close);
  const codeOf = async (body: string) => {
    const reply = await fetch(node.url, { method: "POST", body });
    return ((await reply.json()) as { error: { code: number } }).error.code;
  };

  assert.equal(await codeOf("{"), -32700);
  assert.equal(await codeOf("null"), -32600);
  assert.equal(await codeOf('{"id":1,"method":"toString"}'), -32601);
  assert.equal(await codeOf('{"id":1,"method":"getBalance","params":["0x12"]}'), -32602);
  assert.equal(await codeOf('{"id":1,"method":"sendTransaction","params":["abc"]}'), -32602);
});
