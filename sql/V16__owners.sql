-- Every table has one owning package. These are the views through which the others read it.

-- Published by the journal, beside `payment` and `unseen_change`.

CREATE VIEW source AS
SELECT name, escrow, registered_at, head, cursor, read_through, payments, polled_at, halted FROM chain;

-- Payments and their outcomes as they were written, confirmed or not.
CREATE VIEW journal_entry AS
SELECT id, chain, position, block, transaction, time, fingerprint, kind, outcome, payment_id, payer,
  refund_to, token, amount, byte_seconds, cid, subject, reason, seconds
FROM chain_event;

CREATE VIEW verdict AS
SELECT d.event_id, d.accept, d.code, d.reason, d.size, d.decided_at, d.closed,
  e.chain, e.payment_id, e.block, e.time, e.payer, e.refund_to, e.token, e.amount, e.cid
FROM decision d JOIN chain_event e ON e.id = d.event_id;

-- The verdicts that their source has not been seen to carry out.
CREATE VIEW pending_verdict AS
SELECT * FROM verdict v
WHERE NOT closed AND NOT EXISTS (
  SELECT FROM chain_event o WHERE o.chain = v.chain AND o.payment_id = v.payment_id AND o.outcome);

-- Published by Solana's refunds: why one cannot be sent.
CREATE VIEW refund_obstacle AS SELECT event_id, obstacle FROM solana_refund WHERE obstacle IS NOT NULL;

-- Quartz stores the name of each job's class.
UPDATE qrtz_job_details SET job_class_name = 'dev.holdfast.platform.schedule.Schedule$Turn';
