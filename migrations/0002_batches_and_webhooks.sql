-- The release before this one may run beside these tables. It knows none of them, so all that must
-- happen when it ends a job is done by a trigger.

ALTER TABLE queue ADD awaited_by uuid[]; -- the webhooks of the job and of its batch

-- Neither is a foreign key: a revision outlives its parent, and a batch lists its own jobs.
ALTER TABLE jobs ADD parent_id uuid, ADD batch_id uuid;

-- A batch never changes. How it stands follows from those of its jobs that still exist.
CREATE TABLE batches (
    id uuid PRIMARY KEY,
    owner text NOT NULL,
    created_at timestamptz NOT NULL DEFAULT now(),
    labels json NOT NULL,
    job_ids uuid[] NOT NULL, -- in the order given
    idempotency_key text,
    fingerprint bytea,
    CHECK ((idempotency_key IS NULL) = (fingerprint IS NULL))
);
CREATE INDEX batches_by_age ON batches (created_at);
CREATE UNIQUE INDEX batches_by_key ON batches (owner, idempotency_key)
    WHERE idempotency_key IS NOT NULL;

CREATE TABLE webhooks (
    id uuid PRIMARY KEY, -- that of its job or its batch
    job_id uuid REFERENCES jobs ON DELETE CASCADE,
    batch_id uuid REFERENCES batches ON DELETE CASCADE,
    owner text NOT NULL,
    lane text NOT NULL, -- the owner and the receiver; each lane has its own share of the calls
    url text NOT NULL,
    secret bytea NOT NULL,
    awaited integer NOT NULL, -- its jobs that are still in the queue
    status text NOT NULL DEFAULT 'waiting'
        CHECK (status IN ('waiting', 'pending', 'delivered', 'failed')),
    attempts integer NOT NULL DEFAULT 0,
    queued_at timestamptz,
    due_at timestamptz, -- during an attempt, when that counts as lost
    last_attempt_at timestamptz,
    last_error text,
    CHECK ((job_id IS NULL) <> (batch_id IS NULL)),
    CHECK ((status = 'pending') = (due_at IS NOT NULL))
);
CREATE INDEX webhooks_of_jobs ON webhooks (job_id) WHERE job_id IS NOT NULL;
CREATE INDEX webhooks_of_batches ON webhooks (batch_id) WHERE batch_id IS NOT NULL;
CREATE INDEX webhooks_due ON webhooks (lane, due_at) WHERE due_at IS NOT NULL;

-- However a job ends, its row leaves the queue. The lock on a webhook's row lets just one of two
-- transactions see that it ended the last job, and taking the locks in order avoids a deadlock.
CREATE FUNCTION queue_webhooks() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    webhook record;
    is_due boolean;
BEGIN
    FOR webhook IN
        SELECT id, count(*) AS ended FROM gone, unnest(awaited_by) AS id GROUP BY id ORDER BY id
    LOOP
        UPDATE webhooks SET awaited = awaited - webhook.ended,
            status = CASE WHEN awaited > webhook.ended THEN 'waiting' ELSE 'pending' END,
            queued_at = CASE WHEN awaited <= webhook.ended THEN now() END,
            due_at = CASE WHEN awaited <= webhook.ended THEN now() END
        WHERE id = webhook.id AND status = 'waiting'
        RETURNING status = 'pending' INTO is_due;
        IF is_due THEN
            PERFORM pg_notify('firstmover', 'database ffffffff-ffff-ffff-ffff-ffffffffffff');
        END IF;
    END LOOP;
    RETURN NULL;
END
$$;
CREATE TRIGGER queue_webhooks AFTER DELETE ON queue REFERENCING OLD TABLE AS gone
    FOR EACH STATEMENT EXECUTE FUNCTION queue_webhooks();
