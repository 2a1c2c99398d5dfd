import { randomBytes } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { parseEther } from "viem";
import {
  amend,
  button,
  card,
  choose,
  connect,
  drag,
  expectAccessible,
  linkOnceItIsPinned,
  MARKUP,
  payButton,
  test,
} from "./support/app";
import { injectEvmWallet } from "./support/evm-wallet";
import { FULL, holdfast, newPayer, tokensOf, uniqueText } from "./support/stack";

const served = async (url: string) => (await fetch(url)).text();

test("a file is priced before connecting, paid by permit, and followed across a reload", async ({
  page,
}) => {
  const [payer, text] = [await newPayer(), uniqueText()];
  const user = await injectEvmWallet(page, payer);
  await page.goto("/");
  await choose(page, text, MARKUP);
  await expect(page.getByRole("heading", { name: MARKUP, exact: true })).toBeVisible();
  await page.getByLabel("1 month").check();
  await expect(page.getByText("0.001832 HFT")).toBeVisible();
  await expectAccessible(page);

  await connect(page);
  await payButton(page).click();
  await expect(page.getByRole("list", { name: "Progress" })).toBeVisible();
  await page.reload();

  expect(await served(await linkOnceItIsPinned(page))).toBe(text);
  expect(user.asked).toEqual(["eth_signTypedData_v4", "eth_sendTransaction"]);
  expect(await tokensOf(payer)).toBe(parseEther("1000") - (parseEther("30") >> 14n));
  await expectAccessible(page);
});

test("a dragged folder is paid in the coin, after a new network, a revert and a speed-up", async ({
  page,
}, info) => {
  const [site, text] = [info.outputPath("site"), uniqueText()];
  mkdirSync(`${site}/日本`, { recursive: true });
  writeFileSync(`${site}/日本/a b.txt`, text);
  writeFileSync(`${site}/empty`, "");
  writeFileSync(`${site}/.env`, "secret");
  const user = await injectEvmWallet(page, await newPayer(), 1);
  await page.goto("/");
  await page.locator("input[webkitdirectory]").setInputFiles(site);
  const subject = () => page.evaluate(() => JSON.parse(sessionStorage["holdfast.subject"]).cid);
  await expect(card(page, "site")).toBeVisible();
  const chosen = await subject();
  await button(page, "Change").click();
  await drag(page, [site], card(page, "Drop files or a folder"));
  await expect(card(page, "site")).toBeVisible();
  expect(await subject()).toBe(chosen);
  await page.getByLabel("Pay with").selectOption("ETH on anvil");
  await connect(page);

  user.declines = /switch/;
  await payButton(page).click();
  await expect(page.getByRole("alert")).toContainText("Switch it to anvil (chain id 31337)");
  user.declines = /^$/;
  user.fate = "reverted";
  await payButton(page).click();
  await expect(page.getByRole("alert")).toContainText("only its network fee was spent");
  await button(page, "Back to the price").click();
  await page.getByLabel("Pay with").selectOption("ETH on anvil");
  user.fate = "sped up";
  await payButton(page).click();

  const link = await linkOnceItIsPinned(page);
  expect(user.asked).toContain("wallet_addEthereumChain");
  expect(await served(`${link}/日本/a b.txt`)).toBe(text);
  expect((await fetch(`${link}/.env`)).status).toBe(404);
});

test("an empty wallet, a declined signature and a full service each say what to do", async ({
  page,
}) => {
  const payer = await newPayer({ coin: "0", tokens: "0.01" });
  const user = await injectEvmWallet(page, payer);
  await page.goto("/");
  await choose(page);
  await connect(page);
  const alert = page.getByRole("alert");

  await payButton(page).click();
  await expect(alert).toContainText("your wallet has 0.01. Add HFT");
  await page.getByLabel("1 month").check();
  await payButton(page).click();
  await expect(alert).toContainText("cannot cover the network fee. Add some ETH");

  await button(page, "Get test funds").click();
  await expect(page.getByText("Test funds are in your wallet.")).toBeVisible();
  user.declines = /sendTransaction/;
  await payButton(page).click();
  await expect(alert).toContainText("You declined in your wallet, so nothing was paid");
  expect(await tokensOf(payer)).toBe(parseEther("1000.01"));

  await amend(page, "**/v1/quote?*", () => ({ warning: FULL }));
  await page.getByLabel("5 years").check();
  await expect(page.getByText(FULL.details)).toBeVisible();
  await expect(payButton(page)).toBeDisabled();
  await page.getByLabel("Pay with").selectOption("SOL on solana");
  await expect(button(page, "Pay from a phone with Solana Pay")).toBeDisabled();
});

test("an upload resumes after a pause and a reload, and a missing wallet is explained", async ({
  page,
}, info) => {
  const [path, bytes] = [info.outputPath("large.bin"), randomBytes(9 << 20)];
  writeFileSync(path, bytes);
  const offsets: (string | undefined)[] = [];
  await page.route("**/v1/uploads/*", (route) => {
    if (route.request().method() !== "PATCH") return route.continue();
    // The second piece arrives only at its third try.
    const piece = offsets.push(route.request().headers()["upload-offset"]);
    return piece === 2 || piece === 3 ? undefined : route.continue();
  });
  await page.goto("/");
  await page.locator("input[multiple]").setInputFiles(path);
  await expect.poll(() => offsets.length).toBe(2);
  await button(page, "Pause").click();
  await button(page, "Resume").click();
  await expect.poll(() => offsets.length).toBe(3);
  await page.reload();
  await expect(page.getByText("“large.bin” is not finished")).toBeVisible();
  await page.locator("input[multiple]").setInputFiles(path);

  await button(page, "Connect wallet").click();
  expect(offsets).toEqual(["0", "8388608", "8388608", "8388608"]);
  await expect(page.getByRole("link", { name: "Install MetaMask" })).toBeVisible();
  await expectAccessible(page);
});

test("a failed pin says why, and where the money is", async ({ page }) => {
  const payer = await newPayer();
  const { cid } = await holdfast.upload(uniqueText());
  await injectEvmWallet(page, payer);
  await page.goto("/");
  await page.getByLabel("Or paste a CID").fill(MARKUP);
  await page.keyboard.press("Enter");
  await expect(page.getByRole("alert")).toContainText("not a CID");
  await page.getByLabel("Or paste a CID").fill(` https://${cid}.ipfs.example.org/?x=1 `);

  // The real answer takes a search of the network. A size also lets text through as metadata.
  const error = { reason: "SIZE_UNKNOWN", details: "Give its size." };
  await page.route("**/v1/quote?*", (route) =>
    route.request().url().includes("bytes=")
      ? route.continue()
      : route.fulfill({ status: 422, json: { error } }),
  );
  await page.keyboard.press("Enter");
  await page.getByLabel("Size in bytes").fill("1");
  await page.getByText("Is this NFT metadata?").click();
  await page.getByLabel("Also keep the files").check();
  await expect(page.getByLabel("Size in bytes")).toHaveValue("1");
  await button(page, "Get a price").click();
  await connect(page);
  await payButton(page).click();

  await expect(page.getByRole("alert")).toContainText("Correct the JSON, or pay without parse");
  await expect(page.getByText("Your money has been sent back.")).toBeVisible();
  expect(await tokensOf(payer)).toBe(parseEther("1000"));
  const activity = async () => (await holdfast.api.GET("/v1/activity")).data?.buckets;
  await expect.poll(async () => (await activity())?.some((it) => it.failures > 0)).toBe(true);
  await expect(page.getByRole("link", { name: "Details" })).toHaveAttribute(
    "href",
    `/content/${cid}`,
  );
});
