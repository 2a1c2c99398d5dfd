-- What is announced to the outside, its delivery, and what metrics need to stay cheap.

-- Whoever appends holds this row until it commits, so events become visible in the order of their
-- ids. An id is at least the time in microseconds, so that a restored or rebuilt database does not
-- give an old id to a new event.
CREATE TABLE event_log (
    only_row       boolean PRIMARY KEY DEFAULT true CHECK (only_row),
    last_id        bigint NOT NULL,
    -- Every event after this id is still there.
    pruned_through bigint NOT NULL
);

CREATE FUNCTION event_id_at(at timestamptz) RETURNS bigint
    LANGUAGE sql STABLE RETURN (extract(epoch FROM at) * 1000000)::bigint;

INSERT INTO event_log VALUES (true, event_id_at(now()), event_id_at(now()));

CREATE TABLE event (
    id   bigint PRIMARY KEY,
    time timestamptz NOT NULL,
    type text        NOT NULL,
    cid  text,
    -- JSON, kept as text because its bytes are signed.
    data text        NOT NULL
);

ALTER TABLE content
    -- Stands for the last outcome that was announced, so that none is announced twice.
    ADD COLUMN announced    text,
    -- No period that ends by this time gets another `expiring`.
    ADD COLUMN warned_until timestamptz NOT NULL DEFAULT 'epoch';
CREATE INDEX content_to_warn ON content (paid_until)
    WHERE announced = 'pinned' AND warned_until < paid_until;

ALTER TABLE chain_event ADD COLUMN announced boolean NOT NULL DEFAULT false;
CREATE INDEX chain_event_to_announce ON chain_event (id) WHERE kind = 'refunded' AND NOT announced;

ALTER TABLE certificate ADD COLUMN announced boolean NOT NULL DEFAULT false;

-- Events up to `cursor` have been queued for this endpoint, or did not pass its filter.
CREATE TABLE webhook (
    name   text PRIMARY KEY,
    cursor bigint NOT NULL
);

-- Deleted once it is delivered or given up. It has its own body, and so outlives its event.
CREATE TABLE webhook_delivery (
    webhook   text        NOT NULL REFERENCES webhook ON DELETE CASCADE,
    event_id  bigint      NOT NULL,
    body      text        NOT NULL,
    queued_at timestamptz NOT NULL DEFAULT now(),
    -- Taking it counts an attempt and moves `due_at` past the call's time limit: that is the lease.
    attempts  integer     NOT NULL DEFAULT 0,
    due_at    timestamptz NOT NULL DEFAULT now(),
    PRIMARY KEY (webhook, event_id)
);
CREATE INDEX webhook_delivery_due ON webhook_delivery (webhook, due_at, event_id);

-- When the task first fell due. Retries move `due_at`.
ALTER TABLE keeper_task ADD COLUMN queued_at timestamptz NOT NULL DEFAULT now();

-- Every payment up to this position has a final outcome, so adding up escrow starts after it.
CREATE TABLE escrow_mark (
    chain    text PRIMARY KEY REFERENCES chain,
    position bigint NOT NULL
);
