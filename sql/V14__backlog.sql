-- What makes a large backlog of payments cheap to store.

-- Stands for a row of `chain_change` for each payment in a run of positions.
CREATE TABLE chain_backlog (
    id    bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    chain text   NOT NULL,
    after bigint NOT NULL,
    up_to bigint NOT NULL
);

-- The CIDs whose payments have changed since the ledger last looked.
CREATE VIEW unseen_change AS
SELECT cid FROM chain_change WHERE cid IS NOT NULL
UNION ALL
SELECT e.cid FROM chain_backlog b
JOIN chain_event e ON e.chain = b.chain AND e.position > b.after AND e.position <= b.up_to
-- The last test spares a CID with many payments their reading, when there is no backlog.
WHERE e.cid IS NOT NULL AND EXISTS (SELECT FROM chain_backlog);

-- A payer's new payments go at the end, which is also the order of their list.
DROP INDEX chain_event_by_payer;
CREATE INDEX chain_event_by_payer ON chain_event (payer, id) WHERE payer IS NOT NULL;
