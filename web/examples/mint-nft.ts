// Mints an NFT whose metadata and image are both kept by one payment, on the development stack:
//   npm run example -- [PATH/TO/stack.json]
import { readFileSync } from "node:fs";
import { approve, exampleNftAbi, Holdfast, mined, transact } from "@holdfast/web";
import { type Address, createWalletClient, type Hex, http } from "viem";
import { privateKeyToAccount } from "viem/accounts";

const read = (path: string | URL) => readFileSync(path, "utf8");
const inCheckout = (path: string) => new URL(`../../${path}`, import.meta.url);
const stack = JSON.parse(read(process.argv[2] ?? inCheckout(".holdfast/dev/stack.json")));

const holdfast = new Holdfast(stack.api);
const account = privateKeyToAccount(stack.evm.fundedKey);
const wallet = createWalletClient({ account, transport: http(stack.evm.rpc) });

const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 2"><circle cx="1" cy="1" r="1"/></svg>`;
const metadata = await holdfast.uploadMetadata({
  name: "A dot",
  description: `Minted at ${new Date().toISOString()}`,
  image: new File([svg], "dot.svg"),
});

// The contract pays in the chain's default token, which comes first.
const chain = (await holdfast.config()).chains.find((it) => it.chainId === stack.evm.chainId);
const { amounts } = await holdfast.quote({ ...metadata, days: 365 });
const price = amounts.find((it) => it.chain === chain?.name);
if (!chain || !price) throw new Error("The service takes no payments on this chain.");

const deployment = await wallet.deployContract({
  abi: exampleNftAbi,
  bytecode: read(inCheckout("contracts/out/export/ExampleNft.bin")).replace(/^(0x)?/, "0x") as Hex,
  args: [chain.registry as Address],
  chain: null,
});
const nft = (await mined(wallet, deployment)).contractAddress as Address;

const amount = BigInt(price.amount);
await approve(wallet, chain, { token: price.token as Address, spender: nft, amount });
const transaction = await transact(wallet, chain, {
  address: nft,
  abi: exampleNftAbi,
  functionName: "mint",
  args: [metadata.cid, amount],
});

const { paidUntil } = await holdfast.waitUntilPinned(metadata.cid, { transaction });
const { image } = JSON.parse(await (await holdfast.get(metadata.uri)).text());
console.log(JSON.stringify({ nft, tokenUri: metadata.uri, image, paid: price.display, paidUntil }));
