//! Which job runs next, and on how many threads.

use crate::support::database::sql;
use crate::support::games::{HARD, SMALL, SMALL_VALUE, assert_solved, batch_of};
use crate::support::serve;

/// A game of one profile is quick even in a debug build.
const QUICK: &str = r#"{"payoffs": [[[1]], [[1]]]}"#;

#[test]
fn owners_take_turns_whatever_their_backlog() {
    let service = serve("--workers 0 --api-keys ann:a,bob:b");
    let owners = ["ann", "ann", "ann", "ann", "ann", "bob", "bob", "bob"];
    let jobs = owners.map(|owner| (owner, service.api.with_key(&owner[..1]).submit("", SMALL)));
    let worker = service.database.start("worker --workers 1 --log debug");
    let position = |job: &str| {
        let id = job.rsplit('/').next().unwrap();
        worker.await_log(id);
        worker.log().find(id)
    };
    let mut order: Vec<_> = jobs.iter().map(|(owner, job)| (position(job), *owner)).collect();
    order.sort();
    let order: Vec<&str> = order.into_iter().map(|(_, owner)| owner).collect();
    assert_eq!(order[0], "bob");
    for turn in [&order[1..3], &order[3..5]] {
        assert_ne!(turn[0], turn[1], "{order:?}");
    }
}

#[test]
fn a_job_takes_a_slot_for_each_thread_and_is_not_passed_over() {
    let service = serve("--workers 2");
    let api = &service.api;
    let narrow = api.submit("", &*HARD);
    api.await_attempt(&narrow, 1);
    let (wide, last) = (api.submit("threads=8", &*HARD), api.submit("", SMALL));
    assert_eq!(api.job(&format!("{last}?wait=0.6"))["status"], "queued");
    assert_eq!(api.list("status=running"), [&*narrow]);

    api.cancel(&narrow);
    api.await_attempt(&wide, 1);
    assert_eq!(api.job(&format!("{last}?wait=0.6"))["status"], "queued");
    let warnings = api.cancel(&wide)["result"]["warnings"].to_string();
    assert!(warnings.contains("threads_reduced"), "{warnings}");
    assert_solved(&api.await_end(&last), SMALL_VALUE);
}

#[test]
fn jobs_claimed_ahead_of_a_long_one_go_back_untouched() {
    let service = serve("--workers 0");
    let api = &service.api;
    api.post("/v1/batches", batch_of(&[QUICK; 20])).json(202);
    let (long, behind) = (api.submit("", &*HARD), [(); 3].map(|()| api.submit("", SMALL)));
    let before = behind.each_ref().map(|job| api.job(job));
    let _worker = service.database.start("worker --workers 1 --lease 1000");
    api.await_attempt(&long, 1);
    behind
        .iter()
        .zip(&before)
        .for_each(|(job, before)| drop(api.await_job(job, |now| now == before)));

    api.cancel(&long);
    for job in &behind {
        assert_eq!(api.await_end(job)["attempts"], 1);
    }
}

#[test]
fn a_long_job_in_a_deep_backlog_sends_back_all_that_were_claimed_behind_it() {
    let service = serve("--workers 0");
    let api = &service.api;
    api.post("/v1/batches", batch_of(&[QUICK; 300])).json(202);
    let long = api.submit("", &*HARD);
    let behind = api.post("/v1/batches", batch_of(&[QUICK; 300])).json(202);
    let _worker = service.database.start("worker --workers 1 --lease 1000");
    api.await_attempt(&long, 1);
    let batch = format!("/v1/batches/{}", behind["id"].as_str().unwrap());
    api.await_job(&batch, |now| now["counts"]["queued"] == 300);
    assert_eq!(service.database.count("queue WHERE attempts > 0 OR started_at IS NOT NULL"), 1);

    api.cancel(&long);
    api.await_job(&batch, |now| now["counts"]["completed"] == 300);
    assert_eq!(service.database.count("endings WHERE attempts = 1"), 601);
}

#[test]
fn jobs_on_their_way_back_are_not_passed_over() {
    let service = serve("--workers 0");
    let api = &service.api;
    api.post("/v1/batches", batch_of(&[QUICK; 20])).json(202);
    api.submit("time_limit=0.2", &*HARD);
    let behind = [(); 45].map(|()| api.submit("", QUICK));
    let slow_return = "CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql
            AS 'BEGIN PERFORM pg_sleep(0.2); RETURN NEW; END';
        CREATE TRIGGER stall BEFORE UPDATE ON queue FOR EACH ROW
            WHEN (OLD.status = 'running' AND NEW.status = 'queued') EXECUTE FUNCTION stall()";
    sql(&service.database.url, slow_return);
    let _worker = service.database.start("worker --workers 1 --database-timeout 60");
    behind.iter().for_each(|job| drop(api.await_end(job)));
    let starts = |order| {
        let query = format!("SELECT started_at::text AS start FROM endings ORDER BY {order}");
        sql(&service.database.url, &query)
    };
    assert_eq!(starts("job_id"), starts("started_at"));
}

#[test]
fn cancelled_deleted_and_repeated_submissions_cost_their_owner_no_turns() {
    let service = serve("--workers 0 --api-keys ann:a,bob:b");
    let (ann, bob) = (service.api.with_key("a"), service.api.with_key("b"));
    let _backlog = [(); 20].map(|()| ann.submit("", SMALL));
    let unwanted = [(); 10].map(|()| bob.submit("", SMALL));
    unwanted[..5].iter().for_each(|job| drop(bob.cancel(job)));
    unwanted[5..].iter().for_each(|job| assert_eq!(bob.send("DELETE", job).status, 204));
    let _repeats = [(); 10].map(|()| bob.with("Idempotency-Key", "once").submit("", SMALL));
    bob.submit("", SMALL);
    let ahead =
        "queue WHERE owner = 'ann' AND turn < (SELECT max(turn) FROM queue WHERE owner = 'bob')";
    assert_eq!(service.database.count(ahead), 2);
}

#[test]
fn a_job_that_comes_back_gives_nobody_a_head_start() {
    let service = serve("--workers 0 --api-keys ann:a,bob:b,cat:c");
    let [ann, bob, cat] = ["a", "b", "c"].map(|key| service.api.with_key(key));
    let (long, mut worker) = (cat.submit("", &*HARD), service.database.start("worker --workers 1"));
    cat.await_job(&long, |job| job["progress"]["lower_bound"].is_f64());
    let backlog = [(); 12].map(|()| ann.submit("", SMALL));
    backlog[..8].iter().for_each(|job| drop(ann.cancel(job)));
    worker.terminate();
    assert_eq!(cat.job(&long)["status"], "queued");

    bob.post("/v1/batches", batch_of(&[SMALL; 4])).json(202);
    let order = sql(&service.database.url, "SELECT owner FROM queue ORDER BY turn, owner");
    assert_eq!(order[..5], ["cat", "bob", "ann", "bob", "ann"]);
}
