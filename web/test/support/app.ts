import AxeBuilder from "@axe-core/playwright";
import { test as base, expect, type Locator, type Page } from "@playwright/test";
import { stack, uniqueText } from "./stack";

export const MARKUP = `<img src=x onerror="alert(1)"><b id=injected>`;

/**
 * The pages are live, so a button can move between a press and its release. Playwright checks only
 * the press, and takes a press that a frame swallowed for a hit: either way the click is lost.
 */
function holdClicks() {
  addEventListener("pointerdown", ({ target, pointerId }) => {
    (target as Element).setPointerCapture(pointerId);
  });
  const sheet = new CSSStyleSheet();
  sheet.replaceSync("iframe { pointer-events: none }");
  document.adoptedStyleSheets = [sheet];
}

/** Every test also fails on an uncaught error, an alert, a policy violation or a foreign request. */
export const test = base.extend({
  baseURL: stack.api,
  async page({ page }, use) {
    const allowed = [stack.api, stack.gateway, stack.evm.rpc, stack.solana.rpc, "data:"];
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("dialog", (dialog) => faults.push(`dialog: ${dialog.message()}`));
    page.on("console", (line) => {
      if (line.text().includes("Content Security Policy")) faults.push(line.text());
    });
    page.on("request", (request) => {
      if (!allowed.some((origin) => request.url().startsWith(origin))) faults.push(request.url());
    });
    await page.addInitScript(holdClicks);
    await use(page);
    await page.unrouteAll({ behavior: "ignoreErrors" });
    expect(faults).toEqual([]);
    await expect(page.locator("#injected")).toHaveCount(0);
  },
});

export const button = (page: Page, name: string | RegExp) =>
  page.getByRole("button", { name, exact: true });

export const card = (page: Page, name: string) => page.getByRole("region", { name, exact: true });

export async function connect(page: Page, wallet = "MetaMask") {
  await button(page, "Connect wallet").first().click();
  await button(page, wallet).click();
  await expect(page.getByRole("dialog")).toBeHidden();
}

export async function choose(page: Page, content: string | Buffer = uniqueText(), name = "a.txt") {
  const file = { name, mimeType: "text/plain", buffer: Buffer.from(content) };
  await page.locator("input[type=file]").first().setInputFiles(file);
}

/** Changes the service's real JSON replies, from now on. */
export async function amend<T>(page: Page, url: string, change: (reply: T) => object) {
  await page.route(url, async (route) => {
    const reply = await fetch(route.request().url());
    const json = await reply.json();
    await route.fulfill({
      status: reply.status,
      json: reply.ok ? { ...json, ...change(json) } : json,
    });
  });
}

/** Drags paths from outside the browser, as a file manager does. */
export async function drag(page: Page, files: string[], onto: Locator) {
  await onto.hover();
  const { x = 0, y = 0 } = (await onto.boundingBox()) ?? {};
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files, dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"] as const) {
    await session.send("Input.dispatchDragEvent", { type, x: x + 40, y: y + 40, data });
  }
}

export const payButton = (page: Page) => button(page, /^Pay [\d.]+ /);

/** Waits for the pin, and returns the link that the page gives. */
export async function linkOnceItIsPinned(page: Page): Promise<string> {
  await expect(page.getByText(/^Pinned until/)).toBeVisible();
  return String(await page.getByRole("link", { name: "Open" }).getAttribute("href"));
}

export async function expectAccessible(page: Page) {
  // A previewed page is a stranger's, and runs no script.
  const axe = new AxeBuilder({ page }).setLegacyMode().options({ iframes: false, preload: false });
  const { violations } = await axe.analyze();
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  expect(serious.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html)}`)).toEqual([]);
}
