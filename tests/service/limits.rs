//! Limits on what a job may ask for.

use serde_json::json;

use crate::support::games::{HARD, SMALL, assert_earns_its_value, small_with};
use crate::support::{eventually, serve};

#[test]
fn past_each_limit_the_refusal_names_it() {
    let service = serve(
        "--workers 0 --max-payoffs 30 --max-players 3 --max-actions 5 --max-nesting 8 \
         --max-number-length 20 --max-labels 2 --max-threads 2 --max-time-limit 1m",
    );
    let with_payoff = |payoff: &str| format!(r#"{{"payoffs": [[[{payoff}]], [[1]]]}}"#);
    let nested = format!(r#"{{"game": {SMALL}, "labels": {}{}}}"#, "[".repeat(9), "]".repeat(9));
    let cases = [
        ("", "NFG 1 R \"\" { \"a\" \"b\" } { 4 4 } 1".into(), "limit is 30"),
        ("", "NFG 1 R \"\" { \"a\" \"b\" } { 6 1 } 1".into(), "limit is 5"),
        ("", r#"{"payoffs": [[[[[1]]]], [[[[1]]]], [[[[1]]]], [[[[1]]]]]}"#.into(), "limit is 3"),
        ("", nested, "8"),
        ("", with_payoff(&"1".repeat(21)), "20"),
        ("", small_with("labels", json!(["a", "b", "c"])), "limit is 2"),
        ("", small_with("labels", json!({"a": "b".repeat(1024)})), "1024 bytes"),
        ("threads=3", SMALL.into(), "limit of 2"),
        ("time_limit=61", SMALL.into(), "limit of 60"),
    ];
    for (query, body, mention) in cases {
        let reply = service.api.post(&format!("/v1/jobs?{query}"), body);
        assert!(reply.problem(422, "limit_exceeded").contains(mention), "{}", reply.text());
    }
    service.api.post("/v1/jobs", with_payoff("\"1e-999999999\"")).problem(422, "invalid_number");
    assert_eq!(
        service.api.job(&service.api.submit("threads=2", SMALL))["options"]["time_limit"],
        60.0
    );
}

#[test]
fn a_full_queue_refuses_only_its_owner_and_still_answers_a_retry() {
    let service = serve("--workers 0 --max-queued 3 --api-keys ann:a,bob:b");
    let [ann, bob] = ["a", "b"].map(|secret| service.api.with_key(secret));
    let retrying = ann.with("Idempotency-Key", "first");
    let first = retrying.submit("", SMALL);
    let statuses: Vec<u16> = std::thread::scope(|scope| {
        let posts: Vec<_> = (0..8).map(|_| scope.spawn(|| ann.post("/v1/jobs", SMALL))).collect();
        posts.into_iter().map(|post| post.join().unwrap().status).collect()
    });
    assert_eq!(statuses.iter().filter(|&&status| status == 202).count(), 2, "{statuses:?}");
    let refused = ann.post("/v1/jobs", &*HARD);
    refused.problem(429, "queue_full");
    assert!(refused.header("retry-after").is_some());
    assert_eq!(retrying.submit("", SMALL), first);
    bob.submit("", SMALL);
    ann.cancel(&ann.list("")[0]);
    ann.submit("", SMALL);
    ann.post("/v1/jobs", SMALL).problem(429, "queue_full");
}

#[test]
fn a_search_that_outgrows_its_memory_ends_with_its_best() {
    let service = serve("--search-memory 64KiB");
    let job = service.api.solve("", &*HARD);
    assert_eq!(
        (&job["status"], &job["result"]["termination"]),
        (&json!("completed"), &json!("memory_limit"))
    );
    assert_earns_its_value(&HARD, &job["result"]);
}

#[test]
fn only_ended_jobs_are_pruned_and_only_with_a_retention_period() {
    let service = serve("--workers 0");
    let [old, recent, queued] = [(); 3].map(|()| service.api.submit("", SMALL));
    service.api.cancel(&old);
    let age =
        "UPDATE endings SET finished_at = '2000-01-01'; UPDATE jobs SET created_at = '2000-01-01'";
    crate::support::database::sql(&service.database.url, age);
    service.api.cancel(&recent);
    let bystander = service.database.start("worker --workers 0");
    assert_eq!(bystander.client().metric("firstmover_jobs_pruned_total"), 0.0);
    assert_eq!(service.api.list("").len(), 3);

    let _pruner = service.database.start("worker --workers 0 --retention 30d");
    eventually("pruning", || (service.api.get(&old).status == 404).then_some(()));
    assert_eq!(service.api.list(""), [queued, recent]);
}
