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

-- Published by the record of roots.

-- Whether a root is kept well enough to be called pinned, from the two judgements that `Durability` makes.
CREATE FUNCTION is_kept(archived boolean, replicated boolean) RETURNS boolean
  LANGUAGE sql IMMUTABLE RETURN archived AND replicated;

ALTER TABLE content
  DROP COLUMN unfinished,
  ADD COLUMN kept boolean NOT NULL GENERATED ALWAYS AS (is_kept(archived, replicated)) STORED,
  -- The keeper has work here: to complete it now, or to release it after its grace period.
  ADD COLUMN unfinished boolean NOT NULL GENERATED ALWAYS AS (
    (wanted AND (NOT is_kept(archived, replicated) OR top_up OR wants_members))
    OR (stored AND lapsed_at IS NOT NULL) OR (blocked IS NOT NULL AND replicas > 0)) STORED;
CREATE INDEX content_unfinished ON content (id) WHERE unfinished;
ANALYZE content (kept, unfinished);

CREATE VIEW root AS
SELECT id, cid, created_at, state, reason_code, reason, paid_until, blocked, staged_until,
  size, blocks, media_type, members_known, stored, kept, pinned_at, audit_passed_at,
  replicas, replicas_checked_at, archived, car_length, car_sha256,
  (SELECT max(checked_at) FROM archive_copy WHERE content_id = id) AS archive_checked_at,
  ARRAY(SELECT m.cid FROM content_member JOIN content m ON m.id = member_id
        WHERE root_id = content.id ORDER BY ordinal) AS members,
  review_at IS DISTINCT FROM '-infinity'
    AND NOT EXISTS (SELECT FROM unseen_change WHERE cid = content.cid) AS up_to_date
FROM content;

CREATE VIEW root_member AS SELECT root_id, member_id, ordinal FROM content_member;

CREATE VIEW root_history AS SELECT id, content_id, time, kind, detail FROM content_history;

-- Published by the keeper: which roots have a block.
CREATE VIEW root_block AS SELECT content_id, codec, multihash FROM block;

-- Published by the followers of certificates and ownership.
CREATE VIEW anchor AS
SELECT id, chain, source, transaction, time, kind, signer, certificate, cid, detail FROM anchor_event;

-- Published by the certificates: the CIDs that one keeps.
CREATE VIEW granted_certificate AS SELECT certificate, cid FROM certificate_grant;

-- Published by Solana's refunds: why one cannot be sent.
CREATE VIEW refund_obstacle AS SELECT event_id, obstacle FROM solana_refund WHERE obstacle IS NOT NULL;

-- Quartz stores the name of each job's class.
UPDATE qrtz_job_details SET job_class_name = 'dev.holdfast.platform.schedule.Schedule$Turn';
