import { body, HoldfastError } from "@holdfast/web";
import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { api, bearer, useLive } from "../service";
import { useStored } from "../stored";
import { date, GIB_DAY, number, short, size } from "../ui/format";
import { Empty, Failure, Loaded } from "../ui/notices";
import { Button, Facts, Heading, Select } from "../ui/parts";
import { ConnectButton } from "../wallet/WalletDialog";
import { type Family, useAddresses } from "../wallet/wallets";
import { Deposit } from "./Deposit";
import { signIn } from "./sign-in";
import { Tokens } from "./Tokens";

const credit = (byteSeconds: string) =>
  `${number(Number(byteSeconds) / Number(GIB_DAY), 2)} GiB-days`;

export function AccountPage() {
  const addresses = useAddresses();
  const [chosen, choose] = useState<Family>("evm");
  const family = addresses.evm && addresses.solana ? chosen : addresses.evm ? "evm" : "solana";
  const wallet = addresses[family];
  return (
    <div className="stack loose">
      <Heading title="Account">
        A prepaid balance lets scripts and your own IPFS node pin without a wallet.
      </Heading>
      {addresses.evm && addresses.solana && (
        <Select
          label="Wallet"
          value={family}
          options={Object.entries(addresses).map(([family, address = ""]) => [
            family,
            short(address),
          ])}
          onChange={(family) => choose(family as Family)}
        />
      )}
      {wallet ? (
        <Session key={wallet} family={family} wallet={wallet} />
      ) : (
        <Empty title="Your wallet is your account">
          <p>There is nothing to sign up for.</p>
          <ConnectButton />
        </Empty>
      )}
    </div>
  );
}

function Session({ family, wallet }: { family: Family; wallet: string }) {
  const [token, setToken] = useStored<string>(`holdfast.session.${wallet}`, "sessionStorage");
  const signingIn = useMutation({
    // This token cannot spend the balance.
    mutationFn: () =>
      signIn(family, wallet, { scopes: ["account:read", "tokens"], lifetime: "1h", label: "web" }),
    onSuccess: (issued) => setToken(issued.token),
  });
  if (token) return <SignedIn {...{ family, wallet, token }} onEnd={() => setToken(undefined)} />;
  return (
    <Empty title="Show that this wallet is yours">
      <p>Your wallet signs a message. It is free, and moves no money.</p>
      <Button primary disabled={signingIn.isPending} onClick={() => signingIn.mutate()}>
        Sign in
      </Button>
      <Failure error={signingIn.error} />
    </Empty>
  );
}

function SignedIn(props: { family: Family; wallet: string; token: string; onEnd: () => void }) {
  const account = useLive(
    ["account", props.token],
    () =>
      body(api.GET("/v1/account", { headers: bearer(props.token) })).catch((failure) => {
        if (failure instanceof HoldfastError && failure.status === 401) props.onEnd();
        throw failure;
      }),
    2000,
  );
  return (
    <>
      <Loaded query={account}>
        {({ balance, arriving, usage, runsOutAt }) => (
          <Facts
            tiles
            of={{
              Balance: credit(balance),
              Arriving: arriving !== "0" && credit(arriving),
              Pins: number(usage.pins ?? 0),
              Stored: size(usage.bytes ?? 0),
              "Runs out": runsOutAt ? date(runsOutAt) : "Not in use",
            }}
          />
        )}
      </Loaded>
      <div className="columns">
        <Tokens {...props} />
        <Deposit wallet={props.wallet} />
      </div>
    </>
  );
}
