#!/usr/bin/env node
// Runs forge and exits with its status. The package's own `forge` command always exits with 0,
// which would let a failed build or test pass.
import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";

const arch = process.arch === "x64" ? "amd64" : process.arch;
const forge = createRequire(import.meta.url).resolve(
  `@foundry-rs/forge-${process.platform}-${arch}/bin/forge`,
);
const { status, error } = spawnSync(forge, process.argv.slice(2), {
  cwd: new URL("..", import.meta.url),
  stdio: "inherit",
});
if (error) throw error;
process.exitCode = status ?? 1;
