// Usage: node tus-upload.cjs ENDPOINT FILE NAME GATE
// Uploads FILE with tus-js-client. After the first chunk it waits until the file GATE exists.
const { existsSync, readFileSync } = require("node:fs");
const { setTimeout: pause } = require("node:timers/promises");
const { Upload } = require("tus-js-client");

const [endpoint, file, name, gate] = process.argv.slice(2);
let begun = false;
const upload = new Upload(readFileSync(file), {
  endpoint,
  chunkSize: 256 * 1024,
  retryDelays: Array(600).fill(200),
  metadata: { filename: decodeURIComponent(name), "wrap-with-directory": "true" },
  onBeforeRequest: async () => {
    while (begun && !existsSync(gate)) await pause(20);
  },
  onUploadUrlAvailable: () => console.log(`url ${upload.url}`),
  onChunkComplete: (_size, accepted) => {
    begun = true;
    console.log(`accepted ${accepted}`);
  },
  onSuccess: ({ lastResponse }) => console.log(`cid ${lastResponse.getHeader("X-Holdfast-Cid")}`),
  onError: (error) => {
    console.error(error);
    process.exit(1);
  },
});
upload.start();
