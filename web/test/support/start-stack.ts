import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, rmSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));

/** One fresh stack for the whole suite, unless HOLDFAST_STACK names a running one's stack.json. */
export default async function startStack() {
  if (process.env.HOLDFAST_STACK) return undefined;
  const directory = here("../../target/stack");
  const manifest = `${directory}/stack.json`;
  rmSync(directory, { recursive: true, force: true });
  const dev = spawn(here("../../../holdfast"), ["dev", "--dir", directory], {
    stdio: ["ignore", "ignore", "inherit"],
  });
  const exited = once(dev, "exit");
  process.on("exit", () => dev.kill());
  while (!existsSync(manifest)) {
    if (dev.exitCode !== null || dev.signalCode) throw new Error("holdfast dev did not start.");
    await setTimeout(200);
  }
  process.env.HOLDFAST_STACK = manifest;
  return async () => {
    dev.kill();
    await exited;
  };
}
