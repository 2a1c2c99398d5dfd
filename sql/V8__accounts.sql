-- Wallets as customers: their tokens, their pin requests, and what those draw from their deposits.

-- Draws are events of this chain, so the ledger counts them like any payment. Its row is also the
-- lock under which every balance changes.
INSERT INTO chain (name, identity, escrow) VALUES ('balance', 'the prepaid balances', false);

CREATE INDEX chain_event_deposits ON chain_event (subject) WHERE kind = 'deposit';

-- The sum of a wallet's settled draws, in byte-seconds.
CREATE TABLE account (
    wallet text PRIMARY KEY,
    spent  numeric NOT NULL CHECK (spent >= 0)
);

CREATE TABLE pin_request (
    id            bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    request_id    uuid        NOT NULL UNIQUE,
    wallet        text        NOT NULL,
    -- Clients page by it, some with only milliseconds.
    created       timestamptz NOT NULL UNIQUE,
    cid           text COLLATE "C" NOT NULL,
    cid_as_given  text        NOT NULL,
    name          text,
    -- Lower case by Unicode's rules, which the database's locale may not know.
    folded_name   text,
    origins       text[]      NOT NULL,
    meta          jsonb       NOT NULL,

    size          bigint,
    -- The end of what this request itself has paid for. Null until it is first pinned.
    covered_until timestamptz,
    -- The largest reservation that the content turned out not to fit in.
    outgrown      numeric     NOT NULL DEFAULT 0,
    -- When to draw next. Null while a draw is open, and after a failure.
    due_at        timestamptz,
    -- It was due, and the balance had nothing to give.
    starved       boolean     NOT NULL DEFAULT false,
    failure_code  text,
    failure       text,
    dial_at       timestamptz
);
CREATE INDEX pin_request_by_wallet ON pin_request (wallet, created);
CREATE INDEX pin_request_by_cid ON pin_request (wallet, cid);
CREATE INDEX pin_request_due ON pin_request (due_at) WHERE due_at IS NOT NULL;
CREATE INDEX pin_request_unpaid ON pin_request (wallet)
    WHERE covered_until IS NULL AND failure_code IS NULL;
CREATE INDEX pin_request_to_dial ON pin_request (dial_at) WHERE dial_at IS NOT NULL;

-- A draw that the ledger has yet to decide. Its credit is held back from the balance.
CREATE TABLE open_draw (
    request  bigint PRIMARY KEY REFERENCES pin_request,
    event_id bigint  NOT NULL UNIQUE REFERENCES chain_event,
    wallet   text    NOT NULL,
    credit   numeric NOT NULL
);
CREATE INDEX open_draw_by_wallet ON open_draw (wallet);

CREATE TABLE token_key (
    kid        text PRIMARY KEY,
    secret     bytea NOT NULL,
    -- Null for the one key that signs. The others verify until then.
    retires_at timestamptz
);
CREATE UNIQUE INDEX token_key_current ON token_key ((true)) WHERE retires_at IS NULL;

CREATE TABLE token (
    id         uuid PRIMARY KEY,
    kid        text        NOT NULL REFERENCES token_key,
    wallet     text        NOT NULL,
    scopes     text        NOT NULL,
    label      text        NOT NULL,
    issued_at  timestamptz NOT NULL,
    expires_at timestamptz NOT NULL,
    revoked    boolean     NOT NULL DEFAULT false
);
CREATE INDEX token_by_wallet ON token (wallet, issued_at);

CREATE TABLE sign_in_nonce (
    nonce      text PRIMARY KEY,
    expires_at timestamptz NOT NULL
);
