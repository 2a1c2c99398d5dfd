-- What `holdfast admin block` refuses. Like a denylist's rule, it holds for every codec.
CREATE TABLE denied (
    id        bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    multihash bytea NOT NULL UNIQUE,
    cid       text  NOT NULL,
    reason    text  NOT NULL
);

CREATE INDEX content_blocked ON content (id) WHERE blocked IS NOT NULL;
