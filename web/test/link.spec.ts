import assert from "node:assert/strict";
import { HoldfastError, parseLink } from "@holdfast/web";
import { test } from "@playwright/test";
import fc from "fast-check";
import { bases } from "multiformats/basics";
import { CID } from "multiformats/cid";
import { create } from "multiformats/hashes/digest";

const SEEDED = { seed: 1, numRuns: 300 };
const { base16, base16upper, base32, base32upper, base36, base58btc, base64url } = bases;

const cids = fc
  .tuple(fc.constantFrom(0x55, 0x70, 0x71), fc.uint8Array({ minLength: 32, maxLength: 32 }))
  .map(([codec, hash]) => CID.createV1(codec, create(0x12, hash)));
const names = fc
  .array(
    fc.oneof(fc.string({ unit: "grapheme", minLength: 1 }), fc.constantFrom("ipfs", "%", "a?b#c")),
    { maxLength: 3 },
  )
  .map((list) => list.map((name) => name.replaceAll("/", "-")));
const spaces = fc.constantFrom("", " ", "\r\n", "\t", "\ufeff", "\u00a0");
const endings = fc.constantFrom("", "/", "?filename=a/b", "#/ipfs/x", "/?x#y");
const prefixes = fc.constantFrom(
  ...["", "ipfs://", "IPFS://", "ipfs://ipfs/", "/ipfs/", "ipfs/", "dweb:/ipfs/"],
  ...["https://example.org/ipfs/", "http://ipfs:8080/ipfs/", "http://ipfs/ipfs/"],
  ...["https://gateway.ipfs.example.org/ipfs/", "https://example.org/my-ipfs/ipfs/"],
);

const escaped = (path: string[]) => path.map((name) => `/${encodeURIComponent(name)}`).join("");
const linkTo = (cid: CID, path: string[]) => ({ cid: String(cid), path: ["", ...path].join("/") });

test("every spelling of a link names the same content and path", () => {
  const encodings = fc.constantFrom(
    base16,
    base16upper,
    base32,
    base32upper,
    base36,
    base58btc,
    base64url,
    "v0" as const,
  );
  fc.assert(
    fc.property(
      cids,
      encodings,
      prefixes,
      names,
      endings,
      spaces,
      (cid, base, prefix, path, ending, space) => {
        const old = cid.code === 0x70 ? cid.toV0() : cid;
        const root = base === "v0" ? String(old) : base.encode(cid.bytes);
        const link = space + prefix + root + escaped(path) + ending + space;
        assert.deepEqual(parseLink(link), linkTo(cid, path));
      },
    ),
    SEEDED,
  );
});

test("a subdomain names the root, whatever its path holds", () => {
  const encodings = fc.constantFrom(base32, base32upper, base36);
  fc.assert(
    fc.property(cids, cids, encodings, names, (cid, other, base, rest) => {
      for (const path of [rest, ["ipfs", String(other), ...rest]]) {
        const link = `https://${base.encode(cid.bytes)}.ipfs.example.org:8443${escaped(path)}`;
        assert.deepEqual(parseLink(link), linkTo(cid, path));
      }
    }),
    SEEDED,
  );
});

test("a CID that is cut short or runs on is refused", () => {
  fc.assert(
    fc.property(cids, prefixes, fc.integer({ min: 1, max: 58 }), (cid, prefix, cut) => {
      assert.throws(() => parseLink(prefix + String(cid).slice(0, -cut)), /not a CID/);
      assert.throws(() => parseLink(prefix + cid + "a".repeat(cut)), /not a CID/);
    }),
    SEEDED,
  );
});

test("any text is either refused with advice or read as a CID in base32", () => {
  fc.assert(
    fc.property(prefixes, fc.string({ unit: "binary" }), (prefix, text) => {
      let cid: string;
      try {
        cid = parseLink(prefix + text).cid;
      } catch (failure) {
        return failure instanceof HoldfastError && failure.reason === "INVALID_CID";
      }
      return String(CID.parse(cid, base32)) === cid;
    }),
    SEEDED,
  );
  assert.throws(() => parseLink("z".repeat(1e6)), /not a CID/);
  assert.throws(() => parseLink("ipns://example.org"), /IPNS/);
});
