import type { Hash } from "viem";
import { getChainId } from "viem/actions";
import { body, type Config, type Content, createApi, type Quote } from "./api.js";
import type { GatewayOptions } from "./blocks.js";
import { HoldfastError } from "./errors.js";
import { parseLink } from "./link.js";
import { isEvm, sendPayment } from "./pay.js";
import { type Progress, progressOf, stateOf } from "./progress.js";
import type { Step } from "./purchase.js";
import type { SolanaWallet } from "./solana.js";
import { Uploads } from "./uploads.js";
import type { Report, VerifyOptions } from "./verify.js";
import { mined, type Wallet } from "./wallet.js";

export type QuoteRequest = { days: number; cid?: string; bytes?: number; parse?: boolean };
export type PinRequest = QuoteRequest & {
  cid: string;
  wallet: Wallet | SolanaWallet;
  /** A name from `/v1/config`. The default is the one that an EVM wallet is on, or the first Solana. */
  chain?: string;
  /** A symbol or an address. The default is the chain's first. */
  token?: string;
  /** The most base units to pay. */
  maxAmount?: bigint;
  onStep?: (step: Step) => void;
};
export type Paid = { cid: string; chain: string; transaction: string; amount: bigint };
export type WaitOptions = {
  /** Wait for this payment to count, even if the content is pinned already. */
  transaction?: string;
  timeout?: number;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
};

export class Holdfast extends Uploads {
  /** `url` is the API's origin. */
  constructor(url: string) {
    const origin = url.replace(/\/+$/, "");
    super(origin, createApi(origin));
  }

  config(): Promise<Config> {
    return body(this.api.GET("/v1/config"));
  }

  /** Undefined if the service has never seen it. */
  async content(link: string): Promise<Content | undefined> {
    const params = { path: { cid: parseLink(link).cid } };
    return body(this.api.GET("/v1/content/{cid}", { params })).catch((failure) => {
      if (failure instanceof HoldfastError && failure.status === 404) return undefined;
      throw failure;
    });
  }

  async quote({ days, cid, bytes, parse = false }: QuoteRequest): Promise<Quote> {
    const query = {
      days,
      parse,
      ...(cid !== undefined && { cid: parseLink(cid).cid }),
      ...(bytes !== undefined && { bytes: String(bytes) }),
    };
    return body(this.api.GET("/v1/quote", { params: { query } }));
  }

  /** Returns once the payment is mined on an EVM chain, or sent on Solana. */
  async pin(request: PinRequest): Promise<Paid> {
    const { wallet, parse = false, onStep } = request;
    const { cid } = parseLink(request.cid);
    const [config, quote] = await Promise.all([this.config(), this.quote(request)]);
    if (quote.warning?.reason === "CAPACITY_FULL") {
      throw new HoldfastError(quote.warning.reason, quote.warning.details);
    }
    const chain = await chainFor(request, config);
    const prices = quote.amounts.filter((price) => price.chain === chain.name);
    const wanted = request.token?.toLowerCase();
    const price = prices.find(
      ({ token, symbol }) => !wanted || [token, symbol].some((it) => it.toLowerCase() === wanted),
    );
    if (!price) {
      const symbols = prices.map(({ symbol }) => symbol).join(", ");
      throw new HoldfastError("UNKNOWN_TOKEN", `On ${chain.name} the service takes: ${symbols}.`);
    }
    const amount = BigInt(price.amount);
    if (amount > (request.maxAmount ?? amount)) {
      throw new HoldfastError("TOO_EXPENSIVE", `This costs ${price.display}, over maxAmount.`);
    }
    const purchase = { chain, price, byteSeconds: quote.byteSeconds, purpose: { cid, parse } };
    const sent = await sendPayment(wallet, { ...purchase, onStep });
    const transaction = isEvm(wallet) ? (await mined(wallet, sent as Hash)).transactionHash : sent;
    return { cid, chain: chain.name, transaction, amount };
  }

  /** Rides out an outage of the service, and throws its reason if the pin fails. */
  async waitUntilPinned(link: string, options: WaitOptions = {}): Promise<Content> {
    const { transaction, timeout = 600_000, signal, onProgress } = options;
    const deadline = Date.now() + timeout;
    for (;;) {
      signal?.throwIfAborted();
      const content = await this.content(link).catch((failure) => {
        if (!(failure instanceof HoldfastError && failure.transient)) throw failure;
        return undefined;
      });
      const payment = content?.payments.find((it) => it.transaction === transaction);
      const progress = content && !transaction ? stateOf(content) : progressOf(content, payment);
      onProgress?.(progress);
      if (progress.failure) {
        throw new HoldfastError(progress.failure.reason, progress.failure.message);
      }
      if (content && progress.stage === "pinned") return content;
      if (Date.now() >= deadline) {
        const advice = "A payment that was sent still counts, so wait again before paying again.";
        throw new HoldfastError("TIMEOUT", `Not pinned after ${timeout} ms. ${advice}`);
      }
      await new Promise((resume) => setTimeout(resume, 500));
    }
  }

  /** Checks a fresh receipt, its signer and a sample of the blocks. */
  async verify(link: string, options: VerifyOptions = {}): Promise<Report> {
    const { verify } = await import("./verify.js");
    return verify(this.api, await this.config(), parseLink(link).cid, options);
  }

  /** A file's bytes, each block from the first gateway that delivers it with the right hash. */
  async get(link: string, options: GatewayOptions = {}): Promise<Blob> {
    const parts = [];
    for await (const part of this.stream(link, options)) {
      parts.push(new Blob([part as Uint8Array<ArrayBuffer>]));
    }
    return new Blob(parts);
  }

  /** `get`, piece by piece. */
  async *stream(link: string, options: GatewayOptions = {}): AsyncGenerator<Uint8Array> {
    const gateways = options.gateways ?? [(await this.config()).gateway];
    const { read } = await import("./read.js");
    yield* read(parseLink(link), gateways, options);
  }
}

async function chainFor({ wallet, chain: name }: PinRequest, { chains }: Config) {
  const family = chains.filter(({ type }) => (type === "evm") === isEvm(wallet));
  const id = isEvm(wallet) ? await getChainId(wallet) : undefined;
  const chain = family.find((it) => (name ? it.name === name : !id || it.chainId === id));
  if (chain) return chain;
  const names = family.map((it) => (id ? `${it.name} (${it.chainId})` : it.name)).join(", ");
  const advice = `From this kind of wallet, the service takes payments on: ${names || "no chain"}.`;
  throw new HoldfastError("WRONG_NETWORK", advice);
}
