//! Databases that earlier and later releases have written.

use serde_json::json;

use crate::support::database::sql;
use crate::support::games::{SMALL, SMALL_VALUE, assert_no_worse, assert_solved};
use crate::support::{Database, serve};

/// Each release that changes the schema or the stored form of a game adds a dump, made by
/// `scripts/dump-fixture`. No dump is ever changed.
const DUMPS: [&str; 1] = [include_str!("fixtures/0001.sql")];

#[test]
fn jobs_in_every_state_survive_the_migrations_since_each_dump() {
    for dump in DUMPS {
        let database = Database::create();
        sql(&database.url, dump);
        let process = database.start("serve --workers 0");
        let api = process.client();
        let [completed, cancelled, failed, running, queued] =
            ["completed", "cancelled", "failed", "running", "queued"]
                .map(|state| api.list(&format!("label=state={state}")).pop().unwrap());
        assert_solved(&api.job(&completed), SMALL_VALUE);
        assert_eq!(api.post(&format!("{completed}/samples"), "").status, 200);
        assert_eq!(api.get(&format!("{completed}/certificate")).status, 200);
        assert_eq!(api.job(&cancelled)["result"]["termination"], "cancelled");
        assert_eq!(api.job(&failed)["error"]["code"], "too_many_attempts");
        let before = api.job(&running)["progress"].clone();
        assert!(before["strategy"].is_array());
        let retry = api.with("Idempotency-Key", "fixture");
        let example = include_str!("fixtures/queued.json");
        assert_eq!(retry.submit("label=state=queued", example), queued);

        let _worker = database.start("worker");
        assert_solved(&api.await_end(&queued), SMALL_VALUE);
        api.await_job(&running, |job| job["attempts"] == json!(2));
        assert_no_worse(&before, &api.cancel(&running)["result"]);
    }
}

#[test]
fn a_process_starts_on_the_schema_of_a_later_release() {
    let service = serve("--workers 0");
    let later = "ALTER TABLE jobs ADD COLUMN note text;
        INSERT INTO _sqlx_migrations (version, description, success, checksum, execution_time)
        VALUES (9999, 'later', true, '', 0)";
    sql(&service.database.url, later);
    let older = service.database.start("serve");
    assert_solved(&older.client().solve("", SMALL), SMALL_VALUE);
}

#[test]
fn a_game_in_an_unknown_form_fails_its_job_with_a_reason() {
    let service = serve("--workers 0");
    let [unreadable, sound] = [(); 2].map(|()| service.api.submit("", SMALL));
    let spoil = "UPDATE jobs SET game = 'from the future' WHERE id = (SELECT id FROM jobs ORDER BY id LIMIT 1)";
    sql(&service.database.url, spoil);
    let _worker = service.database.start("worker");
    assert_eq!(service.api.await_end(&unreadable)["error"]["code"], "unreadable_job");
    assert_solved(&service.api.await_end(&sound), SMALL_VALUE);
}
