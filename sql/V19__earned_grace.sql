-- What a revival's grace is worked out from. `last_lapse` outlasts the revival that clears
-- `lapsed_at`, and `payment_at_lapse` is the newest payment that had been accepted by then.
ALTER TABLE content
  ADD COLUMN last_lapse timestamptz,
  ADD COLUMN payment_at_lapse bigint NOT NULL DEFAULT 0;
