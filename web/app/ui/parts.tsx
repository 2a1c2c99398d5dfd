import { type ComponentProps, type ReactNode, useEffect, useId, useState } from "react";
import { useChain } from "../service";
import { short } from "./format";

export function Heading({ title, children }: { title: string; children?: ReactNode }) {
  useEffect(() => {
    document.title = `${title} · Holdfast`;
  }, [title]);
  return (
    <div className="heading">
      <h1>{title}</h1>
      {children && <div className="muted">{children}</div>}
    </div>
  );
}

export function Card(props: { title: string; aside?: ReactNode; children: ReactNode }) {
  const id = useId();
  return (
    <section className="card stack" aria-labelledby={id}>
      <div className="row spread">
        <h2 id={id}>{props.title}</h2>
        {props.aside}
      </div>
      {props.children}
    </section>
  );
}

/** Labelled values. One that is null, undefined or false is left out. */
export function Facts({ of, tiles }: { of: Record<string, ReactNode>; tiles?: boolean }) {
  const facts = Object.entries(of).filter(([, value]) => value != null && value !== false);
  return (
    <dl className={tiles ? "tiles" : "facts"}>
      {facts.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Table(props: { label: string; columns: string[]; children: ReactNode }) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it
    <section className="scroll" aria-label={`${props.label} table`} tabIndex={0}>
      <table>
        <thead>
          <tr>
            {props.columns.map((column) => (
              <th key={column}>{column}</th>
            ))}
          </tr>
        </thead>
        <tbody>{props.children}</tbody>
      </table>
    </section>
  );
}

export function Button({ primary, ...rest }: ComponentProps<"button"> & { primary?: boolean }) {
  return <button type="button" className={primary ? "primary" : undefined} {...rest} />;
}

export function Field({ label, ...rest }: ComponentProps<"input"> & { label: string }) {
  return (
    <label className="field">
      {label}
      <input autoComplete="off" spellCheck={false} {...rest} />
    </label>
  );
}

type SelectProps = {
  label: string;
  value: string;
  options: (readonly [value: string, text: string])[];
  onChange: (value: string) => void;
};

export function Select({ label, value, options, onChange }: SelectProps) {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <select id={id} value={value} onChange={(event) => onChange(event.target.value)}>
        {options.map(([option, text]) => (
          <option key={option} value={option}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}

/** Gives `onSubmit` a reader of the trimmed fields, by name. */
export function Form(props: {
  onSubmit: (field: (name: string) => string) => void;
  stacked?: boolean;
  children: ReactNode;
}) {
  return (
    <form
      className={props.stacked ? "stack" : "row form"}
      onSubmit={(event) => {
        event.preventDefault();
        const data = new FormData(event.currentTarget);
        props.onSubmit((name) => String(data.get(name) ?? "").trim());
      }}
    >
      {props.children}
    </form>
  );
}

export function Copyable({ text, what }: { text: string; what: string }) {
  const [copied, setCopied] = useState<string>();
  return (
    <div className="copyable">
      <code>{text}</code>
      <Button
        aria-label={`Copy ${what}`}
        onClick={() => navigator.clipboard.writeText(text).then(() => setCopied(text))}
        onBlur={() => setCopied(undefined)}
      >
        {copied === text ? "Copied" : "Copy"}
      </Button>
    </div>
  );
}

export function Outside({ href, children }: { href: string; children: ReactNode }) {
  return (
    <a href={href} target="_blank" rel="noreferrer">
      {children}
    </a>
  );
}

export function Short({ text }: { text: string }) {
  return <code title={text}>{short(text)}</code>;
}

/** A link to the chain's explorer, if it has one. */
export function Transaction({ chain, id }: { chain: string | null | undefined; id: string }) {
  const explorer = useChain(chain)?.explorer;
  if (!explorer) return <Short text={id} />;
  // Solana's explorers name the cluster in the query.
  const url = new URL(explorer);
  url.pathname = `${url.pathname.replace(/\/$/, "")}/tx/${encodeURIComponent(id)}`;
  return (
    <Outside href={url.href}>
      <Short text={id} />
    </Outside>
  );
}
