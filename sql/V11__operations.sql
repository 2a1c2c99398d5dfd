-- What operators' commands set, and the running total behind the capacity warning.

-- One row. Repair, rebalancing and deletion wait while `until` is in the future.
CREATE TABLE maintenance (
    only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row),
    until    timestamptz NOT NULL
);
INSERT INTO maintenance (until) VALUES ('epoch');

-- Set while a task is put off until the end of maintenance.
ALTER TABLE keeper_task ADD COLUMN paused boolean NOT NULL DEFAULT false;

-- Cluster peers that get no pins.
CREATE TABLE cordon (
    peer text PRIMARY KEY,
    name text NOT NULL
);

-- The sum of these rows is the size of all stored content. Writers only append, so that they never
-- wait for each other, and daemons fold the rows into one.
CREATE TABLE stored_bytes (bytes bigint NOT NULL);
INSERT INTO stored_bytes SELECT coalesce(sum(size), 0) FROM content WHERE stored;

CREATE FUNCTION count_stored_bytes() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    change bigint := CASE WHEN NEW.stored THEN coalesce(NEW.size, 0) ELSE 0 END
                   - CASE WHEN OLD.stored THEN coalesce(OLD.size, 0) ELSE 0 END;
BEGIN
    IF change <> 0 THEN
        INSERT INTO stored_bytes VALUES (change);
    END IF;
    RETURN NULL;
END
$$;
CREATE TRIGGER stored_bytes_added AFTER INSERT ON content
    FOR EACH ROW WHEN (NEW.stored) EXECUTE FUNCTION count_stored_bytes();
CREATE TRIGGER stored_bytes_changed AFTER UPDATE OF stored, size ON content
    FOR EACH ROW WHEN ((OLD.stored, OLD.size) IS DISTINCT FROM (NEW.stored, NEW.size))
    EXECUTE FUNCTION count_stored_bytes();
