-- A job is a row of `jobs`, which never changes, and exactly one row of either `queue` or
-- `endings`. So the only table that is rewritten holds unfinished jobs alone, and stays small.

CREATE TABLE jobs (
    id uuid PRIMARY KEY, -- version 7, so it sorts by time
    owner text NOT NULL,
    created_at timestamptz NOT NULL DEFAULT now(),
    -- json, unlike jsonb, keeps every string and number as it was written.
    labels json NOT NULL,
    options json NOT NULL,
    summary json NOT NULL,
    read_seconds float8 NOT NULL,
    game_bytes bigint NOT NULL,
    game bytea, -- starts with its format version; null if it is in `blobs`
    idempotency_key text,
    fingerprint bytea, -- of the request that carried the key
    CHECK ((idempotency_key IS NULL) = (fingerprint IS NULL))
);
CREATE INDEX jobs_by_owner ON jobs (owner, id);
CREATE UNIQUE INDEX jobs_by_key ON jobs (owner, idempotency_key) WHERE idempotency_key IS NOT NULL;

CREATE TABLE queue (
    job_id uuid PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
    owner text NOT NULL,
    turn bigint NOT NULL, -- the lowest runs first, and an owner has one job a turn
    slots integer NOT NULL, -- solver threads to set aside
    status text NOT NULL DEFAULT 'queued' CHECK (status IN ('queued', 'running')),
    attempts integer NOT NULL DEFAULT 0,
    -- Names the running attempt. Its number cannot, since a job handed back gets it again.
    lease uuid,
    lease_until timestamptz,
    cancel_requested boolean NOT NULL DEFAULT false,
    started_at timestamptz,
    progress json,
    strategy json,
    exact_strategy json,
    CHECK ((status = 'running') = (lease IS NOT NULL)),
    CHECK ((status = 'running') = (lease_until IS NOT NULL))
) WITH (
    fillfactor = 70,
    autovacuum_vacuum_scale_factor = 0,
    autovacuum_vacuum_threshold = 1000,
    vacuum_truncate = false -- truncating takes a lock that stops claims
);
CREATE INDEX queue_waiting ON queue (turn) WHERE status = 'queued' AND NOT cancel_requested;
CREATE INDEX queue_running ON queue (owner) WHERE status = 'running';
CREATE INDEX queue_cancelled ON queue (turn) WHERE cancel_requested;

-- The primary key is what makes a second ending impossible.
CREATE TABLE endings (
    job_id uuid PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
    owner text NOT NULL,
    status text NOT NULL CHECK (status IN ('completed', 'cancelled', 'failed')),
    attempts integer NOT NULL,
    started_at timestamptz,
    finished_at timestamptz NOT NULL DEFAULT now(),
    progress json,
    strategy json,
    brief json, -- the part of the result that lists show
    result json,
    error json
);
CREATE INDEX endings_by_status ON endings (owner, status, job_id);
CREATE INDEX endings_by_age ON endings (finished_at);

CREATE TABLE owners (
    name text PRIMARY KEY,
    last_turn bigint NOT NULL
) WITH (fillfactor = 20);

-- Each filter that a job answers to. bytea, because text cannot hold NUL.
CREATE TABLE labels (
    job_id uuid NOT NULL REFERENCES jobs ON DELETE CASCADE,
    owner text NOT NULL,
    term bytea NOT NULL,
    PRIMARY KEY (job_id, term)
);
CREATE INDEX labels_by_term ON labels (owner, term, job_id);

CREATE TABLE history (
    job_id uuid NOT NULL REFERENCES jobs ON DELETE CASCADE,
    elapsed_seconds float8 NOT NULL,
    progress json NOT NULL,
    PRIMARY KEY (job_id, elapsed_seconds)
);

-- Large games and certificates, in parts, so that no statement carries more than a few megabytes.
-- The parts are written before the job's row, to hold the owner's lock as briefly as possible.
CREATE TABLE blobs (
    job_id uuid NOT NULL REFERENCES jobs ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED,
    name text NOT NULL,
    part integer NOT NULL,
    bytes bytea NOT NULL,
    PRIMARY KEY (job_id, name, part)
);
-- Doubles and zstd do not compress, and trying costs more than the write.
ALTER TABLE blobs ALTER bytes SET STORAGE EXTERNAL;
ALTER TABLE jobs ALTER game SET STORAGE EXTERNAL;
