// Exports each contract's ABI and bytecode as plain files, and its ABI as a TypeScript constant.
import { compiledContracts, NOTICE, writeIfChanged } from "./artifacts.mjs";

const constants = [];
for (const { name, abi, bytecode } of compiledContracts()) {
  const json = JSON.stringify(abi, null, 2);
  writeIfChanged(`out/export/${name}.abi`, `${json}\n`);
  writeIfChanged(`out/export/${name}.bin`, bytecode);
  const lowered = name.replace(/^[A-Z]+\d*/, (start) => start.toLowerCase());
  constants.push(`export const ${lowered}Abi = ${json} as const;\n`);
}
writeIfChanged("../web/src/generated/abi.ts", [NOTICE, ...constants].join("\n"));
