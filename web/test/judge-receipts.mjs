// Usage: node judge-receipts.mjs RPC RECEIPTS.json VERDICTS.json
// For the daemon's tests: what viem, and the Solidity library on that chain, make of each receipt.
import { readFileSync, writeFileSync } from "node:fs";
import { createPublicClient, http, verifyTypedData } from "viem";

const [rpc, receipts, verdicts] = process.argv.slice(2);
const read = (file) => JSON.parse(readFileSync(file, "utf8"));
const { abi, bytecode } = read(
  new URL("../../contracts/out/ReceiptChecker.sol/ReceiptChecker.json", import.meta.url),
);
const client = createPublicClient({ transport: http(rpc) });

async function judge(receipt) {
  return {
    viem: await verifyTypedData(receipt),
    solidity: await client.readContract({
      abi,
      code: bytecode.object,
      functionName: "isValid",
      args: [receipt.message, receipt.domain.verifyingContract, receipt.signature],
    }),
  };
}

writeFileSync(verdicts, JSON.stringify(await Promise.all(read(receipts).map(judge))));
