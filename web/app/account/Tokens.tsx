import { body } from "@holdfast/web";
import { useMutation } from "@tanstack/react-query";
import { api, bearer, useLive } from "../service";
import { moment } from "../ui/format";
import { Failure, Loaded, Notice } from "../ui/notices";
import { Button, Card, Copyable, Field, Form } from "../ui/parts";
import type { Family } from "../wallet/wallets";
import { signIn } from "./sign-in";

export function Tokens({
  family,
  wallet,
  token,
}: {
  family: Family;
  wallet: string;
  token: string;
}) {
  const headers = bearer(token);
  const list = useLive(
    ["tokens", token],
    () => body(api.GET("/v1/auth/tokens", { headers })),
    10_000,
  );
  const creating = useMutation({
    mutationFn: (label: string) =>
      signIn(family, wallet, { label, lifetime: "365d", scopes: ["pins:read", "pins:write"] }),
    onSuccess: () => list.refetch(),
  });
  const revoking = useMutation({
    mutationFn: (id: string) =>
      api.DELETE("/v1/auth/tokens/{id}", { headers, params: { path: { id } } }),
    onSuccess(_, id) {
      if (id === creating.data?.id) creating.reset();
      return list.refetch();
    },
  });
  return (
    <Card title="Access tokens">
      <Form onSubmit={(field) => creating.mutate(field("label"))}>
        <Field label="Label" name="label" placeholder="laptop" required />
        <Button type="submit" disabled={creating.isPending}>
          Create token
        </Button>
      </Form>
      <Failure error={creating.error ?? revoking.error} />
      {creating.data && (
        <>
          <Notice tone="good">
            Copy this now: it is not shown again. Whoever has the token can spend your balance.
          </Notice>
          <Copyable
            what="the command that adds the service"
            text={`ipfs pin remote service add holdfast ${location.origin}/v1 ${creating.data.token}`}
          />
          <Copyable
            what="the command that pins"
            text="ipfs pin remote add --service=holdfast CID"
          />
        </>
      )}
      <Loaded query={list}>
        {({ results }) => (
          <ul className="list">
            {results.map(({ id, label, scopes, expiresAt }) => (
              <li key={id} className="row spread">
                <div>
                  <h3>{label || "No label"}</h3>
                  <p className="muted small">
                    {scopes.join(", ")} · until {moment(expiresAt)}
                  </p>
                </div>
                <Button aria-label={`Revoke ${label}`} onClick={() => revoking.mutate(id)}>
                  Revoke
                </Button>
              </li>
            ))}
          </ul>
        )}
      </Loaded>
    </Card>
  );
}
