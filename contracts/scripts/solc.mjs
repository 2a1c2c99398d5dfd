#!/usr/bin/env node
// Presents npm's solc to forge as if it were the native compiler.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);

if (process.argv.includes("--version")) {
  // forge asks on every run, and loading the compiler just to answer takes most of a second.
  const { version } = require("solc/package.json");
  console.log(`solc, the solidity compiler commandline interface\nVersion: ${version}`);
} else if (process.argv.includes("--standard-json")) {
  process.stdout.write(require("solc").compile(readFileSync(0, "utf8")));
} else {
  console.error("Usage: solc.mjs --version | --standard-json");
  process.exitCode = 2;
}
