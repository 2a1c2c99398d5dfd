export { approve } from "./allowance.js";
export type { Api, Chain, Config, Content, Payment, Price, Quote, Schemas } from "./api.js";
export { body } from "./api.js";
export type { GatewayOptions } from "./blocks.js";
export type { Paid, PinRequest, QuoteRequest, WaitOptions } from "./client.js";
export { Holdfast } from "./client.js";
export { HoldfastError } from "./errors.js";
// `npm run build` in contracts/ writes these from the compiled ABI.
export * from "./generated/abi.js";
export { type Link, parseLink } from "./link.js";
export { sendPayment } from "./pay.js";
export { type Progress, progressOf, type Stage } from "./progress.js";
export type { Purchase, Purpose, Step } from "./purchase.js";
export type { SolanaSigner, SolanaWallet } from "./solana.js";
export type { UploadOptions } from "./tus.js";
export type { BatchItem, Data, Staged, StagedBatch } from "./uploads.js";
export type { Check, Report, VerifyOptions } from "./verify.js";
export type { Call, Wallet } from "./wallet.js";
export { explain, joinChain, mined, noGas, transact } from "./wallet.js";
