import type { Config } from "@holdfast/web";
import { expect } from "@playwright/test";
import {
  amend,
  button,
  card,
  connect,
  expectAccessible,
  MARKUP,
  payButton,
  test,
} from "./support/app";
import { injectEvmWallet } from "./support/evm-wallet";
import { holdfast, newPayer, pinned, stack, uniqueText } from "./support/stack";

test("a second wallet extends a page whose script never runs, and verifies it", async ({
  page,
}) => {
  const html = `<!doctype html><p>${uniqueText()}</p><script>document.body.remove()</script>`;
  const [first, second] = await Promise.all([newPayer(), newPayer()]);
  const { cid, paidUntil, payments } = await pinned(html, first, 3);
  await injectEvmWallet(page, second);
  const warning = { reason: "CAPACITY_LOW", details: "Room is short." };
  await amend(page, "**/v1/quote?*", () => ({ warning }));
  await amend<Config>(page, "**/v1/config", ({ chains }) => ({
    chains: chains.map((chain) => ({ ...chain, explorer: "https://example.org/?cluster=dev" })),
  }));
  await page.goto(`/content/${cid}`);
  await expect(card(page, "Extend")).toContainText(warning.details);
  await expect(card(page, "History").getByRole("link").last()).toHaveAttribute(
    "href",
    `https://example.org/tx/${payments[0]?.transaction}?cluster=dev`,
  );
  await expect(page.frameLocator("iframe").getByText("Kept by Holdfast")).toBeVisible();

  await page.getByRole("spinbutton", { name: "days" }).fill("2");
  await connect(page);
  await payButton(page).click();
  await expect(page.getByText(/^Pinned until/)).toBeVisible();
  const extended = await holdfast.content(cid);
  expect(Date.parse(`${extended?.paidUntil}`) - Date.parse(`${paidUntil}`)).toBe(2 * 86_400_000);
  await expect(page.getByRole("img", { name: /^3 days until .*; 2 days until/ })).toBeVisible();

  await button(page, "Verify").click();
  await expect(card(page, "Proof").getByRole("status")).toContainText(/^Verified/);
  await expectAccessible(page);
  await page.route(`${stack.gateway}/**`, (route) => route.fulfill({ body: "other bytes" }));
  await button(page, "Verify").click();
  await expect(card(page, "Proof")).toContainText("the bytes do not match the hash");

  await page.getByRole("link", { name: "My pins" }).click();
  await page.getByLabel("Expiring").selectOption("Within 7 days");
  await expect(page.getByText("1 result")).toBeVisible();
  await page.getByLabel("State").selectOption("failed");
  await expect(page.getByText("Nothing matches")).toBeVisible();
});

test("Explore pages and searches, on a phone in the dark", async ({ page }) => {
  await page.setViewportSize({ width: 360, height: 740 });
  await page.emulateMedia({ colorScheme: "dark" });
  const { cid } = await holdfast.upload(uniqueText());
  await page.route("**/v1/content?*", (route) =>
    route.continue({ url: route.request().url().replace("limit=20", "limit=1") }),
  );
  await page.goto("/explore");
  await expect(page.getByRole("cell", { name: "pinned" })).toBeVisible();
  await page.getByRole("searchbox").fill(cid.slice(0, 30));
  await page.keyboard.press("Enter");
  await expect(page.getByText("Nothing matches")).toBeVisible();
  await page.getByRole("searchbox").fill(`ipfs://${cid}`);
  await page.keyboard.press("Enter");
  await page.getByRole("cell").getByRole("link").click();
  await expect(page.getByText("The upload is held until")).toBeVisible();

  await page.getByRole("link", { name: "Explore" }).click();
  await page.getByLabel("State").selectOption("any");
  await button(page, "Older").click();
  await expect(page.getByText("Page 2")).toBeVisible();
  await expectAccessible(page);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);

  await page.goto(`/content/${encodeURIComponent(MARKUP)}`);
  await expect(page.getByText("This link names no content")).toBeVisible();
});
