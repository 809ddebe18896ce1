//! Databases that earlier and later releases have written.

use std::fs::File;
use std::path::Path;

use flate2::read::GzDecoder;
use serde_json::{Value, json};

use crate::record::{assert_kept, releases};
use crate::support::database::sql;
use crate::support::games::{SMALL, SMALL_VALUE, assert_no_worse, assert_solved};
use crate::support::process::succeeds;
use crate::support::{Client, Database, serve};

fn unpacked(release: &Path, name: &str) -> String {
    std::io::read_to_string(GzDecoder::new(File::open(release.join(name)).unwrap())).unwrap()
}

/// Asks again for each job, its history, its game and its certificate.
fn assert_answers_as(release: &Path, api: &Client, except: Option<&str>) {
    let replies = unpacked(release, "replies.jsonl.gz");
    assert!(replies.lines().count() > 100);
    for line in replies.lines() {
        let (path, then): (String, Value) = serde_json::from_str(line).unwrap();
        if except.is_none_or(|status| then["status"] != status) {
            assert_kept(&then, &api.get(&path).json(200), &path);
        }
        if let Some(game) = then["labels"]["game"].as_str() {
            let file = format!("games/{game}/{}.zst", then["options"]["concept"].as_str().unwrap());
            let certificate = api.get(&format!("{path}/certificate")).body;
            assert!(certificate == std::fs::read(release.join(file)).unwrap(), "{path}");
        }
    }
}

#[test]
fn every_job_of_each_release_reads_as_it_did_also_through_a_backup() {
    for release in releases() {
        let [database, restored] = Database::several();
        sql(&database.url, &unpacked(&release, "database.sql.gz"));
        let file = tempfile::NamedTempFile::new().unwrap();
        succeeds(database.command("backup").arg(file.path()));
        succeeds(restored.command("restore").arg(file.path()));
        // So long a lease leaves the running job unrescued. A restore hands it back.
        for (database, except) in [(database, None), (restored, Some("running"))] {
            let process = database.start("serve --workers 0 --lease 1d");
            assert_answers_as(&release, &process.client(), except);
        }
    }
}

#[test]
fn jobs_in_every_state_survive_the_migrations_since_each_release() {
    let dumps = releases().into_iter().map(|release| unpacked(&release, "database.sql.gz"));
    for dump in dumps.chain([include_str!("fixtures/0001.sql").to_owned()]) {
        let database = Database::create();
        sql(&database.url, &dump);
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

        // The lease would otherwise end by the clock of the machine that made the record.
        sql(&database.url, "UPDATE queue SET lease_until = now() WHERE lease IS NOT NULL");
        let _worker = database.start("worker --workers 2 --lease 5");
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
