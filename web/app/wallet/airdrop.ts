import { address, createSolanaRpc, devnet, lamports } from "@solana/kit";

export async function airdrop(url: string, to: string) {
  await createSolanaRpc(devnet(url)).requestAirdrop(address(to), lamports(10_000_000_000n)).send();
}
