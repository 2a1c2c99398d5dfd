-- A key has one sequence of nonces on a chain id, whichever contracts it calls there.
-- `chain` still says which entry of the configuration a transaction was sent for.
ALTER TABLE evm_transaction ADD COLUMN chain_id bigint;
UPDATE evm_transaction SET chain_id = split_part(identity, ':', 2)::bigint FROM chain WHERE name = chain;
ALTER TABLE evm_transaction ALTER COLUMN chain_id SET NOT NULL;

-- Two entries with one key may each have signed for a nonce. The one that was mined stays, or else the
-- newer. The other's work is still pending, and is sent again unless the chain shows it done.
WITH lost AS (
    SELECT chain, sender, nonce FROM (
        SELECT *, row_number() OVER (PARTITION BY chain_id, sender, nonce
            ORDER BY mined_hash IS NULL, created_at DESC, chain) AS place
        FROM evm_transaction) ranked
    WHERE place > 1),
attempts AS (DELETE FROM evm_attempt WHERE (chain, sender, nonce) IN (TABLE lost))
DELETE FROM evm_transaction WHERE (chain, sender, nonce) IN (TABLE lost);

CREATE UNIQUE INDEX evm_transaction_by_nonce ON evm_transaction (chain_id, sender, nonce);

-- The final block at which a retired source listed no token and held nothing in escrow.
ALTER TABLE chain ADD COLUMN retired_block bigint;

CREATE OR REPLACE VIEW source AS
SELECT name, escrow, registered_at, head, cursor, read_through, payments, polled_at, halted, retired_block
FROM chain;
