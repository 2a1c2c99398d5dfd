-- What the EVM follower and sender keep for themselves.

-- Two points of the registry's history: how far it has been read (tip), and how far it is final.
-- The tip has a hash once the contract's digest has confirmed everything up to it.
CREATE TABLE evm_cursor (
    chain        text PRIMARY KEY REFERENCES chain,
    tip_block    bigint NOT NULL,
    tip_hash     text,
    tip_sequence bigint NOT NULL,
    final_block  bigint NOT NULL,
    final_hash   text
);

-- One row per nonce, written before anything is sent.
CREATE TABLE evm_transaction (
    chain       text   NOT NULL REFERENCES chain,
    sender      text   NOT NULL,
    nonce       bigint NOT NULL,
    recipient   text   NOT NULL,
    data        text   NOT NULL,
    gas         bigint NOT NULL,
    created_at  timestamptz NOT NULL,
    -- 'replaced': the nonce went to a transaction that is not one of our attempts.
    result      text CHECK (result IN ('succeeded', 'reverted', 'replaced')),
    mined_block bigint,
    mined_hash  text,
    -- Signed before a rescan, after which its payment ids may mean other payments. Never sent again.
    void        boolean NOT NULL DEFAULT false,
    PRIMARY KEY (chain, sender, nonce)
);

-- Each signed form of a transaction. A later one offers higher fees, and one at most is mined.
CREATE TABLE evm_attempt (
    chain     text    NOT NULL,
    sender    text    NOT NULL,
    nonce     bigint  NOT NULL,
    hash      text    NOT NULL,
    signed    text    NOT NULL,
    max_fee   numeric NOT NULL,
    tip       numeric,
    signed_at timestamptz NOT NULL,
    PRIMARY KEY (chain, sender, nonce, hash),
    FOREIGN KEY (chain, sender, nonce) REFERENCES evm_transaction
);
