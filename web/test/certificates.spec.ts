import { createHash } from "node:crypto";
import { expect } from "@playwright/test";
import { button, card, choose, connect, expectAccessible, MARKUP, test } from "./support/app";
import { injectEvmWallet } from "./support/evm-wallet";
import { holdfast, newPayer, pinned, stack, uniqueText, walletOf } from "./support/stack";

test("an issuer certifies a file that never leaves the browser, and anyone checks it", async ({
  page,
}) => {
  const record = uniqueText();
  const hash = createHash("sha256").update(record).digest("hex");
  await injectEvmWallet(page, walletOf(stack.evm.fundedKey));
  const sent: string[] = [];
  page.on("request", (request) => sent.push(request.postData() ?? ""));

  await page.goto("/certificates");
  await choose(page, record);
  await expect(card(page, "Not verified")).toContainText("No certificate was found");
  await page.getByText("Are you an issuer?").click();
  await button(page, "Connect").click();
  await button(page, "MetaMask").click();
  await expect(page.getByRole("dialog")).toBeHidden();
  await page.getByLabel("Type").fill(MARKUP);
  await page.getByLabel("Issuer token").fill("not-a-token");
  await button(page, "Issue").click();
  await expect(page.getByRole("alert")).toContainText(/token/);
  await page.getByLabel("Issuer token").clear();
  await button(page, "Issue").click();
  await expect(page.getByText("The certificate is issued.")).toBeVisible();
  expect(sent.join()).not.toContain(record);

  // Where the PDF's QR code leads.
  await page.goto(`/certificates/${hash}`);
  await expect(card(page, "Verified")).toContainText(MARKUP);
  const pdf = await page.getByRole("link", { name: "Open the PDF" }).getAttribute("href");
  // The record verifies as soon as it is anchored, which can be before its PDF is pinned.
  await expect.poll(async () => (await fetch(String(pdf))).text()).toMatch(/^%PDF/);
  await expectAccessible(page);

  await page.getByRole("link", { name: "Check another" }).click();
  await page.getByLabel("Or paste its SHA-256").fill(`0x${hash.toUpperCase()}`);
  await page.keyboard.press("Enter");
  await expect(card(page, "Verified")).toBeVisible();
});

test("an owner links a version, names and transfers content, and markup stays text", async ({
  page,
}) => {
  const [owner, heir] = await Promise.all([newPayer(), newPayer()]);
  const [{ cid }, earlier] = await Promise.all([
    pinned(uniqueText(), owner),
    holdfast.upload(uniqueText()),
  ]);
  await injectEvmWallet(page, owner);
  await page.goto(`/content/${earlier.cid}`);
  await connect(page);
  await button(page, "Register to my wallet").click();
  await expect(card(page, "Ownership")).toContainText(/Waiting for confirmations|OwnerYou/);

  await page.goto(`/content/${cid}`);
  await page.getByText("Is this a new version?").click();
  await page.getByLabel("The earlier version").fill(cid);
  await button(page, "Link the versions").click();
  await expect(page.getByRole("alert")).toContainText("Only the wallet that registered");
  await page.getByLabel("The earlier version").fill(earlier.uri);
  await button(page, "Link the versions").click();
  await expect(card(page, "Ownership").getByRole("link")).toHaveAttribute(
    "href",
    `/content/${earlier.cid}`,
  );

  await page.getByText("Name and tags").click();
  for (const name of ["name", "project", "tags"]) await page.locator(`[name=${name}]`).fill(MARKUP);
  await button(page, "Sign and save").click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText(MARKUP);
  await expect(card(page, "Ownership").getByText(MARKUP)).toHaveCount(2);
  await page.goto(`/explore?q=${encodeURIComponent(MARKUP)}`);
  await page.getByRole("link", { name: MARKUP }).first().click();

  await page.getByLabel("Transfer to").fill(heir.account.address);
  await button(page, "Transfer").click();
  await expect(card(page, "Ownership").getByTitle(heir.account.address)).toBeVisible();
  await expect(card(page, "History")).toContainText("transferred");
});
