import { body, type Schemas } from "@holdfast/web";
import { getConnection } from "wagmi/actions";
import { api } from "../service";
import { wagmi } from "../wallet/evm";
import { type Family, sign } from "../wallet/wallets";

/** Has the wallet sign the service's challenge, and trades that for a token. */
export async function signIn(family: Family, wallet: string, asked: Schemas["ChallengeRequest"]) {
  const { chainId } = getConnection(wagmi);
  const challenge = { ...asked, wallet, ...(family === "evm" && chainId && { chainId }) };
  const message = String((await body(api.POST("/v1/auth/challenge", { body: challenge }))).message);
  const signature = await sign(family, message);
  return body(api.POST("/v1/auth/tokens", { body: { message, signature } }));
}
