//! Submitting again.

use std::collections::HashSet;
use std::sync::Barrier;
use std::thread;

use crate::support::client::path;
use crate::support::games::{HARD, SMALL};
use crate::support::serve;

#[test]
fn a_retry_is_the_same_job_and_another_request_is_refused() {
    let service = serve("");
    let api = service.api.with("Idempotency-Key", "week 12");
    let job = api.submit("gap=0&concept=optimistic", SMALL);
    assert_eq!(path(&api.solve("concept=optimistic&gap=0", SMALL)), job);
    api.post("/v1/jobs", SMALL).problem(422, "idempotency_key_reused");
    api.post("/v1/jobs?gap=0&concept=optimistic", &*HARD).problem(422, "idempotency_key_reused");
    assert_eq!(api.list(""), [job]);
    assert_eq!(service.database.count("blobs"), 0);
}

#[test]
fn racing_retries_through_two_processes_make_one_job() {
    let service = serve("--workers 0");
    let other = service.database.start("serve --workers 0");
    let apis = [service.api.clone(), other.client()];
    for (round, body) in [SMALL, SMALL, SMALL, &HARD].into_iter().enumerate() {
        let start = Barrier::new(6);
        let race = |racer: usize| {
            let api = apis[racer % 2].with("Idempotency-Key", &round.to_string());
            start.wait();
            api.submit("", body)
        };
        let jobs: HashSet<String> = thread::scope(|scope| {
            let racers: Vec<_> = (0..6).map(|racer| scope.spawn(move || race(racer))).collect();
            racers.into_iter().map(|racer| racer.join().unwrap()).collect()
        });
        assert_eq!(jobs.len(), 1);
        assert_eq!(service.database.count("queue"), round + 1);
    }
}
