import { body } from "@holdfast/web";
import { useMutation } from "@tanstack/react-query";
import { useEffect, useState } from "react";
import { signIn } from "../account/sign-in";
import { api, bearer, useLive } from "../service";
import { Failure, Loaded, Notice } from "../ui/notices";
import { Button, Field, Form, Select } from "../ui/parts";
import { useAddresses } from "../wallet/wallets";
import { useCertificateConfig } from "./config";

type Props = { hash: string; onAnchored: () => void };

export function Issue({ open, ...props }: Props & { open: boolean }) {
  const chains = useCertificateConfig().data?.chains?.filter(({ issues }) => issues) ?? [];
  const [chosen, choose] = useState<string>();
  const chain = chosen ?? chains[0]?.name;
  const { evm, solana } = useAddresses();
  async function walletToken() {
    const wallet = evm ?? solana;
    if (!wallet) throw new Error("Enter an issuer’s token, or connect an issuer’s wallet.");
    const asked = { scopes: ["issuer" as const], lifetime: "5m" };
    return (await signIn(evm ? "evm" : "solana", wallet, asked)).token;
  }
  const issuing = useMutation({
    mutationFn: async (field: (name: string) => string) =>
      api.POST("/v1/certificates", {
        headers: bearer(field("token") || (await walletToken())),
        body: {
          hash: props.hash,
          type: field("type"),
          chain: String(chain),
          ...(field("expires") && { expiresAt: new Date(field("expires")).toISOString() }),
        },
      }),
  });
  if (issuing.isSuccess) return <Anchoring {...props} />;
  if (!open || !chain) return null;
  return (
    <details className="card">
      <summary>Are you an issuer? Certify this record</summary>
      <Form stacked onSubmit={issuing.mutate}>
        <Field
          label="Issuer token, unless your wallet is an issuer’s"
          name="token"
          type="password"
        />
        <Field label="Type" name="type" defaultValue="AI decision" required />
        <Field label="Expires (optional)" name="expires" type="datetime-local" />
        <Select
          label="Chain"
          value={chain}
          options={chains.map(({ name = "" }) => [name, name])}
          onChange={choose}
        />
        <Button primary type="submit" disabled={issuing.isPending}>
          Issue
        </Button>
        <Failure error={issuing.error} />
      </Form>
    </details>
  );
}

function Anchoring({ hash, onAnchored }: Props) {
  const query = useLive(
    ["issuing", hash],
    () => body(api.GET("/v1/certificates/{hash}/status", { params: { path: { hash } } })),
    1000,
  );
  const anchored = query.data?.state === "anchored";
  useEffect(() => {
    if (anchored) onAnchored();
  }, [anchored, onAnchored]);
  return (
    <Loaded query={query}>
      {({ state, reason }) => (
        <Notice tone={anchored ? "good" : "busy"}>
          {anchored ? "The certificate is issued." : `The certificate is ${state}. ${reason ?? ""}`}
        </Notice>
      )}
    </Loaded>
  );
}
