import type { Price, Purchase, Quote, Step } from "@holdfast/web";
import { useIsMutating, useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { tokens } from "../ui/format";
import { Failure, Notice } from "../ui/notices";
import { Button, Select } from "../ui/parts";
import { Faucet } from "./Faucet";
import { Connected } from "./WalletDialog";
import { pay } from "./wallets";

const PROMPTS: Record<Step, string> = {
  network: "Let your wallet switch network.",
  permit: "Sign the permit in your wallet. It is free, and allows exactly this amount.",
  reset: "This token needs its old allowance set to zero first. Confirm that in your wallet.",
  approve: "Approve exactly this amount in your wallet. The payment itself comes next.",
  pay: "Confirm the payment in your wallet.",
};

export const keyOf = (price: Price) => `${price.chain} ${price.token}`;

export const chosenPrice = ({ amounts }: Quote, key: string) =>
  amounts.find((price) => keyOf(price) === key) ?? amounts[0];

export function TokenChoice(props: {
  quote: Quote;
  price: Price;
  onChange: (key: string) => void;
}) {
  const options = props.quote.amounts.map(
    (price) => [keyOf(price), `${price.symbol} on ${price.chain}`] as const,
  );
  return (
    <Select
      label="Pay with"
      value={keyOf(props.price)}
      options={options}
      onChange={props.onChange}
    />
  );
}

export function QuoteWarning({ quote: { warning } }: { quote: Quote }) {
  if (!warning) return null;
  return (
    <Notice tone={warning.reason === "CAPACITY_FULL" ? "bad" : "busy"}>{warning.details}</Notice>
  );
}

type Props = {
  purchase: Purchase;
  verb: string;
  disabled?: boolean;
  /** Runs before the wallet is asked, and returns what to do with the transaction once it is sent. */
  prepare: () => Promise<(transaction: string) => void>;
};

export function PayButton({ purchase, verb, disabled = false, prepare }: Props) {
  const [step, onStep] = useState<Step>();
  // Also one begun before the choice changed, which the wallet may still be showing.
  const busy = useIsMutating({ mutationKey: ["pay"] }) > 0;
  const paying = useMutation({
    mutationKey: ["pay"],
    async mutationFn() {
      onStep(undefined);
      const sent = await prepare();
      sent(await pay({ ...purchase, onStep }));
    },
  });
  const { chain, price } = purchase;
  return (
    <>
      <Connected family={chain.type}>
        <Button primary disabled={busy || disabled} onClick={() => paying.mutate()}>
          {verb} {tokens(price.amount, price)}
        </Button>
      </Connected>
      {busy && <Notice tone="busy">{step ? PROMPTS[step] : "Checking your wallet…"}</Notice>}
      <Failure error={paying.error} />
      <Faucet chain={chain} />
    </>
  );
}
