//! Postgres goes away, and comes back.

use crate::support::games::{SLOW, SMALL, SMALL_VALUE, assert_solved};
use crate::support::process::command;
use crate::support::proxy::{Cut, Proxy};
use crate::support::servers::open_folder;
use crate::support::{Database, Process, eventually};

/// Begins the outage in mid-solve, and ends it only once the result is waiting.
fn outlasts<T>(url: &str, state: &mut T, begin: impl Fn(&mut T), end: impl Fn(&mut T)) {
    let (game, value) = &*SLOW;
    let flags = "serve --lease 2 --database-timeout 2 --log info,firstmover::worker=debug";
    let process = Process::spawn(command(flags).env("DATABASE_URL", url));
    let api = process.client();
    let job = api.submit("", game);
    api.await_attempt(&job, 1);

    begin(state);
    let retrying = api.with("Idempotency-Key", "once");
    std::thread::scope(|scope| {
        for (method, path) in [("GET", "/readyz"), ("GET", &job), ("POST", "/v1/jobs")] {
            let api = &retrying;
            scope.spawn(move || {
                let reply = api.try_send(method, path, SMALL.as_bytes()).unwrap();
                reply.problem(503, "database_unavailable");
                assert!(reply.header("retry-after").is_some());
            });
        }
    });
    assert_eq!(api.get("/healthz").status, 200);
    assert_eq!(api.metric("firstmover_database_up"), 0.0);
    process.await_log("job solved");
    process.await_log("cannot look for lost jobs");
    assert!(!process.log().contains("job finished"));

    end(state);
    process.await_log("job finished");
    eventually("readiness", || (api.get("/readyz").status == 200).then_some(()));
    let ended = api.await_end(&job);
    assert_solved(&ended, value);
    assert_eq!(ended["attempts"], 1);
    assert_solved(&retrying.solve("", SMALL), SMALL_VALUE);
    assert_eq!(api.list("").len(), 2);
}

fn outlasts_a_cut(cut: Cut) {
    let database = Database::create();
    let proxy = Proxy::start(&database, cut);
    outlasts(&proxy.url, &mut &proxy, |proxy| proxy.toggle(), |proxy| proxy.toggle());
}

#[test]
fn the_service_outlasts_closed_connections() {
    outlasts_a_cut(Cut::Closed);
}

#[test]
fn the_service_outlasts_a_link_that_falls_silent() {
    outlasts_a_cut(Cut::Silent);
}

#[test]
fn the_service_outlasts_a_restart_of_postgres() {
    // A short path that anyone can follow, so that the cluster's URL outlives its host.
    let folder = open_folder();
    let start = || Process::private(folder.path(), "--workers 0 --log info,firstmover::worker=off");
    let mut host = start();
    host.client();
    let stop = |host: &mut Process| assert!(host.terminate().success());
    outlasts(&host.database_url(), &mut host, stop, |host| *host = start());
}

#[test]
fn a_process_waits_for_its_database_at_the_start_but_not_for_ever() {
    let database = Database::create();
    let proxy = Proxy::start(&database, Cut::Closed);
    let url = proxy.url.replace("firstmover@", "firstmover:hunter2@");
    proxy.toggle();
    let mut hasty = Process::spawn(command("serve --database-wait 0.1").env("DATABASE_URL", &url));
    assert_eq!(hasty.wait().code(), Some(1));
    assert!(
        hasty.log().contains("cannot connect to the database") && !hasty.log().contains("hunter2")
    );

    let patient = Process::spawn(command("worker --database-wait 100").env("DATABASE_URL", &url));
    patient.await_log("waiting for the database");
    proxy.toggle();
    assert_eq!(patient.client().get("/readyz").status, 200);
}
