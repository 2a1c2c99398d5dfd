import { type Content, HoldfastError, type Price, type Quote } from "@holdfast/web";
import { useMutation } from "@tanstack/react-query";
import { useId, useState } from "react";
import { holdfast, useChain, useLive } from "../service";
import { moment, size, span, tokens } from "../ui/format";
import { Failure, Loaded, Notice } from "../ui/notices";
import { Button, Facts, Field, Form } from "../ui/parts";
import { chosenPrice, keyOf, PayButton, QuoteWarning, TokenChoice } from "../wallet/PayButton";
import { useAddresses } from "../wallet/wallets";
import { type Order, paymentsSoFar, type Subject } from "./order";

const PERIODS = { "30": "1 month", "365": "1 year", "1825": "5 years", "3650": "10 years" };
const END_OF_TIME = Date.parse("9999-12-31T23:59:59Z");

type Props = {
  subject: Subject;
  content: Content | null | undefined;
  onOrder: (order: Order & { paymentUrl?: string }) => void;
};

/** Time, token and price, all before a wallet is needed. */
export function Checkout(props: Props) {
  const { cid } = props.subject;
  const group = useId();
  const [days, setDays] = useState("365");
  const [bytes, setBytes] = useState<number>();
  const [token, setToken] = useState("");
  const [parse, setParse] = useState(Boolean(props.content?.members?.length));
  const request = { cid, days: Number(days), parse, ...(bytes !== undefined && { bytes }) };
  // Kept apart from the query, which forgets its error for as long as it asks again.
  const [unsized, setUnsized] = useState<HoldfastError>();
  const ask = () =>
    holdfast.quote(request).catch((failure) => {
      if (failure instanceof HoldfastError && failure.reason === "SIZE_UNKNOWN")
        setUnsized(failure);
      throw failure;
    });
  const quote = useLive(["quote", request], ask, 15_000);
  const measuring = quote.isPending && bytes === undefined && props.content?.size == null;

  return (
    <>
      <fieldset className="periods">
        <legend>Keep it for</legend>
        {Object.entries(PERIODS).map(([value, name]) => (
          <label key={value} className="chip">
            <input
              type="radio"
              name={group}
              checked={days === value}
              onChange={() => setDays(value)}
            />
            {name}
          </label>
        ))}
        <label className="days">
          <input
            type="number"
            min="0"
            step="any"
            value={days}
            onChange={(it) => setDays(it.target.value)}
          />
          days
        </label>
      </fieldset>
      <details open={parse}>
        <summary>Is this NFT metadata?</summary>
        <label className="row small">
          <input type="checkbox" checked={parse} onChange={(it) => setParse(it.target.checked)} />
          Also keep the files that this JSON links to
        </label>
      </details>
      {!(request.days > 0) ? (
        <Notice tone="quiet">Enter a number of days above zero.</Notice>
      ) : measuring && unsized ? (
        <Failure error={unsized} />
      ) : measuring ? (
        <Notice tone="busy">Looking for it on IPFS, to measure it…</Notice>
      ) : (
        <Loaded query={quote}>
          {(quote) => {
            const price = chosenPrice(quote, token) as Price;
            return (
              <>
                <TokenChoice quote={quote} price={price} onChange={setToken} />
                <Offer key={keyOf(price)} {...props} quote={quote} price={price} parse={parse} />
              </>
            );
          }}
        </Loaded>
      )}
      {(bytes !== undefined || (unsized && !quote.isSuccess)) && (
        <Form onSubmit={(field) => setBytes(Number(field("bytes")))}>
          <Field label="Size in bytes" name="bytes" type="number" min="0" required />
          <Button type="submit">Get a price</Button>
        </Form>
      )}
    </>
  );
}

function Offer(props: Props & { quote: Quote; price: Price; parse: boolean }) {
  const { subject, content, quote, price, parse, onOrder } = props;
  const chain = useChain(price.chain);
  const addresses = useAddresses();
  const newOrder = async () => {
    const { chain, token, amount } = price;
    const earlier = await paymentsSoFar(subject.cid);
    return { ...subject, chain, token, amount, earlier, at: Date.now() };
  };
  const scanning = useMutation({
    mutationFn: async (paymentUrl: string) => onOrder({ ...(await newOrder()), paymentUrl }),
  });
  if (!chain)
    return <Notice tone="bad">{price.chain} cannot be read just now. Choose another.</Notice>;

  const start = Math.max(Date.now(), Date.parse(content?.paidUntil ?? "") || 0);
  // The service does not say this of content that it stores already.
  const full = quote.warning?.reason === "CAPACITY_FULL";
  const purpose = { cid: subject.cid, parse };
  async function prepare() {
    const order = { ...(await newOrder()), payer: chain && addresses[chain.type] };
    return (transaction: string) => onOrder({ ...order, transaction, at: Date.now() });
  }

  return (
    <>
      <Facts
        of={{
          Size: `${quote.estimated ? "About " : ""}${size(quote.size)}`,
          "Billed as": quote.billableSize > quote.size && size(quote.billableSize),
          "Kept until": moment(Math.min(END_OF_TIME, start + quote.seconds * 1000)),
          Price: <strong title={price.display}>{tokens(price.amount, price)}</strong>,
        }}
      />
      <QuoteWarning quote={quote} />
      {chain.type === "evm" || chain.rpc ? (
        <PayButton
          verb="Pay"
          disabled={full}
          purchase={{ chain, price, byteSeconds: quote.byteSeconds, purpose }}
          prepare={prepare}
        />
      ) : null}
      {price.paymentUrl && (
        <Button disabled={full} onClick={() => scanning.mutate(String(price.paymentUrl))}>
          Pay from a phone with Solana Pay
        </Button>
      )}
      <Failure error={scanning.error} />
      <p className="muted small">
        {chain.type === "evm"
          ? `Your money waits in escrow until the content is pinned. If it is not within ${span(chain.acceptanceWindow ?? 0)}, you can take it back.`
          : "Solana has no escrow. If the pin fails, you rely on the operator to send your money back."}{" "}
        Your wallet adds a network fee.
        {quote.estimated && " If the content turns out larger, the time is shorter."}
      </p>
    </>
  );
}
