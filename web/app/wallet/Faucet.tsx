import { type Chain, testTokenAbi } from "@holdfast/web";
import { useMutation } from "@tanstack/react-query";
import { type Address, createTestClient, http, parseEther, publicActions } from "viem";
import { Failure, Notice } from "../ui/notices";
import { Button } from "../ui/parts";
import { execute } from "./evm";
import { useAddresses } from "./wallets";

const ANVIL = 31_337;

function isDevelopment({ type, chainId, rpc = "" }: Chain): boolean {
  return /^http:\/\/(127\.0\.0\.1|localhost):/.test(rpc) && (type !== "evm" || chainId === ANVIL);
}

async function fund(chain: Chain, to: string) {
  if (chain.type === "solana") return (await import("./airdrop")).airdrop(String(chain.rpc), to);
  const anvil = createTestClient({ mode: "anvil", transport: http(chain.rpc) });
  const address = to as Address;
  const balance = await anvil.extend(publicActions).getBalance({ address });
  await anvil.setBalance({ address, value: balance + parseEther("10") });
  const token = chain.tokens.find(({ native }) => !native)?.address as Address | undefined;
  if (token) await execute(chain, { address: token, abi: testTokenAbi, functionName: "faucet" });
}

/** Shown only for the chains of the development stack. */
export function Faucet({ chain }: { chain: Chain }) {
  const address = useAddresses()[chain.type];
  const funding = useMutation({ mutationFn: (to: string) => fund(chain, to) });
  if (!address || !isDevelopment(chain)) return null;
  return (
    <>
      <div className="row spread muted small">
        This is a development chain.
        <Button disabled={funding.isPending} onClick={() => funding.mutate(address)}>
          Get test funds
        </Button>
      </div>
      {funding.isSuccess && <Notice tone="good">Test funds are in your wallet.</Notice>}
      <Failure error={funding.error} />
    </>
  );
}
