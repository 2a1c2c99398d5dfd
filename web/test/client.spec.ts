import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, openAsBlob, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { approve, type Chain, Holdfast, parseLink, type Step } from "@holdfast/web";
import { expect, test } from "@playwright/test";
import {
  createWalletClient,
  custom,
  erc20Abi,
  getContract,
  type Hex,
  parseEther,
  toFunctionSelector,
} from "viem";
import { pack } from "../src/folder";
import { fundedSolanaKey } from "./support/solana-wallet";
import {
  anvil,
  FULL,
  holdfast,
  keep,
  manifest,
  newPayer,
  pinned,
  run,
  stack,
  tokensOf,
  uniqueText,
} from "./support/stack";

const text = async (link: string) => (await holdfast.get(link)).text();

test("a payment has the gas to fill a registry that is emptied before it is mined", async () => {
  const staged = await holdfast.upload(uniqueText());
  const { transaction } = await holdfast.pin({ ...staged, wallet: await newPayer(), days: 1 });
  const hash = transaction as Hex;
  const { gas, from, to, input, blockNumber } = await anvil.getTransaction({ hash });
  const before = (blockNumber ?? 0n) - 1n;
  const estimate = await anvil.estimateGas({ account: from, to, data: input, blockNumber: before });
  // Another test may have done the emptying, which takes 17,100 of the spare gas.
  expect(gas - estimate).toBeGreaterThanOrEqual(17_100n);
});

test("a folder's files are read as they are sent, and a Solana key pays for them", async () => {
  const [path, bytes] = [test.info().outputPath("large.bin"), randomBytes((1 << 20) + 1)];
  writeFileSync(path, bytes);
  const items = [{ path: "a/large.bin", content: await openAsBlob(path) }];
  const batch = await holdfast.uploadBatch(items);
  const wallet = await fundedSolanaKey();
  const { cid, transaction, chain } = await holdfast.pin({ ...batch, wallet, days: 1 });
  expect(chain).toBe("solana");
  await holdfast.waitUntilPinned(cid, { transaction });
  const blob = await holdfast.get(String(batch.uris[0]));
  expect(bytes.equals(Buffer.from(await blob.arrayBuffer()))).toBe(true);

  // A CAR that held its bytes would outlive the file.
  const { car } = await pack(items);
  writeFileSync(path, "");
  await expect(car.read(0, car.size)).rejects.toHaveProperty("name", "NotReadableError");
});

test("get passes over gateways that lie or fail, and verify checks the signer", async () => {
  const bytes = randomBytes(1 << 20);
  const { cid } = await pinned(bytes, await newPayer());
  const liar = createServer((_, response) => response.end("other bytes")).listen(0, "127.0.0.1");
  await once(liar, "listening");
  const bad = [`http://127.0.0.1:${(liar.address() as AddressInfo).port}`, stack.api];
  try {
    const blob = await holdfast.get(cid, { gateways: [...bad, stack.gateway] });
    expect(bytes.equals(Buffer.from(await blob.arrayBuffer()))).toBe(true);
    await expect(holdfast.get(cid, { gateways: bad })).rejects.toThrow("do not match the hash");
  } finally {
    liar.close();
  }

  expect((await holdfast.verify(cid)).verified).toBe(true);
  expect((await holdfast.verify(cid, { registry: stack.evm.token })).verified).toBe(false);
  const forger = new Holdfast(stack.api);
  forger.api.use({
    onResponse: async ({ response }) =>
      new Response((await response.text()).replace(/"replicas":\d+/, '"replicas":9')),
  });
  expect((await forger.verify(cid)).checks[0]).toMatchObject({ name: "receipt", result: "fail" });
});

test("one payment keeps a batch of metadata and the files nested in it", async () => {
  const [image, clip] = [uniqueText(), uniqueText()];
  const batch = await holdfast.uploadMetadataBatch([
    { image: new File([image], "a #1.png") },
    { extra: [{ clip: Buffer.from(clip) }] },
  ]);
  await keep(batch, await newPayer());
  const [first, second] = await Promise.all(
    batch.uris.map(async (uri) => JSON.parse(await text(uri))),
  );
  expect(await text(first.image)).toBe(image);
  expect(await text(second.extra[0].clip)).toBe(clip);
});

test("metadata is not verified while a member is withheld", async () => {
  const batch = await holdfast.uploadMetadataBatch([{ image: Buffer.from(uniqueText()) }]);
  const { members = [] } = await keep(batch, await newPayer());
  const member = String(members.at(-1));
  expect((await holdfast.verify(batch.cid)).verified).toBe(true);

  const gateway = createServer(({ url = "" }, response) => {
    response.writeHead(url.includes(member) ? 410 : 302, { Location: stack.gateway + url }).end();
  }).listen(0, "127.0.0.1");
  await once(gateway, "listening");
  try {
    const gateways = [`http://127.0.0.1:${(gateway.address() as AddressInfo).port}`];
    expect((await holdfast.verify(batch.cid, { gateways })).checks.at(-1)).toMatchObject({
      result: "fail",
      detail: expect.stringContaining(member),
    });
  } finally {
    gateway.close();
  }
});

test("a token without permit that refuses to change an allowance is reset first", async () => {
  const payer = await newPayer();
  const { token, registry } = stack.evm;
  const chain = (await holdfast.config()).chains.find(({ type }) => type === "evm") as Chain;
  await approve(payer, chain, { token, spender: registry, amount: 1n });
  const { read } = getContract({ address: token, abi: erc20Abi, client: anvil });
  const allowance = () => read.allowance([payer.account.address, registry]);

  // Makes the test token refuse what STORJ refuses.
  async function request(call: { method: string; params?: { data?: string }[] }) {
    const data = call.params?.[0]?.data ?? "";
    const calls = (signature: string) => data.startsWith(toFunctionSelector(signature));
    const changes = calls("approve(address,uint256)") && !/0{64}$/.test(data);
    if (calls("DOMAIN_SEPARATOR()") || (changes && (await allowance()) > 0n)) {
      throw { code: 3, message: "execution reverted" };
    }
    return anvil.request(call as never);
  }
  const transport = custom({ request }, { retryCount: 0 });
  const wallet = createWalletClient({ account: payer.account, transport });

  const steps: Step[] = [];
  const staged = await holdfast.upload(uniqueText());
  await holdfast.pin({ ...staged, wallet, days: 1, onStep: (step) => steps.push(step) });
  expect(steps).toEqual(["reset", "approve", "pay"]);
  expect(await allowance()).toBe(0n);
});

test("what cannot work is refused before anything is paid", async () => {
  for (const paths of [[], ["a", "a"], ["a", "a/b"], ["../a"]]) {
    const upload = holdfast.uploadBatch(paths.map((path) => ({ path, content: "" })));
    await expect(upload).rejects.toHaveProperty("reason", paths[0] ? "INVALID_PATH" : "NO_FILES");
  }
  const order = { ...(await holdfast.upload("")), wallet: await newPayer(), days: 1 };
  await expect(holdfast.pin({ ...order, maxAmount: 1n })).rejects.toThrow("over maxAmount");
  await expect(holdfast.pin({ ...order, token: "DOGE" })).rejects.toThrow("takes: HFT, ETH");
  const full = new Holdfast(stack.api);
  full.api.use({
    onResponse: async ({ response, schemaPath }) =>
      schemaPath === "/v1/quote"
        ? Response.json({ ...(await response.json()), warning: FULL })
        : undefined,
  });
  await expect(full.pin(order)).rejects.toMatchObject({
    reason: FULL.reason,
    message: FULL.details,
  });
  expect(await tokensOf(order.wallet)).toBe(parseEther("1000"));
  await expect(holdfast.waitUntilPinned(order.cid, { timeout: 0 })).rejects.toThrow("Not pinned");
});

test("the example mints an NFT whose image is kept with its metadata", async () => {
  const minted = JSON.parse(await run("npm", ["run", "--silent", "example", "--", manifest]));
  expect(await text(minted.image)).toContain("<svg");
  const { payments } = await holdfast.waitUntilPinned(minted.image);
  expect(payments.at(-1)).toMatchObject({ kind: "parse", cid: parseLink(minted.tokenUri).cid });
});

test("the packed client works in plain Node.js", async () => {
  // Inside web/, so that its dependencies resolve without an install.
  const folder = test.info().outputPath();
  mkdirSync(folder, { recursive: true });
  const packed = await run("npm", ["pack", "--silent", "--pack-destination", folder]);
  await run("tar", ["xzf", String(packed.split("\n").at(-1))], folder);
  const script = `import { Holdfast } from "@holdfast/web";
    console.log(String((await new Holdfast("${stack.api}").upload("four")).size));`;
  expect(await run("node", ["--input-type=module", "-e", script], `${folder}/package`)).toBe("4");
});
