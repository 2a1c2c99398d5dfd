import { execFileSync } from "node:child_process";
import { defineConfig } from "@playwright/test";

const browser = process.env.HOLDFAST_CHROMIUM ?? "chromium";
const executablePath = execFileSync("sh", ["-c", 'command -v "$0"', browser]).toString().trim();

export default defineConfig({
  testDir: "test",
  outputDir: "target/test-results",
  globalSetup: "./test/support/start-stack.ts",
  fullyParallel: true,
  workers: 2,
  forbidOnly: true,
  reporter: "list",
  timeout: 120_000,
  expect: { timeout: 40_000 },
  use: {
    actionTimeout: 40_000,
    locale: "en-GB",
    screenshot: "only-on-failure",
    serviceWorkers: "block",
    reducedMotion: "reduce",
    launchOptions: {
      executablePath,
      // In the C locale, Chromium cannot open a file whose name is not ASCII.
      env: { ...process.env, LC_ALL: "C.UTF-8" },
      args: [
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
      ],
    },
  },
  projects: [
    { name: "main", testIgnore: "refund.spec.ts", teardown: "last" },
    // It moves the chain's clock, which cannot be put back.
    { name: "last", testMatch: "refund.spec.ts" },
  ],
});
