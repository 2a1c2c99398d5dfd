-- Looks each payment's outcome up by its key. Given a plain join, a planner that expects few outcomes
-- reads every event to collect them first. The columns are unchanged.
CREATE OR REPLACE VIEW payment AS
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
LEFT JOIN LATERAL (
    SELECT kind, position, transaction, reason FROM chain_event
    WHERE chain = e.chain AND payment_id = e.payment_id AND outcome LIMIT 1
) o ON o.position <= c.confirmed_position
LEFT JOIN decision d ON d.event_id = e.id
WHERE NOT e.outcome;

-- With `chain_event_without_content`, every kind of payment but the usual one has an index.
CREATE INDEX chain_event_unusual_grants ON chain_event (kind, id) WHERE kind IN ('parse', 'keep');
