import { defineConfig } from "@playwright/test";

/** The tests that need neither a stack nor a browser. The full run has them too. */
export default defineConfig({
  testDir: "test",
  testMatch: "link.spec.ts",
  outputDir: "target/test-results",
  forbidOnly: true,
  reporter: "list",
});
