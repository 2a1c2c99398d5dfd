import { expect } from "@playwright/test";
import { erc20Abi } from "viem";
import { button, connect, expectAccessible, MARKUP, test } from "./support/app";
import { injectEvmWallet } from "./support/evm-wallet";
import { anvil, newPayer, stack } from "./support/stack";

test("a wallet deposits with an exact approval, and makes and revokes a token", async ({
  page,
}) => {
  const payer = await newPayer();
  await injectEvmWallet(page, payer);
  await page.goto("/account");
  await connect(page);
  await button(page, "Sign in").click();
  await button(page, "Deposit 30 HFT").click();

  await page.getByLabel("Label").fill(MARKUP);
  await button(page, "Create token").click();
  await expect(page.getByRole("alert")).toContainText("use up to 64 letters");
  await page.getByLabel("Label").fill("laptop");
  await button(page, "Create token").click();
  const line = await page.getByText("ipfs pin remote service add").innerText();
  const [endpoint, token] = line.split(" ").slice(-2);
  const status = async () =>
    (await fetch(`${endpoint}/pins`, { headers: { Authorization: `Bearer ${token}` } })).status;
  expect(await status()).toBe(200);
  await expectAccessible(page);
  await button(page, "Revoke laptop").click();
  await expect.poll(status).toBe(401);

  await expect(page.getByText("Balance30 GiB-days")).toBeVisible();
  const { token: address, registry } = stack.evm;
  const args = [payer.account.address, registry] as const;
  expect(
    await anvil.readContract({ address, abi: erc20Abi, functionName: "allowance", args }),
  ).toBe(0n);
});
