import { expect } from "@playwright/test";
import { generateKeyPairSigner } from "@solana/kit";
import { button, card, connect, linkOnceItIsPinned, payButton, test } from "./support/app";
import { fundedSolanaKey, injectSolanaWallet } from "./support/solana-wallet";
import { holdfast, uniqueText } from "./support/stack";

test("a new Solana wallet takes test funds, pays for a dropped file and deposits", async ({
  page,
}) => {
  const text = uniqueText();
  await injectSolanaWallet(page, await generateKeyPairSigner());
  await page.goto("/");
  const dataTransfer = await page.evaluateHandle((text) => {
    const dragged = new DataTransfer();
    dragged.items.add(new File([text], "dropped.txt"));
    return dragged;
  }, text);
  await card(page, "Drop files or a folder").dispatchEvent("drop", { dataTransfer });
  await page.getByLabel("Pay with").selectOption("SOL on solana");
  await connect(page, "Solana wallet");
  await payButton(page).click();
  await expect(page.getByRole("alert")).toContainText("your wallet has 0. Add SOL");
  await button(page, "Get test funds").click();
  await expect(page.getByText("Test funds are in your wallet.")).toBeVisible();
  await payButton(page).click();
  expect(await (await fetch(await linkOnceItIsPinned(page))).text()).toBe(text);

  await page.goto("/account");
  await button(page, "Sign in").click();
  await button(page, "Deposit 0.3 SOL").click();
  await expect(page.getByText(/(Arriving|Balance)30 GiB-days/)).toBeVisible();
});

test("the Solana Pay code gives way to the stepper when a token payment arrives", async ({
  page,
}) => {
  const { cid } = await holdfast.upload(uniqueText());
  const { amounts } = await holdfast.quote({ cid, days: 365 });
  const price = amounts.find((it) => it.paymentUrl?.includes("spl-token"));
  if (!price) throw new Error("The stack lists no Solana token.");

  await page.goto(`/content/${cid}`);
  await page.getByLabel("Pay with").selectOption(`${price.symbol} on solana`);
  await button(page, "Pay from a phone with Solana Pay").click();
  await expect(page.getByAltText("Solana Pay code")).toBeVisible();
  const link = page.getByRole("link", { name: "open it in one here" });
  await expect(link).toHaveAttribute("href", String(price.paymentUrl));

  await holdfast.pin({ cid, days: 365, token: price.symbol, wallet: await fundedSolanaKey() });
  await expect(page.getByText(/^Pinned until/)).toBeVisible();
});
