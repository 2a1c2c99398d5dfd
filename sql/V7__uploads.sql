-- What uploads take up before they are paid for. Quotas are sums over these two tables.

-- An upload on its way in. Its bytes are on the disk of the daemon that takes it.
CREATE TABLE upload (
    id         uuid PRIMARY KEY,
    address    text        NOT NULL,
    reserved   bigint      NOT NULL DEFAULT 0,
    expires_at timestamptz NOT NULL,
    -- For a resumable upload: what it was created with, and what became of it.
    length     bigint,
    metadata   text,
    cid        text COLLATE "C"
);

-- Who staged a root. It counts until it expires or its content is no longer staged.
CREATE TABLE upload_root (
    cid        text COLLATE "C" NOT NULL,
    address    text        NOT NULL,
    bytes      bigint      NOT NULL,
    expires_at timestamptz NOT NULL,
    PRIMARY KEY (cid, address)
);
