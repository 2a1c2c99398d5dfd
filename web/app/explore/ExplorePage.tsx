import { parseLink } from "@holdfast/web";
import { useState } from "react";
import { useSearchParams } from "wouter";
import { useConfig } from "../service";
import { short } from "../ui/format";
import { Empty } from "../ui/notices";
import { Button, Field, Form, Heading, Select } from "../ui/parts";
import { ConnectButton } from "../wallet/WalletDialog";
import { useAddresses } from "../wallet/wallets";
import { Results } from "./Results";

const STATES = ["pinned", "fetching", "confirming", "staged", "failed", "expired", "blocked"];
const named = (names: string[]) => names.map((name) => [name, name] as const);
const capitalised = (word: string) => word.charAt(0).toUpperCase() + word.slice(1);

function isLink(text: string): boolean {
  try {
    return Boolean(parseLink(text));
  } catch {
    return false;
  }
}

export function ExplorePage() {
  return (
    <div className="stack loose">
      <Heading title="Explore">Everything that is kept here. Anyone can extend any of it.</Heading>
      <Listing />
    </div>
  );
}

export function MyPinsPage() {
  const addresses = Object.values(useAddresses()).filter((address) => address !== undefined);
  const [chosen, choose] = useState("");
  const payer = addresses.find((address) => address === chosen) ?? addresses[0];
  return (
    <div className="stack loose">
      <Heading title="My pins">What your wallet has paid for.</Heading>
      {addresses.length > 1 && (
        <Select
          label="Wallet"
          value={String(payer)}
          options={addresses.map((address) => [address, short(address)])}
          onChange={choose}
        />
      )}
      {payer ? (
        <Listing payer={payer} />
      ) : (
        <Empty title="Connect to see your pins">
          <p>Connecting shows this page your address. It cannot move any money.</p>
          <ConnectButton />
        </Empty>
      )}
    </div>
  );
}

/** The filters are in the URL, so a search can be shared. */
function Listing({ payer }: { payer?: string }) {
  const [search, setSearch] = useSearchParams();
  const chains = useConfig().chains.map(({ name }) => name);
  const value = (name: string) => search.get(name) ?? "";
  const set = (name: string) => (to: string) => {
    const next = new URLSearchParams(search);
    if (to) next.set(name, to);
    else next.delete(name);
    setSearch(next, { replace: true });
  };
  // Anyone can stage an upload for nothing, so Explore shows those only when asked.
  const state = value("state") || (payer || isLink(value("q")) ? "any" : "pinned");
  const filter = {
    text: value("q"),
    state: state === "any" ? "" : state,
    chain: value("chain"),
    days: value("days"),
  };
  return (
    <>
      <div className="filters">
        <Form onSubmit={(field) => set("q")(field("q"))}>
          <Field
            label="Search"
            name="q"
            type="search"
            placeholder="CID, link, name or #tag"
            defaultValue={filter.text}
          />
          <Button type="submit">Search</Button>
        </Form>
        <Select
          label="State"
          value={state}
          options={[["any", "Any"], ...STATES.map((it) => [it, capitalised(it)] as const)]}
          onChange={set("state")}
        />
        <Select
          label="Chain"
          value={filter.chain}
          options={[["", "Any"], ...named(chains)]}
          onChange={set("chain")}
        />
        <Select
          label="Expiring"
          value={filter.days}
          options={[
            ["", "Any"],
            ["7", "Within 7 days"],
            ["30", "Within 30 days"],
          ]}
          onChange={set("days")}
        />
      </div>
      <Results
        key={`${search} ${payer}`}
        filter={filter}
        narrowed={search.size > 0}
        payer={payer}
      />
    </>
  );
}
