import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { useConnectors } from "wagmi";
import { connect, disconnect } from "wagmi/actions";
import { short } from "../ui/format";
import { Failure } from "../ui/notices";
import { Button, Outside, Short } from "../ui/parts";
import { wagmi } from "./evm";
import { connectSolana, disconnectSolana, useSolana } from "./solana";
import { type Family, useAddresses } from "./wallets";

type Offer = { name: string; icon?: string | undefined; connect: () => Promise<unknown> };

const dialog = () => document.getElementById("wallets") as HTMLDialogElement;
const open = () => dialog().showModal();

export function WalletButton() {
  const { evm, solana } = useAddresses();
  const address = evm ?? solana;
  return <Button onClick={open}>{address ? short(address) : "Connect"}</Button>;
}

export function ConnectButton({ quiet = false }: { quiet?: boolean | undefined }) {
  return (
    <Button primary={!quiet} onClick={open}>
      Connect wallet
    </Button>
  );
}

/** Its children once a wallet of the family is connected, and until then a button to connect. */
export function Connected(props: { family: Family; quiet?: boolean; children: ReactNode }) {
  return useAddresses()[props.family] ? props.children : <ConnectButton quiet={props.quiet} />;
}

export function WalletDialog() {
  const addresses = useAddresses();
  const connectors = useConnectors();
  const announced = connectors.filter(({ id }) => id !== "injected");
  const isMetaMask = ({ id }: { id: string }) => Number(id.startsWith("io.metamask"));
  // An older wallet does not announce itself, and only sets window.ethereum.
  const evm = (announced.length === 0 && "ethereum" in window ? connectors : announced)
    .toSorted((a, b) => isMetaMask(b) - isMetaMask(a))
    .map((connector) => ({
      name: connector.id === "injected" ? "Browser wallet" : connector.name,
      icon: connector.icon,
      connect: () => connect(wagmi, { connector }),
    }));
  const solana = useSolana().wallets.map((wallet) => ({
    name: wallet.name,
    icon: wallet.icon,
    connect: () => connectSolana(wallet),
  }));

  return (
    <dialog id="wallets" aria-labelledby="wallets-title">
      <div className="stack">
        <div className="row spread">
          <h2 id="wallets-title">Your wallet</h2>
          <Button onClick={() => dialog().close()}>Close</Button>
        </div>
        <Choice
          title="Ethereum"
          address={addresses.evm}
          offers={evm}
          leave={() => disconnect(wagmi)}
        >
          No wallet found. <Outside href="https://metamask.io">Install MetaMask</Outside>, or open
          this page in your wallet’s own browser.
        </Choice>
        <Choice title="Solana" address={addresses.solana} offers={solana} leave={disconnectSolana}>
          No wallet found. You can still pay from a phone, with the Solana Pay code.
        </Choice>
      </div>
    </dialog>
  );
}

function Choice(props: {
  title: string;
  address: string | undefined;
  offers: Offer[];
  leave: () => void;
  children: ReactNode;
}) {
  const { title, address, offers } = props;
  const joining = useMutation({
    mutationFn: (offer: Offer) => offer.connect(),
    onSuccess: () => dialog().close(),
  });
  return (
    <section className="stack tight" aria-label={title}>
      <h3>{title}</h3>
      {address ? (
        <div className="row spread">
          <Short text={address} />
          <Button onClick={props.leave}>Disconnect</Button>
        </div>
      ) : (
        offers.map((offer) => (
          <Button
            key={offer.name}
            disabled={joining.isPending}
            onClick={() => joining.mutate(offer)}
          >
            {offer.icon && <img src={offer.icon} alt="" width="22" height="22" />}
            {offer.name}
          </Button>
        ))
      )}
      {!address && offers.length === 0 && <p className="muted">{props.children}</p>}
      <Failure error={joining.error} />
    </section>
  );
}
