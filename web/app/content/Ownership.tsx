import { body, type Chain, certificateRegistryAbi, parseLink, type Schemas } from "@holdfast/web";
import { useMutation } from "@tanstack/react-query";
import { type Address, isAddress } from "viem";
import { Link } from "wouter";
import { signIn } from "../account/sign-in";
import { useCertificateConfig } from "../certificates/config";
import { absent, api, bearer, queries, useChain, useLive } from "../service";
import { date, sameAddress, short } from "../ui/format";
import { Failure, Loaded, Notice } from "../ui/notices";
import { Button, Card, Facts, Field, Form, Short } from "../ui/parts";
import { execute } from "../wallet/evm";
import { Connected } from "../wallet/WalletDialog";
import { useAddresses } from "../wallet/wallets";

type Title = Schemas["Ownership"];
type Registry = { chain: Chain; address: Address };

const write = ({ chain, address }: Registry, functionName: string, ...args: string[]) =>
  execute(chain, { address, abi: certificateRegistryAbi, functionName, args });

export function Ownership({ cid }: { cid: string }) {
  const params = { path: { cid } };
  const query = useLive(
    ["ownership", cid],
    () => body(api.GET("/v1/content/{cid}/ownership", { params })).catch(absent),
    2000,
  );
  const listed = useCertificateConfig().data?.chains?.find(
    ({ name, contract }) => contract && name === (query.data?.chain ?? name),
  );
  const chain = useChain(listed?.name);
  if (!chain) return null;
  const registry = { chain, address: listed?.contract as Address };
  return (
    <Card title="Ownership">
      <Loaded query={query}>
        {(title) =>
          title ? (
            <Owned key={title.owner} cid={cid} title={title} registry={registry} />
          ) : (
            <Unowned cid={cid} registry={registry} />
          )
        }
      </Loaded>
    </Card>
  );
}

function Unowned({ cid, registry }: { cid: string; registry: Registry }) {
  const registering = useMutation({ mutationFn: () => write(registry, "registerContent", cid) });
  const connected = useAddresses().evm;
  if (registering.isSuccess) return <Notice tone="busy">Waiting for confirmations.</Notice>;
  return (
    <>
      <p className="muted small">
        Nobody has registered this. Registering on {registry.chain.name} shows who came first, not
        who made it.
      </p>
      <Connected family="evm" quiet>
        <Button disabled={registering.isPending} onClick={() => registering.mutate()}>
          Register to my wallet
        </Button>
      </Connected>
      <Failure error={registering.error} />
      {connected && <NewVersion cid={cid} registry={registry} />}
    </>
  );
}

function Owned({ cid, title, registry }: { cid: string; title: Title; registry: Registry }) {
  const { owner = "", previous, registeredAt } = title;
  const mine = sameAddress(owner, useAddresses().evm);
  const transferring = useMutation({
    async mutationFn(to: string) {
      if (!isAddress(to)) throw new Error("That is not an Ethereum address. Check it for typos.");
      await write(registry, "transferContent", cid, to);
    },
  });
  return (
    <>
      <Facts
        of={{
          Owner: mine ? "You" : <Short text={owner} />,
          Registered: registeredAt && date(registeredAt),
          Project: title.project,
          Tags: title.tags?.join(", ") || null,
          Follows: previous && <Link href={`/content/${previous}`}>{short(previous)}</Link>,
        }}
      />
      {mine && <Labels cid={cid} title={title} />}
      {mine && !previous && <NewVersion cid={cid} registry={registry} />}
      {mine && (
        <Form onSubmit={(field) => transferring.mutate(field("to"))}>
          <Field label="Transfer to" name="to" placeholder="0x…" required />
          <Button type="submit" disabled={transferring.isPending || transferring.isSuccess}>
            Transfer
          </Button>
        </Form>
      )}
      {transferring.isSuccess && <Notice tone="busy">Waiting for confirmations.</Notice>}
      <Failure error={transferring.error} />
    </>
  );
}

function NewVersion({ cid, registry }: { cid: string; registry: Registry }) {
  const linking = useMutation({
    mutationFn: async (link: string) => write(registry, "linkVersion", cid, parseLink(link).cid),
  });
  if (linking.isSuccess) return <Notice tone="busy">Waiting for confirmations.</Notice>;
  return (
    <details>
      <summary>Is this a new version?</summary>
      <Form stacked onSubmit={(field) => linking.mutate(field("previous"))}>
        <p className="muted small">
          Your wallet must own the earlier version. This one becomes yours too, and the link is for
          good.
        </p>
        <Field label="The earlier version’s CID or link" name="previous" required />
        <Button type="submit" disabled={linking.isPending}>
          Link the versions
        </Button>
        <Failure error={linking.error} />
      </Form>
    </details>
  );
}

function Labels({ cid, title }: { cid: string; title: Title }) {
  const saving = useMutation({
    async mutationFn(field: (name: string) => string) {
      const { token } = await signIn("evm", String(title.owner), { lifetime: "5m" });
      await api.PUT("/v1/content/{cid}/labels", {
        params: { path: { cid } },
        headers: bearer(token),
        body: {
          name: field("name") || null,
          project: field("project") || null,
          tags: field("tags")
            .split(/\s*,\s*/)
            .filter(Boolean),
        },
      });
      await queries.invalidateQueries();
    },
  });
  return (
    <details>
      <summary>Name and tags</summary>
      <Form stacked onSubmit={saving.mutate}>
        <Field label="Name" name="name" maxLength={255} defaultValue={title.name ?? ""} />
        <Field label="Project" name="project" maxLength={100} defaultValue={title.project ?? ""} />
        <Field
          label="Tags, with commas between"
          name="tags"
          defaultValue={title.tags?.join(", ")}
        />
        <Button type="submit" disabled={saving.isPending}>
          Sign and save
        </Button>
        <Failure error={saving.error} />
      </Form>
    </details>
  );
}
