import { writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { startNode } from "./node.js";
import { RELAY_PROGRAM, relayElf } from "./relay.js";

const USAGE = `A Solana JSON-RPC node on 127.0.0.1, for development and tests.

  --dir DIR            where the chain is kept (required)
  --port N             the HTTP port; WebSocket is on the next one; 0 picks a free pair (8899)
  --slot-ms N          the length of a slot on a new chain (400)
  --finality-slots N   how far \`finalized\` trails \`confirmed\` (2)
  --blockhash-slots N  how long a blockhash stays valid (150)
  --write-relay FILE   write the program ${RELAY_PROGRAM} and exit`;

function wholeNumber(name: string, value: string, min: number): number {
  if (/^\d+$/.test(value) && Number(value) >= min) return Number(value);
  throw new Error(`--${name} must be a whole number of at least ${min}`);
}

async function main(): Promise<void> {
  const { values } = parseArgs({
    options: {
      dir: { type: "string" },
      port: { type: "string", default: "8899" },
      "slot-ms": { type: "string", default: "400" },
      "finality-slots": { type: "string", default: "2" },
      "blockhash-slots": { type: "string", default: "150" },
      "write-relay": { type: "string" },
      help: { type: "boolean" },
    },
  });
  if (values.help) return console.log(USAGE);
  if (values["write-relay"]) return writeFileSync(values["write-relay"], relayElf());
  if (!values.dir) throw new Error("--dir is required; see --help");
  const node = await startNode(wholeNumber("port", values.port, 0), {
    directory: values.dir,
    slotMs: wholeNumber("slot-ms", values["slot-ms"], 1),
    finalitySlots: wholeNumber("finality-slots", values["finality-slots"], 1),
    blockhashSlots: wholeNumber("blockhash-slots", values["blockhash-slots"], 1),
  });
  console.log(`listening on ${node.url}`);
}

await main().catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
