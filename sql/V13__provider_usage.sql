-- What each archive and pinning service holds, without reading every copy.

ALTER TABLE archive_copy ADD COLUMN length bigint NOT NULL DEFAULT 0;
UPDATE archive_copy SET length = car_length FROM content WHERE id = content_id AND car_length IS NOT NULL;
ALTER TABLE archive_copy ALTER COLUMN length DROP DEFAULT;

-- Storj bills a smaller object as 50 kB.
CREATE FUNCTION billed_length(length bigint) RETURNS bigint
    LANGUAGE sql IMMUTABLE RETURN greatest(length, 50000);

-- Like `stored_bytes`: the rows of a provider add up to its usage, and a daemon folds them into one.
CREATE TABLE provider_usage (
    kind         text   NOT NULL,
    name         text   NOT NULL,
    objects      bigint NOT NULL,
    bytes        bigint NOT NULL,
    billed_bytes bigint NOT NULL
);
INSERT INTO provider_usage
SELECT 'archive', archive, count(*), sum(length), sum(billed_length(length)) FROM archive_copy GROUP BY archive
UNION ALL
SELECT 'service', service, count(*), coalesce(sum(size), 0), coalesce(sum(size), 0)
FROM content, unnest(services) service GROUP BY service;

CREATE FUNCTION count_archive_usage() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF TG_OP <> 'INSERT' THEN
        INSERT INTO provider_usage VALUES ('archive', OLD.archive, -1, -OLD.length, -billed_length(OLD.length));
    END IF;
    IF TG_OP <> 'DELETE' THEN
        INSERT INTO provider_usage VALUES ('archive', NEW.archive, 1, NEW.length, billed_length(NEW.length));
    END IF;
    RETURN NULL;
END
$$;
CREATE TRIGGER archive_usage_changed AFTER INSERT OR DELETE OR UPDATE OF archive, length ON archive_copy
    FOR EACH ROW EXECUTE FUNCTION count_archive_usage();

CREATE FUNCTION count_service_usage() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO provider_usage
    SELECT 'service', service, sign, sign * size, sign * size
    FROM (VALUES (-1, OLD.services, coalesce(OLD.size, 0)), (1, NEW.services, coalesce(NEW.size, 0)))
        change (sign, services, size), unnest(services) service;
    RETURN NULL;
END
$$;
CREATE TRIGGER service_usage_added AFTER INSERT ON content
    FOR EACH ROW WHEN (NEW.services <> '{}') EXECUTE FUNCTION count_service_usage();
CREATE TRIGGER service_usage_changed AFTER UPDATE OF services, size ON content
    FOR EACH ROW WHEN (OLD.services <> NEW.services OR (NEW.services <> '{}' AND OLD.size IS DISTINCT FROM NEW.size))
    EXECUTE FUNCTION count_service_usage();
