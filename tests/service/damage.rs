//! A damaged row fails its own job, and no other.

use firstmover::generate::Family;

use crate::support::database::sql;
use crate::support::games::{SMALL, SMALL_VALUE, assert_solved, json, three_players};
use crate::support::{Database, eventually, serve};

/// Runs statements in which `$job` stands for the job's id.
fn spoil(database: &Database, job: &str, statements: &str) {
    let id = job.rsplit('/').next().unwrap();
    sql(&database.url, &statements.replace("$job", &format!("'{id}'")));
}

fn set(change: &str) -> String {
    format!("UPDATE queue SET {change} WHERE job_id = $job")
}

const UNREADABLE: [(&str, &str); 6] = [
    (r#"progress = '{"nodes": "many"}'"#, "progress"),
    ("progress = '[]'", "progress"),
    (r#"progress = '{"nodes": 1, "elapsed_seconds": 1e999}'"#, "progress"),
    (r#"progress = '{"nodes": 1, "elapsed_seconds": -5}'"#, "progress"),
    (r#"progress = '{"nodes": 18446744073709551615, "elapsed_seconds": 1}'"#, "progress"),
    ("exact_strategy = '{}'", "strategy"),
];

#[test]
fn an_unreadable_row_fails_its_job_and_those_behind_it_run() {
    let service = serve("--workers 0");
    let (api, database) = (&service.api, &service.database);
    let damaged = UNREADABLE.map(|(change, column)| {
        let job = api.submit("", SMALL);
        spoil(database, &job, &set(change));
        assert_eq!(api.job(&job)["status"], "queued");
        (job, column)
    });
    let sound = api.submit("", SMALL);
    assert_eq!(api.list("status=queued").len(), damaged.len() + 1);

    let _worker = database.start("worker --workers 1");
    assert_solved(&api.await_end(&sound), SMALL_VALUE);
    for (job, column) in &damaged {
        let error = &api.await_end(job)["error"];
        assert_eq!(error["code"], "unreadable_job");
        assert!(error["detail"].as_str().unwrap().contains(column), "{error}");
    }
    assert_eq!(api.list("status=failed").len(), damaged.len());
}

#[test]
fn a_count_or_a_time_out_of_range_does_not_keep_a_job_from_its_answer() {
    let service = serve("--workers 0");
    let changes = [
        "slots = 0",
        "slots = -3",
        "attempts = 2147483647",
        "attempts = -2147483648",
        "started_at = 'infinity'",
    ];
    let jobs = changes.map(|change| {
        let job = service.api.submit("", SMALL);
        spoil(&service.database, &job, &set(change));
        job
    });
    let _worker = service.database.start("worker --workers 1");
    jobs.iter().for_each(|job| assert_solved(&service.api.await_end(job), SMALL_VALUE));
}

#[test]
fn a_game_that_has_lost_its_parts_fails_its_job() {
    let service = serve("--workers 0");
    let large = json(&three_players(Family::Ties, 25, 1));
    let jobs = [
        "DELETE FROM blobs WHERE job_id = $job",
        "UPDATE jobs SET game_bytes = 4e18 WHERE id = $job",
        "UPDATE jobs SET game_bytes = -1 WHERE id = $job",
    ]
    .map(|damage| {
        let job = service.api.submit("", &large);
        spoil(&service.database, &job, damage);
        job
    });
    let _worker = service.database.start("worker --workers 1");
    for job in &jobs {
        assert_eq!(service.api.await_end(job)["error"]["code"], "unreadable_job");
    }
}

#[test]
fn a_damaged_job_can_be_cancelled_and_holds_up_no_other_cancel() {
    let service = serve("--workers 0");
    let resumable = set(r#"progress = '{"nodes": 1, "elapsed_seconds": 1}', strategy = '"x"'"#);
    let damages = [
        set("progress = '7'"),
        format!("{resumable}; UPDATE jobs SET summary = '[]', options = '0' WHERE id = $job"),
        resumable,
        set("turn = turn"),
    ];
    let jobs = damages.map(|damage| {
        let job = service.api.submit("", SMALL);
        spoil(&service.database, &job, &damage);
        job
    });
    sql(&service.database.url, "UPDATE queue SET cancel_requested = true");
    jobs.iter().for_each(|job| assert_eq!(service.api.await_end(job)["status"], "cancelled"));
}

#[test]
fn stray_rows_hold_up_no_rescue_and_change_no_ending() {
    let mut service = serve("");
    let ended = [(); 2].map(|()| service.api.solve("certificate=true", SMALL));
    service.process.terminate();
    let process = service.database.start("serve --workers 0 --lease 1");
    let (api, database) = (process.client(), &service.database);
    let lost = api.submit("", SMALL);
    // As `pg_restore --disable-triggers` can leave them, with no foreign key checked.
    let strays = "SET session_replication_role = replica;
        INSERT INTO queue (job_id, owner, turn, slots) SELECT job_id, owner, 0, 1 FROM endings
            UNION ALL SELECT gen_random_uuid(), 'default', 0, 1;
        UPDATE queue SET status = 'running', lease = job_id, lease_until = now(), attempts = CASE
            WHEN job_id IN ($job, (SELECT id FROM jobs ORDER BY id LIMIT 1)) THEN 1
            ELSE 2147483647 END";
    spoil(database, &lost, strays);
    let _worker = database.start("worker");
    assert_solved(&api.await_end(&lost), SMALL_VALUE);
    eventually("an empty queue", || (database.count("queue") == 0).then_some(()));
    ended.iter().for_each(|job| assert_eq!(&api.job(&crate::support::client::path(job)), job));
}

#[test]
fn a_job_that_has_lost_its_state_shows_as_failed_and_can_be_deleted() {
    let service = serve("");
    let [lost, sound] =
        [(); 2].map(|()| crate::support::client::path(&service.api.solve("", SMALL)));
    spoil(&service.database, &lost, "DELETE FROM endings WHERE job_id = $job");
    assert_eq!(service.api.list(""), [sound, lost.clone()]);
    assert_eq!(service.api.await_end(&lost)["error"]["code"], "unreadable_job");
    assert_eq!(service.api.send("DELETE", &lost).status, 204);
}

#[test]
fn a_result_that_the_database_refuses_fails_its_job_at_once() {
    let service = serve("");
    sql(&service.database.url, "ALTER TABLE endings ADD CHECK (result IS NULL)");
    let job = service.api.solve("", SMALL);
    assert_eq!((&job["error"]["code"], &job["attempts"]), (&"unstorable_result".into(), &1.into()));
    service.process.await_log("violates check constraint");
}
