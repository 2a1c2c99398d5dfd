import { randomBytes } from "node:crypto";
import { expect } from "@playwright/test";
import { CID } from "multiformats/cid";
import { sha256 } from "multiformats/hashes/sha2";
import { parseEther } from "viem";
import { button, card, connect, test } from "./support/app";
import { injectEvmWallet } from "./support/evm-wallet";
import { anvil, holdfast, newPayer, stack, tokensOf } from "./support/stack";

test("a payment that is not accepted in time is taken back", async ({ page }) => {
  const wallet = await newPayer();
  const cid = CID.createV1(0x55, await sha256.digest(randomBytes(8))).toString();
  const user = await injectEvmWallet(page, wallet);
  await page.goto(`/content/${cid}`);
  await connect(page);

  // With no coin for gas the operator cannot settle, however long the test takes.
  const chain = (await holdfast.config()).chains.find((it) => it.chainId === stack.evm.chainId);
  const address = chain?.operator as `0x${string}`;
  const balance = await anvil.getBalance({ address });
  await anvil.setBalance({ address, value: 0n });
  try {
    await holdfast.pin({ wallet, cid, bytes: 8, days: 30 });
    await expect(card(page, "Payments")).toContainText("it can be taken back from");
    await anvil.increaseTime({ seconds: Number(chain?.acceptanceWindow) + 1 });
    await anvil.mine({ blocks: 1 });

    await button(page, "Refund").click();
    await expect(card(page, "Payments").getByText("refunded", { exact: true })).toBeVisible();
    expect(user.asked).toEqual(["eth_sendTransaction"]);
    expect(await tokensOf(wallet)).toBe(parseEther("1000"));
  } finally {
    await anvil.setBalance({ address, value: balance });
  }
});
