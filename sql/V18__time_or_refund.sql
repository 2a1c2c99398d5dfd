-- Where there is no escrow, a rejection is overturned if the payment gets its time after all.

-- A refund has been signed that may still land, so the rejection must stand.
ALTER TABLE decision ADD COLUMN refund_in_flight boolean NOT NULL DEFAULT false;
UPDATE decision SET refund_in_flight = true
WHERE event_id IN (SELECT event_id FROM solana_refund WHERE signed IS NOT NULL AND quiet_slot IS NULL);

CREATE VIEW revocable_rejection AS
SELECT v.event_id, v.cid FROM pending_verdict v
JOIN decision d USING (event_id) JOIN chain_event e ON e.id = v.event_id JOIN chain c ON c.name = v.chain
WHERE NOT v.accept AND NOT d.refund_in_flight AND NOT c.escrow AND e.kind IN ('pin', 'parse');

INSERT INTO chain_change (event_id, cid) SELECT event_id, cid FROM revocable_rejection;
