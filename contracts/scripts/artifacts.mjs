// What the binding generators share: the compiler's output in, generated files out.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";

const PUBLISHED = [
  "PinRegistry",
  "CertificateRegistry",
  "IERC20Metadata",
  "TestToken",
  "ExampleNft",
  "PlainCertificates",
];

export const NOTICE = "// Generated from the compiled contracts. Do not edit.";

/** The name, ABI and creation bytecode of each contract that has bindings. */
export function compiledContracts() {
  return PUBLISHED.map((name) => {
    const file = new URL(`../out/${name}.sol/${name}.json`, import.meta.url);
    if (!existsSync(file)) {
      console.error(
        `${name} is not compiled. Run "npm ci --ignore-scripts && npm run build" in contracts/.`,
      );
      process.exit(1);
    }
    const { abi, bytecode } = JSON.parse(readFileSync(file, "utf8"));
    return { name, abi, bytecode: bytecode.object };
  });
}

/** Leaves an up-to-date file untouched, so that nothing downstream is rebuilt. */
export function writeIfChanged(pathInContracts, text) {
  const file = new URL(`../${pathInContracts}`, import.meta.url);
  if (existsSync(file) && readFileSync(file, "utf8") === text) return;
  mkdirSync(new URL(".", file), { recursive: true });
  writeFileSync(file, text);
}
