-- What a revival's grace is worked out from. `last_lapse` outlasts the revival that clears
-- `lapsed_at`, and `seconds_at_lapse` is the time that accepted payments had bought by then.
ALTER TABLE content
  ADD COLUMN last_lapse timestamptz,
  ADD COLUMN seconds_at_lapse bigint NOT NULL DEFAULT 0;
