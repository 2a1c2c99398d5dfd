import { HoldfastError } from "@holdfast/web";
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { useMutation } from "@tanstack/react-query";
import { Link, useLocation } from "wouter";
import { DropZone, type Picked } from "../ui/DropZone";
import { Failure, Notice } from "../ui/notices";
import { Button, Field, Form, Heading } from "../ui/parts";
import { Verdict } from "./Verdict";

async function hashOf(source: Picked[] | string): Promise<string> {
  if (typeof source === "string") {
    const [, digits] = /^(?:0x)?([0-9a-f]{64})$/i.exec(source) ?? [];
    if (!digits) throw new HoldfastError("INVALID_HASH", "A SHA-256 hash has 64 hex digits.");
    return digits.toLowerCase();
  }
  const [file, ...others] = source;
  if (!file || others.length > 0) throw new Error("A certificate is for one file. Drop just one.");
  const hash = sha256.create();
  const reader = file.content.stream().getReader();
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    hash.update(part.value);
  }
  return bytesToHex(hash.digest());
}

export function CertificatesPage({ hash }: { hash: string | undefined }) {
  const [, navigate] = useLocation();
  const hashing = useMutation({
    mutationFn: hashOf,
    onSuccess: (hash) => navigate(`/certificates/${hash}`),
  });
  return (
    <div className="narrow stack loose hero">
      <Heading title="Check a certificate">
        A certificate shows that an issuer vouched for exactly this record, and when.
      </Heading>
      {hash ? (
        <>
          <Verdict key={hash} hash={hash} />
          <Link href="/certificates">Check another</Link>
        </>
      ) : (
        <>
          <DropZone
            title="Drop the record"
            hint="It is hashed in your browser. The file itself is never sent."
            onPick={hashing.mutate}
          />
          <Form onSubmit={(field) => hashing.mutate(field("hash"))}>
            <Field label="Or paste its SHA-256 hash" name="hash" required />
            <Button type="submit">Check</Button>
          </Form>
          {hashing.isPending && <Notice tone="busy">Hashing…</Notice>}
          <Failure error={hashing.error} />
        </>
      )}
    </div>
  );
}
