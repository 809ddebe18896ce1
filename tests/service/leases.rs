//! Claims, heartbeats and rescues that come late, early or not at all.

use serde_json::json;

use crate::support::database::sql;
use crate::support::games::{HARD, SMALL, SMALL_VALUE, assert_solved};
use crate::support::{eventually, serve};

#[test]
fn a_new_process_waits_a_lease_before_it_rescues() {
    let service = serve("--workers 0 --lease 1000");
    let job = service.api.submit("", SMALL);
    let expire = "UPDATE queue SET status = 'running', attempts = 1, lease = job_id,
        lease_until = now() - interval '1 hour'";
    sql(&service.database.url, expire);
    let newcomer = service.database.start("serve --workers 0 --lease 1000");
    assert_eq!(newcomer.client().job(&format!("{job}?wait=1.5"))["status"], "running");

    let _heir = service.database.start("worker --lease 2");
    assert_solved(&service.api.await_end(&job), SMALL_VALUE);
}

#[test]
fn a_claim_that_commits_without_an_answer_spends_no_attempt() {
    let service = serve("--workers 0 --lease 1000");
    let job = service.api.submit("", SMALL);
    // The claim commits, but its row cannot be read: to the pool, that is a lost answer.
    sql(&service.database.url, "ALTER TABLE jobs ALTER read_seconds DROP NOT NULL");
    sql(&service.database.url, "UPDATE jobs SET read_seconds = NULL");
    let worker = service.database.start("worker --lease 1000");
    worker.await_log("cannot claim jobs");
    sql(&service.database.url, "UPDATE jobs SET read_seconds = 0");
    assert_eq!(service.api.await_end(&job)["attempts"], 1);
}

#[test]
fn postgres_gives_up_on_a_statement_when_its_caller_does() {
    let service = serve("--workers 0 --database-timeout 2");
    let stall = "CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql
            AS 'BEGIN PERFORM pg_sleep(1000); RETURN NEW; END';
        CREATE TRIGGER stall BEFORE INSERT ON queue FOR EACH ROW EXECUTE FUNCTION stall()";
    sql(&service.database.url, stall);
    service.api.post("/v1/jobs", SMALL).problem(503, "database_unavailable");
    let asleep = "pg_stat_activity WHERE datname = current_database() AND wait_event = 'PgSleep'";
    eventually("its end", || (service.database.count(asleep) == 0).then_some(()));
    assert_eq!(service.database.count("jobs"), 0);
}

#[test]
fn a_beat_that_is_older_than_the_stored_one_keeps_the_lease_and_changes_no_bound() {
    let service = serve("--workers 0");
    let mut worker = service.database.start("worker");
    let job = service.api.submit("", &*HARD);
    service.api.await_attempt(&job, 1);
    let overtake = r#"UPDATE queue SET lease_until = now() + interval '1 day',
        progress = progress::jsonb || '{"elapsed_seconds": 3000}'"#;
    sql(&service.database.url, overtake);
    let newer = service.api.job(&job)["progress"].clone();
    assert_eq!(newer["elapsed_seconds"], 3000.0);

    let renewed = "queue WHERE lease_until < now() + interval '1 hour'";
    eventually("a heartbeat", || (service.database.count(renewed) == 1).then_some(()));
    worker.terminate();
    let queued = service.api.job(&job);
    assert_eq!((&queued["status"], &queued["progress"]), (&json!("queued"), &newer));
}

#[test]
fn a_large_game_is_not_loaded_to_cancel_it_and_keeps_its_best() {
    let service = serve("--workers 0");
    let mut worker = service.database.start("worker");
    let job = service.api.submit("", &*HARD);
    service.api.await_attempt(&job, 1);
    worker.terminate();
    let before = service.api.job(&job)["progress"].clone();
    sql(&service.database.url, "UPDATE jobs SET game_bytes = 1e9");

    let result = &service.api.cancel(&job)["result"];
    assert_eq!(result["warnings"][0]["code"], "not_evaluated");
    for field in ["strategy", "lower_bound", "upper_bound", "gap"] {
        assert_eq!(result[field], before[field]);
    }
    let restore = "UPDATE jobs SET game_bytes = coalesce(length(game),
        (SELECT sum(length(bytes)) FROM blobs))";
    sql(&service.database.url, restore);
    let strategy = json!({"strategy": result["exact"]["strategy"]}).to_string();
    let worth = service.api.post(&format!("{job}/evaluate"), strategy).json(200);
    assert_eq!(worth["strategy"], result["strategy"]);
}

#[test]
fn nothing_is_claimed_ahead_when_jobs_have_one_attempt() {
    let service = serve("--workers 0");
    let jobs = [(); 20].map(|()| service.api.submit("", r#"{"payoffs": [[[1]], [[1]]]}"#));
    let note = "CREATE TABLE claims (lease uuid);
        CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql
            AS 'BEGIN INSERT INTO claims VALUES (NEW.lease); RETURN NEW; END';
        CREATE TRIGGER note AFTER UPDATE OF status ON queue FOR EACH ROW EXECUTE FUNCTION note()";
    sql(&service.database.url, note);
    let _worker = service.database.start("worker --workers 1 --max-attempts 1");
    jobs.iter().for_each(|job| drop(service.api.await_end(job)));
    assert_eq!(service.database.count("(SELECT DISTINCT lease FROM claims) leases"), jobs.len());
}
