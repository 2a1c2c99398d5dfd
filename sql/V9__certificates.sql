-- Certificates and ownership: what the chains say, what is issued here, and what that keeps.

-- Certificates earn grants as events of this chain. No configured name can hold a dot.
INSERT INTO chain (name, identity, escrow) VALUES ('holdfast.certificates', 'the certificates', false);

-- A source is a contract on EVM, and an issuer's account on Solana.
CREATE TABLE anchor_cursor (
    chain  text NOT NULL REFERENCES chain,
    source text NOT NULL,
    cursor text NOT NULL,
    PRIMARY KEY (chain, source)
);

-- Trusted or not: that depends on the configuration, and is decided when a row is read.
CREATE TABLE anchor_event (
    id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    chain       text        NOT NULL REFERENCES chain,
    source      text        NOT NULL,
    block       bigint      NOT NULL,
    ordinal     integer     NOT NULL,
    transaction text        NOT NULL,
    time        timestamptz NOT NULL,
    kind        text        NOT NULL CHECK
        (kind IN ('certified', 'revoked', 'registered', 'transferred', 'versioned')),
    signer      text        NOT NULL,
    -- A certificate's id as in a memo, which is all that Solana has of its hash.
    certificate text,
    cid         text COLLATE "C",
    -- The type, the reason for a revocation, the new owner, or the previous version.
    detail      text        NOT NULL,
    expires_at  timestamptz,
    UNIQUE (chain, source, block, transaction, ordinal)
);
CREATE INDEX anchor_event_by_certificate ON anchor_event (certificate) WHERE certificate IS NOT NULL;
CREATE INDEX anchor_event_by_cid ON anchor_event (cid) WHERE cid IS NOT NULL;
CREATE INDEX anchor_event_by_owner ON anchor_event (detail) WHERE kind IN ('registered', 'transferred');
CREATE INDEX anchor_event_by_previous ON anchor_event (detail) WHERE kind = 'versioned';

-- What was issued here.
CREATE TABLE certificate (
    hash       text PRIMARY KEY,
    id         text        NOT NULL UNIQUE,
    type       text        NOT NULL,
    chain      text        NOT NULL REFERENCES chain,
    issued_at  timestamptz NOT NULL,
    expires_at timestamptz,
    requester  text        NOT NULL,
    cid        text COLLATE "C" NOT NULL UNIQUE,
    -- Held here until the PDF is pinned.
    pdf        bytea,
    -- When to look at it next. Null while its anchor is on the chain.
    due_at     timestamptz,
    obstacle   text
);
CREATE INDEX certificate_due ON certificate (due_at) WHERE due_at IS NOT NULL;
CREATE INDEX certificate_unpinned ON certificate (issued_at) WHERE pdf IS NOT NULL;

-- One grant for each certificate and CID, however often it is anchored.
CREATE TABLE certificate_grant (
    certificate text NOT NULL,
    cid         text COLLATE "C" NOT NULL,
    -- Null between a fetch that failed and `retry_at`.
    payment_id  text UNIQUE,
    failures    integer NOT NULL DEFAULT 0,
    retry_at    timestamptz,
    PRIMARY KEY (certificate, cid)
);

-- The self-signed key for PDFs, where the operator gives none.
CREATE TABLE certificate_key (
    only_row    boolean PRIMARY KEY DEFAULT true CHECK (only_row),
    private_key bytea NOT NULL,
    x509        bytea NOT NULL
);

CREATE INDEX evm_transaction_by_data ON evm_transaction (md5(data));

-- Written before it is sent. `dead_slot`: a final slot after which it cannot land.
CREATE TABLE solana_anchor (
    hash              text PRIMARY KEY REFERENCES certificate,
    signed            text   NOT NULL,
    last_valid_height bigint NOT NULL,
    dead_slot         bigint
);

-- The folded columns are lower case by Unicode's rules, which the database's locale may not know.
CREATE TABLE content_label (
    cid            text COLLATE "C" PRIMARY KEY,
    name           text,
    project        text,
    tags           text[] NOT NULL,
    folded_name    text COLLATE "C",
    folded_project text,
    folded_tags    text[] NOT NULL
);
CREATE INDEX content_label_by_name ON content_label (folded_name);
CREATE INDEX content_label_by_project ON content_label (folded_project);
CREATE INDEX content_label_by_tag ON content_label USING gin (folded_tags);

-- The earliest registration on any chain holds, and the last transfer in its contract.
CREATE VIEW ownership AS
SELECT r.cid, r.chain, r.source, r.time AS registered_at, h.detail AS owner,
       (SELECT v.detail FROM anchor_event v
        WHERE (v.cid, v.chain, v.source, v.kind) = (r.cid, r.chain, r.source, 'versioned') LIMIT 1) AS previous,
       l.name, l.project, l.tags, l.folded_name, l.folded_project, l.folded_tags
FROM anchor_event r
JOIN anchor_event h ON (h.cid, h.chain, h.source) = (r.cid, r.chain, r.source)
    AND h.kind IN ('registered', 'transferred')
LEFT JOIN content_label l ON l.cid = r.cid
WHERE r.kind = 'registered'
  AND NOT EXISTS (SELECT FROM anchor_event e WHERE e.cid = r.cid AND e.kind = 'registered'
                  AND (e.time, e.chain, e.source) < (r.time, r.chain, r.source))
  AND NOT EXISTS (SELECT FROM anchor_event e WHERE (e.cid, e.chain, e.source) = (h.cid, h.chain, h.source)
                  AND e.kind = 'transferred' AND (e.block, e.ordinal) > (h.block, h.ordinal));

ALTER TABLE content ADD COLUMN media_type text COLLATE "C";
CREATE INDEX content_by_media_type ON content (media_type) WHERE media_type IS NOT NULL;
CREATE INDEX content_to_detect ON content (id) WHERE media_type IS NULL AND pinned_at IS NOT NULL;
CREATE INDEX content_by_creation ON content (created_at);
