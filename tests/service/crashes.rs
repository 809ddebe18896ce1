//! Workers that die, stall, panic or are told to stop.

use nix::sys::signal::Signal;
use serde_json::json;

use crate::support::games::{
    HARD, SLOW, SMALL, SMALL_VALUE, assert_earns_its_value, assert_no_worse, assert_solved,
};
use crate::support::{Database, Process, eventually, serve};

#[test]
fn the_job_of_a_killed_worker_resumes_and_gets_the_right_answer() {
    let (game, value) = &*SLOW;
    let service = serve("--workers 0 --lease 2");
    let mut victim = service.database.start("worker --lease 2");
    let job = service.api.submit("", game);
    service.api.await_attempt(&job, 1);
    victim.kill();
    let mut seen = service.api.job(&job)["progress"].clone();

    let heir = service.database.start("worker");
    let ended = eventually("the end", || {
        let now = service.api.job(&job);
        assert_no_worse(&seen, &now["progress"]);
        seen = now["progress"].clone();
        now["finished_at"].is_string().then_some(now)
    });
    heir.await_log("resumed from its best strategy");
    assert_solved(&ended, value);
    assert_eq!(ended["attempts"], 2);
    let rescues = [&service.api, &heir.client()].map(|api| api.metric("firstmover_rescues_total"));
    assert_eq!(rescues[0] + rescues[1], 1.0);
}

#[test]
fn a_result_is_no_worse_than_what_an_earlier_attempt_found() {
    let service = serve("--workers 0");
    let mut first = service.database.start("worker");
    let job = service.api.submit("", &*HARD);
    service.api.await_attempt(&job, 1);
    service.api.await_job(&job, |job| job["progress"]["nodes"].as_u64() > Some(5));
    first.terminate();
    let before = service.api.job(&job)["progress"].clone();
    // As if the first attempt had used up the hour, so the second can find nothing by itself.
    let spend = r#"UPDATE queue SET progress = progress::jsonb || '{"elapsed_seconds": 3600}'"#;
    crate::support::database::sql(&service.database.url, spend);

    let _second = service.database.start("worker");
    let result = &service.api.await_end(&job)["result"];
    assert_eq!(result["termination"], "time_limit");
    assert_no_worse(&before, result);
    assert_earns_its_value(&HARD, result);
    assert!(result["stats"]["nodes"].as_u64() >= before["nodes"].as_u64());
}

#[test]
fn a_worker_paused_past_its_lease_changes_nothing() {
    let service = serve("--workers 0 --lease 2");
    let api = &service.api;
    let sleeper = service.database.start("worker --workers 2 --lease 2");
    let [ended, running] = [(); 2].map(|()| api.submit("", &*HARD));
    api.await_attempt(&ended, 1);
    api.await_attempt(&running, 1);
    sleeper.signal(Signal::SIGSTOP);

    let heir = service.database.start("worker --workers 2 --lease 100");
    api.await_attempt(&ended, 2);
    api.await_attempt(&running, 2);
    api.cancel(&ended);
    // With the heir paused too, any change could only be the sleeper's.
    heir.signal(Signal::SIGSTOP);
    let active = "pg_stat_activity WHERE datname = current_database() AND state = 'active'";
    eventually("its last statement", || (service.database.count(active) == 1).then_some(()));
    let before = [api.job(&ended), api.job(&running)];

    sleeper.signal(Signal::SIGCONT);
    eventually("both to be dropped", || {
        (sleeper.log().matches("attempt dropped").count() == 2).then_some(())
    });
    assert_eq!([api.job(&ended), api.job(&running)], before);
    assert_solved(&api.solve("", SMALL), SMALL_VALUE);
}

#[test]
#[cfg(debug_assertions)]
fn a_panic_fails_that_job_only() {
    let database = Database::create();
    let mut command = database.command("serve --workers 2");
    let process = Process::spawn(command.env("FIRSTMOVER_TEST_PANIC_TITLE", "doomed"));
    let api = process.client();
    let neighbour = api.submit("", &*HARD);
    api.await_attempt(&neighbour, 1);

    let failed = api.solve("", SMALL.replacen('{', r#"{"title": "doomed","#, 1));
    assert_eq!((&failed["status"], &failed["error"]["code"]), (&json!("failed"), &json!("panic")));
    assert_eq!(failed["attempts"], 1);
    assert_solved(&api.solve("", SMALL), SMALL_VALUE);
    api.await_attempt(&neighbour, 1);
}

#[test]
fn a_job_that_kills_each_worker_fails_at_the_cap_and_its_neighbour_does_not() {
    let flags = "--workers 2 --lease 2 --max-attempts 2";
    let service = serve("--workers 0 --lease 2 --max-attempts 2");
    let api = &service.api;
    let [killer, neighbour] = [(); 2].map(|()| api.submit("", &*HARD));
    for attempt in 1..=2 {
        let mut worker = service.database.start(&format!("worker {flags}"));
        api.await_attempt(&killer, attempt);
        worker.kill();
        api.await_job(&neighbour, |job| job["status"] == "queued");
    }
    let failed = api.await_end(&killer);
    assert_eq!((&failed["status"], &failed["attempts"]), (&json!("failed"), &json!(2)));
    assert_eq!(failed["error"]["code"], "too_many_attempts");
    assert!(failed["progress"]["strategy"].is_array());
    assert_eq!(api.job(&neighbour)["attempts"], 1);
}

#[test]
fn sigterm_hands_jobs_back_without_spending_an_attempt() {
    let service = serve("--workers 0");
    let mut worker = service.database.start("worker --lease 1000");
    let job = service.api.submit("", &*HARD);
    let running = service.api.await_attempt(&job, 1);
    assert!(worker.terminate().success());
    let queued = service.api.job(&job);
    assert_eq!((&queued["status"], &queued["attempts"]), (&json!("queued"), &json!(0)));
    assert_no_worse(&running["progress"], &queued["progress"]);

    let result = &service.api.cancel(&job)["result"];
    assert_eq!(result["strategy"], queued["progress"]["strategy"]);
    assert_no_worse(&queued["progress"], result);
    assert_earns_its_value(&HARD, result);
}

#[test]
fn sigterm_answers_a_waiting_submission_with_its_job() {
    let mut service = serve("--workers 0");
    let api = service.api.clone();
    let waiting = std::thread::spawn(move || api.submit("wait=1000", SMALL));
    let listed = eventually("the job", || service.api.list("").pop());
    assert!(service.process.terminate().success());
    assert_eq!(waiting.join().unwrap(), listed);
}

#[test]
fn a_cancel_reaches_another_process_and_outlives_a_dead_one() {
    let service = serve("--workers 0 --lease 2");
    let mut worker = service.database.start("worker --workers 2 --lease 2");
    let jobs = [(); 2].map(|()| service.api.submit("", &*HARD));
    for job in &jobs {
        service.api.await_attempt(job, 1);
    }
    let live = service.api.cancel(&jobs[0]);
    worker.kill();
    for job in [live, service.api.cancel(&jobs[1])] {
        assert_eq!(job["status"], "cancelled");
        assert_earns_its_value(&HARD, &job["result"]);
    }
}

#[test]
fn processes_that_start_together_all_migrate_and_share_the_work() {
    let database = Database::create();
    let commands = ["serve --workers 0", "serve --workers 1", "worker", "worker"];
    let mut processes = commands.map(|words| database.start(words));
    processes.iter().for_each(|process| assert_eq!(process.client().get("/readyz").status, 200));
    let api = processes[0].client();
    let jobs: Vec<String> = (0..40).map(|_| api.submit("", SMALL)).collect();
    jobs.iter().for_each(|job| assert_solved(&api.await_end(job), SMALL_VALUE));
    processes.iter_mut().for_each(|process| assert!(process.terminate().success()));
    let endings = processes.iter().map(|process| process.log().matches("job finished").count());
    assert_eq!(endings.sum::<usize>(), jobs.len());
    assert_eq!(database.count("endings WHERE attempts = 1"), jobs.len());
}
