// `npm run build` in contracts/ writes these from the compiled ABI.
export {
  certificateRegistryAbi,
  exampleNftAbi,
  pinRegistryAbi,
  testTokenAbi,
} from "./generated/abi.js";
