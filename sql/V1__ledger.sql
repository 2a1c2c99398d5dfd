-- What the chains said, what that buys, and what is kept for it.

-- One row per followed chain. Events up to `confirmed_position` count; those up to
-- `final_position` can no longer change.
CREATE TABLE chain (
    name               text PRIMARY KEY,
    identity           text        NOT NULL UNIQUE,
    escrow             boolean     NOT NULL,
    registered_at      timestamptz NOT NULL DEFAULT now(),
    version            bigint      NOT NULL DEFAULT 0,
    head               bigint      NOT NULL DEFAULT 0,
    cursor             bigint      NOT NULL DEFAULT 0,
    finalized          bigint      NOT NULL DEFAULT 0,
    confirmed_position bigint      NOT NULL DEFAULT 0,
    final_position     bigint      NOT NULL DEFAULT 0,
    -- Every event up to this chain time is stored, checked and final.
    read_through       timestamptz NOT NULL DEFAULT 'epoch',
    payments           bigint      NOT NULL DEFAULT 0,
    polled_at          timestamptz,
    error              text,
    halted             text
);

CREATE TABLE chain_event (
    id           bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    chain        text        NOT NULL REFERENCES chain,
    position     bigint      NOT NULL,
    block        bigint      NOT NULL,
    transaction  text        NOT NULL,
    time         timestamptz NOT NULL,
    fingerprint  text        NOT NULL,
    kind         text        NOT NULL CHECK
        (kind IN ('pin', 'parse', 'keep', 'invalid', 'deposit', 'unmatched', 'accepted', 'refunded')),
    -- 'accepted' and 'refunded' are outcomes of the payment with the same id.
    outcome      boolean     NOT NULL GENERATED ALWAYS AS (kind IN ('accepted', 'refunded')) STORED,
    payment_id   text        NOT NULL,
    payer        text,
    refund_to    text,
    token        text,
    amount       numeric,
    byte_seconds numeric,
    cid          text COLLATE "C",
    -- The wallet of a deposit, or the unusable text of an invalid or unmatched payment.
    subject      text,
    reason       text,
    -- For 'keep': the grant's length, if `byte_seconds` stretches that far.
    seconds      bigint,
    UNIQUE (chain, position),
    UNIQUE (chain, payment_id, outcome)
);
CREATE INDEX chain_event_by_cid ON chain_event (cid) WHERE cid IS NOT NULL;
CREATE INDEX chain_event_by_payer ON chain_event (payer, cid) WHERE payer IS NOT NULL;
CREATE INDEX chain_event_without_content ON chain_event (kind, id)
    WHERE kind IN ('invalid', 'deposit', 'unmatched');

-- Payments that appeared, vanished, gained depth or were settled, until the ledger has seen that.
CREATE TABLE chain_change (
    id       bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    event_id bigint NOT NULL,
    cid      text COLLATE "C"
);
CREATE INDEX chain_change_by_cid ON chain_change (cid);

-- Our verdict on a final payment. It is made once.
CREATE TABLE decision (
    event_id   bigint PRIMARY KEY REFERENCES chain_event ON DELETE CASCADE,
    accept     boolean     NOT NULL,
    code       text,
    reason     text,
    size       bigint,
    paid_until timestamptz,
    decided_at timestamptz NOT NULL DEFAULT now(),
    -- Nothing is left to send: the outcome is final on the chain, or none is needed.
    closed     boolean     NOT NULL
);
CREATE INDEX decision_open ON decision (event_id) WHERE NOT closed;

CREATE VIEW payment AS
SELECT e.id AS event_id, e.chain, e.payment_id, e.position, e.block, e.transaction, e.time,
       e.fingerprint, e.kind, e.payer, e.refund_to, e.token, e.amount, e.byte_seconds, e.cid,
       e.subject, e.reason, e.seconds,
       e.position <= c.confirmed_position AS confirmed,
       e.position <= c.final_position AS final,
       CASE WHEN o.kind IS NOT NULL THEN o.kind
            WHEN e.kind = 'unmatched' THEN 'unmatched'
            WHEN e.kind = 'deposit' OR (d.accept AND NOT c.escrow) THEN 'accepted'
            ELSE 'escrowed' END AS status,
       o.transaction AS outcome_transaction, o.reason AS outcome_reason,
       d.accept, d.code AS decision_code, d.reason AS decision_reason
FROM chain_event e
JOIN chain c ON c.name = e.chain
LEFT JOIN chain_event o ON o.chain = e.chain AND o.payment_id = e.payment_id AND o.outcome
    AND o.position <= c.confirmed_position
LEFT JOIN decision d ON d.event_id = e.id
WHERE NOT e.outcome;

CREATE TABLE content (
    id             bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    cid            text COLLATE "C" NOT NULL UNIQUE,
    created_at     timestamptz NOT NULL DEFAULT now(),

    -- Set from outside: why the operator refuses it, and how long an unpaid upload is held.
    blocked        text,
    staged_until   timestamptz,

    -- What should be. Written by the bookkeeper, and derived from payments and the columns below.
    state          text        NOT NULL DEFAULT 'confirming',
    reason_code    text,
    reason         text,
    paid_until     timestamptz,
    wanted         boolean     NOT NULL DEFAULT false,
    wants_members  boolean     NOT NULL DEFAULT false,
    budget         bigint      NOT NULL DEFAULT 0,
    -- The newest payment (chain_event.id) that waits for a fetch, or 0.
    demand         bigint      NOT NULL DEFAULT 0,
    -- When the grace period began.
    lapsed_at      timestamptz,
    review_at      timestamptz DEFAULT '-infinity',

    -- What is. Written by the keeper.
    size           bigint,
    blocks         bigint,
    -- Something of this content may be on a node or in an archive because of us.
    stored         boolean     NOT NULL DEFAULT false,
    archived       boolean     NOT NULL DEFAULT false,
    replicas       integer     NOT NULL DEFAULT 0,
    replicated     boolean     NOT NULL DEFAULT false,
    replicas_checked_at timestamptz,
    -- When it first became complete; cleared when it is released.
    pinned_at      timestamptz,
    failure_code   text,
    failure        text,
    -- The failure holds for payments up to this one. A later payment starts again.
    failed_demand  bigint      NOT NULL DEFAULT 0,
    members_known  boolean     NOT NULL DEFAULT false,
    members_error  text,
    -- The CAR that every archive should hold, and whose blocks are indexed.
    car_length     bigint,
    car_sha256     text,

    -- The remote pinning services that hold it.
    services       text[]      NOT NULL DEFAULT '{}',

    -- What audits found. `top_up`: an archive lacks its copy, whether or not the rest are enough.
    damaged_nodes  text[]      NOT NULL DEFAULT '{}',
    top_up         boolean     NOT NULL DEFAULT false,
    audited_at     timestamptz,
    audit_passed_at timestamptz,
    scrub_offset   bigint      NOT NULL DEFAULT 0,

    -- The keeper has work here: to complete it now, or to release it after its grace period.
    unfinished     boolean     NOT NULL GENERATED ALWAYS AS (
        (wanted AND (NOT archived OR NOT replicated OR top_up OR wants_members))
        OR (stored AND lapsed_at IS NOT NULL) OR (blocked IS NOT NULL AND replicas > 0)) STORED
);
CREATE INDEX content_unfinished ON content (id) WHERE unfinished;
CREATE INDEX content_to_review ON content (review_at) WHERE review_at IS NOT NULL;
CREATE INDEX content_to_audit ON content (audited_at NULLS FIRST) WHERE pinned_at IS NOT NULL;
CREATE INDEX content_by_state ON content (state, id);
CREATE INDEX content_by_expiry ON content (paid_until) WHERE paid_until IS NOT NULL;

-- The roots that a JSON descriptor refers to, in the order in which they are fetched.
CREATE TABLE content_member (
    root_id   bigint  NOT NULL REFERENCES content,
    member_id bigint  NOT NULL REFERENCES content,
    ordinal   integer NOT NULL,
    PRIMARY KEY (root_id, member_id)
);
CREATE INDEX content_member_by_member ON content_member (member_id);

CREATE TABLE archive_copy (
    content_id bigint      NOT NULL REFERENCES content,
    archive    text        NOT NULL,
    checked_at timestamptz NOT NULL,
    PRIMARY KEY (content_id, archive)
);

-- Each distinct block of a root, and where its bytes are in the root's CAR.
CREATE TABLE block (
    content_id bigint  NOT NULL,
    car_offset bigint  NOT NULL,
    length     integer NOT NULL,
    codec      bigint  NOT NULL,
    multihash  bytea   NOT NULL,
    PRIMARY KEY (content_id, car_offset)
);
CREATE INDEX block_by_multihash ON block (multihash);

CREATE TABLE content_history (
    id         bigint GENERATED ALWAYS AS IDENTITY,
    content_id bigint      NOT NULL REFERENCES content,
    time       timestamptz NOT NULL DEFAULT clock_timestamp(),
    kind       text        NOT NULL,
    detail     text        NOT NULL,
    PRIMARY KEY (content_id, id)
);

CREATE TABLE admin_log (
    id      bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    at      timestamptz NOT NULL DEFAULT now(),
    actor   text        NOT NULL,
    action  text        NOT NULL,
    subject text        NOT NULL,
    detail  text        NOT NULL
);

-- Content on which the keeper has work. Rebuilt from `content` if it is lost.
CREATE TABLE keeper_task (
    content_id   bigint PRIMARY KEY,
    due_at       timestamptz NOT NULL,
    -- Counts the times that the ledger asked again, so that a worker cannot close a newer request.
    revision     bigint      NOT NULL DEFAULT 0,
    attempts     integer     NOT NULL DEFAULT 0,
    -- Time without progress while our own side was healthy, and the payment that it counts against.
    stalled_ms   bigint      NOT NULL DEFAULT 0,
    stalled_for  bigint      NOT NULL DEFAULT 0,
    most_blocks  bigint      NOT NULL DEFAULT 0,
    lease        uuid,
    leased_until timestamptz,
    error        text
);
CREATE INDEX keeper_task_fresh ON keeper_task (due_at) WHERE attempts = 0;
CREATE INDEX keeper_task_retried ON keeper_task (due_at) WHERE attempts > 0;
