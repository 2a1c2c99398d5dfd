import { body } from "@holdfast/web";
import { expect } from "@playwright/test";
import { card, expectAccessible, test } from "./support/app";
import { holdfast, stack } from "./support/stack";

test("pages come with a policy that names only the gateway and the chains", async () => {
  const policy = (await fetch(`${stack.api}/certificates/ab`)).headers.get(
    "Content-Security-Policy",
  );
  const origins = new Set(policy?.match(/https?:[^ ;]+/g));
  expect(origins).toEqual(new Set([stack.gateway, stack.evm.rpc, stack.solana.rpc]));
  expect(policy).toMatch(/^default-src 'none'; script-src 'self';/);
  expect(policy).not.toContain("unsafe");
  for (const url of [
    `${stack.api}/assets/gone.js`,
    `${stack.api}/nothing`,
    `${stack.gateway}/status`,
  ]) {
    expect((await fetch(url)).status, url).toBe(404);
  }
});

test("the activity counts the stack's sample pin", async () => {
  for (const [by, length] of [
    ["hour", 24],
    ["day", 30],
  ] as const) {
    const { buckets } = await body(holdfast.api.GET("/v1/activity", { params: { query: { by } } }));
    expect(buckets).toHaveLength(length);
    expect(buckets[0]).toMatchObject({ pins: 0, failures: 0, secondsToPin: null });
    expect(buckets.findLast(({ pins }) => pins > 0)?.secondsToPin).toBeGreaterThan(0);
  }
});

test.describe(() => {
  test.use({ serviceWorkers: "allow" });

  test("offline, the shell loads and shows nothing stale", async ({ page, context }) => {
    await page.goto("/status");
    await expect(card(page, "Chains")).toContainText("anvil");
    await expect(card(page, "Pins")).toContainText("Peak");
    await expectAccessible(page);
    await page.evaluate(() => navigator.serviceWorker.ready.then(() => undefined));

    await context.setOffline(true);
    await expect(page.getByText("You are offline")).toBeVisible();
    await expect(card(page, "Chains")).toBeHidden();
    await page.goto("/explore");
    await expect(page.getByText(/You are offline|cannot be reached/)).toBeVisible();
    await context.setOffline(false);
    await expect(page.getByRole("table")).toBeVisible();
  });
});
