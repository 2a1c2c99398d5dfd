import { renderSVG } from "uqr";

export function SolanaPayCode({ url }: { url: string }) {
  const image = `data:image/svg+xml,${encodeURIComponent(renderSVG(url, { border: 4 }))}`;
  return (
    <div className="stack centred">
      <img className="code" src={image} alt="Solana Pay code" width="240" height="240" />
      <p className="muted">
        Scan this with a Solana wallet, or <a href={url}>open it in one here</a>. This page moves on
        when the payment arrives.
      </p>
    </div>
  );
}
