import { CID } from "multiformats/cid";
import {
  type Address,
  createPublicClient,
  type Hex,
  http,
  isAddressEqual,
  recoverTypedDataAddress,
  toHex,
} from "viem";
import { type Api, body, type Config, type Schemas } from "./api.js";
import { Blocks, type GatewayOptions } from "./blocks.js";
import { HoldfastError } from "./errors.js";
import { pinRegistryAbi } from "./generated/abi.js";
import { sample } from "./sample.js";

type Receipt = Schemas["SignedReceipt"];
type Verdict = { result: "pass" | "fail" | "unknown"; detail: string };
export type Check = Verdict & { name: "receipt" | "signer" | "period" | "blocks" };
export type Report = { verified: boolean; checks: Check[]; receipt: Receipt };
export type VerifyOptions = GatewayOptions & {
  /** A node and a contract that you trust. The defaults are the service's word. */
  rpc?: string;
  registry?: Address;
  chain?: string;
  draws?: number;
};

const END_OF_TIME = 253_402_300_799;
const fields = (list: string) =>
  list.split(",").map((field) => {
    const [type = "", name = ""] = field.split(" ");
    return { type, name };
  });
// Not the receipt's own, which could leave a field out of what is signed.
const types = {
  Grant: fields("string chain,string id,uint64 time,uint64 duration"),
  Receipt: fields(
    "string cid,string state,uint64 size,uint64 paidUntil,Grant[] grants,uint32 replicas," +
      "uint64 replicasCheckedAt,bytes32 archiveDigest,uint64 archiveCheckedAt,uint64 issuedAt," +
      "string nonce",
  ),
};

const pass = (detail: string): Verdict => ({ result: "pass", detail });
const fail = (detail: string): Verdict => ({ result: "fail", detail });
const unknown = (detail: string): Verdict => ({ result: "unknown", detail });

export async function verify(api: Api, config: Config, cid: string, options: VerifyOptions) {
  const nonce = toHex(crypto.getRandomValues(new Uint8Array(16)));
  const query = { nonce, ...(options.chain && { chain: options.chain }) };
  const receipt = await body(
    api.GET("/v1/content/{cid}/receipt", { params: { path: { cid }, query } }),
  );
  const blocks = new Blocks(options.gateways ?? [config.gateway], options);
  const roots = [cid, ...(await owedMembers(api, cid, receipt.message))];
  const checks: Check[] = [
    { name: "receipt", ...(await checkSignature(receipt, cid, nonce)) },
    { name: "signer", ...(await checkSigner(receipt, config, options)) },
    { name: "period", ...checkPeriod(receipt.message) },
    { name: "blocks", ...(await checkBlocks(roots, blocks, options.draws ?? 32)) },
  ];
  return { verified: checks.every(({ result }) => result === "pass"), checks, receipt };
}

async function checkSignature(receipt: Receipt, cid: string, nonce: string): Promise<Verdict> {
  const { message, domain } = receipt;
  if (message.cid !== cid || message.nonce !== nonce) {
    return fail("The receipt answers another question than the one that was asked.");
  }
  const signer = await recoverTypedDataAddress({
    domain: { ...domain, verifyingContract: domain.verifyingContract as Address },
    types,
    primaryType: "Receipt",
    message,
    signature: receipt.signature as Hex,
  }).catch(() => undefined);
  return signer && isAddressEqual(signer, receipt.address as Address)
    ? pass(`Signed just now, for this request, by ${signer}.`)
    : fail("The signature does not match the receipt.");
}

async function checkSigner(receipt: Receipt, config: Config, options: VerifyOptions) {
  const { chainId, verifyingContract } = receipt.domain;
  const named = (registry?: string) => registry?.toLowerCase() === verifyingContract.toLowerCase();
  const chain = config.chains.find((it) => it.chainId === chainId && named(it.registry));
  if (!named(options.registry ?? chain?.registry)) {
    return fail(`The receipt is for another contract, ${verifyingContract}.`);
  }
  const rpc = options.rpc ?? chain?.rpc;
  if (!rpc) return unknown("The service offers no node on which to look up its operator.");
  const node = createPublicClient({ transport: http(rpc) });
  try {
    if ((await node.getChainId()) !== chainId) return fail("The receipt is for another chain.");
    const operator = await node.readContract({
      address: verifyingContract as Address,
      abi: pinRegistryAbi,
      functionName: "operator",
    });
    return isAddressEqual(operator, receipt.address as Address)
      ? pass("The contract names that key as its operator.")
      : fail(`The contract's operator is ${operator}, who did not sign.`);
  } catch {
    return unknown("The chain cannot be read just now.");
  }
}

function endOf(grants: Receipt["message"]["grants"]): number {
  return grants.reduce((end, grant) => Math.max(end, grant.time) + grant.duration, 0);
}

/** A descriptor that was also paid for without `parse` may outlive its members. */
async function owedMembers(api: Api, cid: string, { grants }: Receipt["message"]) {
  const { members = [], payments } = await body(
    api.GET("/v1/content/{cid}", { params: { path: { cid } } }),
  );
  const parsed = payments.filter((payment) => payment.kind === "parse" && payment.cid === cid);
  const shared = grants.filter(({ chain, id }) =>
    parsed.some((payment) => payment.chain === chain && payment.id === id),
  );
  return endOf(shared) * 1000 > Date.now() ? members.filter((member) => member !== cid) : [];
}

function checkPeriod({ state, grants, paidUntil }: Receipt["message"]): Verdict {
  if (state !== "pinned") return fail(`The receipt says ${state}, not pinned.`);
  if (Math.min(endOf(grants), END_OF_TIME) !== paidUntil) {
    return fail("The payments in the receipt do not add up to its end date.");
  }
  if (paidUntil * 1000 <= Date.now()) return fail("The paid period has ended.");
  return pass("It says pinned, and the payments that it lists add up to its end date.");
}

async function checkBlocks(roots: string[], blocks: Blocks, draws: number): Promise<Verdict> {
  try {
    let count = 0;
    for (const root of roots) count += await sample(CID.parse(root), blocks, Math.max(1, draws));
    return pass(`${count === 1 ? "1 block was" : `${count} blocks were`} fetched and hashed here.`);
  } catch (failure) {
    if (!(failure instanceof HoldfastError)) throw failure;
    return (failure.reason === "UNKNOWN_HASH" ? unknown : fail)(failure.message);
  }
}
