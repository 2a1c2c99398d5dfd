-- What keeps lists, idle loops and start-up as cheap among millions of roots as among a few.

CREATE INDEX chain_event_by_transaction ON chain_event (transaction);
CREATE INDEX chain_event_refunds ON chain_event (chain, payment_id) WHERE kind = 'refunded';
CREATE INDEX content_history_by_time ON content_history (time) WHERE kind IN ('pinned', 'failed');
CREATE INDEX decision_rejected ON decision (decided_at) WHERE NOT accept;

-- No chain is ever deleted, and the check cost a query for each event of a backlog.
ALTER TABLE chain_event DROP CONSTRAINT chain_event_chain_fkey;

-- The rules that every root has been held against, so that a restart need not do that again.
CREATE TABLE denylist_pass (
    only_row    boolean PRIMARY KEY DEFAULT true CHECK (only_row),
    fingerprint text NOT NULL
);
INSERT INTO denylist_pass (fingerprint) VALUES ('');
