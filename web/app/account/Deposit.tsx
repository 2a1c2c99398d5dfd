import type { Price, Quote } from "@holdfast/web";
import { useState } from "react";
import { holdfast, useChain, useLive } from "../service";
import { Loaded, Notice } from "../ui/notices";
import { Button, Card, Field, Transaction } from "../ui/parts";
import { chosenPrice, keyOf, PayButton, QuoteWarning, TokenChoice } from "../wallet/PayButton";

type Sent = { chain: string; id: string };

/** The first token on the wallet's own kind of chain. */
function usualFor(wallet: string, { amounts }: Quote): string {
  const price = amounts.find(({ token }) => token.startsWith("0x") === wallet.startsWith("0x"));
  return price ? keyOf(price) : "";
}

export function Deposit({ wallet }: { wallet: string }) {
  const [gibDays, setGibDays] = useState("30");
  const [token, setToken] = useState("");
  const [sent, setSent] = useState<Sent>();
  const request = { bytes: 2 ** 30, days: Number(gibDays) };
  const quote = useLive(["quote", request], () => holdfast.quote(request), 15_000);
  if (sent) {
    return (
      <Card title="Deposit">
        <Notice tone="good">
          Sent in <Transaction {...sent} />. It joins your balance once the chain has made it final.
        </Notice>
        <Button onClick={() => setSent(undefined)}>Done</Button>
      </Card>
    );
  }
  return (
    <Card title="Deposit">
      <Field
        label="GiB-days"
        type="number"
        min="0"
        step="any"
        value={gibDays}
        onChange={(event) => setGibDays(event.target.value)}
      />
      {request.days > 0 && (
        <Loaded query={quote}>
          {(quote) => {
            const price = chosenPrice(quote, token || usualFor(wallet, quote)) as Price;
            return (
              <>
                <TokenChoice quote={quote} price={price} onChange={setToken} />
                <QuoteWarning quote={quote} />
                <Pay {...{ wallet, quote, price }} onSent={setSent} />
              </>
            );
          }}
        </Loaded>
      )}
      <p className="muted small">One GiB-day keeps 1 GiB for a day. A deposit is never refunded.</p>
    </Card>
  );
}

function Pay(props: { wallet: string; quote: Quote; price: Price; onSent: (sent: Sent) => void }) {
  const { wallet, quote, price, onSent } = props;
  const chain = useChain(price.chain);
  if (!chain || (chain.type === "solana" && !chain.rpc)) {
    return <Notice tone="quiet">This page cannot deposit on {price.chain}. Choose another.</Notice>;
  }
  if (chain.type === "evm" && !wallet.startsWith("0x")) {
    return <Notice tone="quiet">A Solana wallet’s balance is paid on Solana.</Notice>;
  }
  return (
    <PayButton
      verb="Deposit"
      purchase={{ chain, price, byteSeconds: quote.byteSeconds, purpose: { deposit: wallet } }}
      prepare={async () => (id) => onSent({ chain: chain.name, id })}
    />
  );
}
