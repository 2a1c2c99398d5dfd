-- The Solana follower's cursors and queue, and the refunds that the operator sends.

-- The cluster that a chain's events came from.
CREATE TABLE solana_cluster (
    chain        text PRIMARY KEY REFERENCES chain,
    genesis_hash text NOT NULL
);

-- The treasury and its token accounts. Every signature of an address up to `through_slot` is in
-- `solana_signature`; `signature` and `slot` are those of the newest.
CREATE TABLE solana_cursor (
    chain        text        NOT NULL REFERENCES chain,
    address      text        NOT NULL,
    signature    text,
    slot         bigint      NOT NULL,
    through_slot bigint      NOT NULL,
    through_time timestamptz NOT NULL,
    -- Signatures up to here have been listed a second time, in case the first list had holes.
    swept_slot   bigint      NOT NULL,
    PRIMARY KEY (chain, address)
);

-- Each successful transaction that names a followed address.
CREATE TABLE solana_signature (
    chain      text    NOT NULL REFERENCES chain,
    signature  text    COLLATE "C" NOT NULL,
    ordinal    bigint  GENERATED ALWAYS AS IDENTITY,
    slot       bigint  NOT NULL,
    block_time bigint,
    -- Set in the transaction that stores its events.
    read       boolean NOT NULL DEFAULT false,
    attempts   integer NOT NULL DEFAULT 0,
    retry_at   timestamptz,
    error      text,
    PRIMARY KEY (chain, signature)
);
CREATE INDEX solana_signature_unread ON solana_signature (chain, attempts, slot, ordinal)
    WHERE NOT read;

-- The refund of a rejected payment, with the last transaction that was signed for it.
CREATE TABLE solana_refund (
    event_id          bigint PRIMARY KEY REFERENCES chain_event ON DELETE CASCADE,
    created_at        timestamptz NOT NULL,
    -- When to look at it again; never, if null.
    due_at            timestamptz,
    -- The number of transactions signed. Signing compares and sets it.
    attempts          integer     NOT NULL DEFAULT 0,
    signature         text,
    -- The signed transaction in base64, stored before any node sees it.
    signed            text,
    last_valid_height bigint,
    -- No earlier refund can land after this slot. Once it has been read, another may be signed.
    quiet_slot        bigint,
    -- Why it is still owed.
    obstacle          text
);
