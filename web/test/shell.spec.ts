import { body } from "@holdfast/web";
import { expect } from "@playwright/test";
import { amend, card, expectAccessible, test } from "./support/app";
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

test("a script comes in the best coding that is asked for", async () => {
  const script = (await (await fetch(stack.api)).text()).match(/\/assets\/[\w-]+\.js/)?.[0];
  const get = (codings: string) =>
    fetch(stack.api + script, { headers: { "Accept-Encoding": codings } });
  const plain = await (await get("identity")).text();
  for (const [asked, given] of [
    ["gzip, br", "br"],
    ["br;q=0, gzip;q=0.5", "gzip"],
    ["zstd", null],
  ]) {
    const reply = await get(String(asked));
    expect(reply.headers.get("Content-Encoding")).toBe(given);
    expect((await reply.text()) === plain).toBe(true);
  }
});

test("Status tells of a full store and of maintenance", async ({ page }) => {
  await amend(page, "**/v1/status", () => ({
    capacity: { level: "full" },
    maintenanceUntil: "2040-06-15T12:00:00Z",
  }));
  await page.goto("/status");
  await expect(page.getByText("Storage is full")).toBeVisible();
  await expect(page.getByText(/Maintenance until 1\d Jun 2040/)).toBeVisible();
  await expect(page.getByText("Everything is working")).toBeHidden();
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
