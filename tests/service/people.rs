//! Files as people keep them, and what a job says of them.

#[path = "../common/expected.rs"]
mod expected;

use serde_json::Value;

use crate::support::database::sql;
use crate::support::{Database, serve};

#[test]
fn every_file_has_its_outcome() {
    let service = serve("");
    expected::assert_outcomes(|case| {
        let query = case.args.chunks(2).map(|flag| format!("{}={}", &flag[0][2..], flag[1]));
        let query = query.collect::<Vec<_>>().join("&");
        let reply = service.api.post(&format!("/v1/jobs?{query}"), case.bytes());
        if reply.status == 202 {
            return Ok(service.api.await_end(reply.header("location").unwrap())["result"].clone());
        }
        assert!([400, 422].contains(&reply.status), "{}: {}", case.file, reply.text());
        Err(reply.json(reply.status)["detail"].as_str().unwrap().to_owned())
    });
}

#[test]
fn a_readers_warning_outlasts_a_restart_and_a_retry() {
    let database = Database::create();
    let mut first = database.start("serve --workers 0");
    let [retried, cancelled] = [(); 2].map(|()| first.client().submit("", "3 6 1\n2 5 4\n"));
    let reading = first.client().job(&retried)["game"]["reading"].clone();
    assert!(reading["description"][0].as_str().unwrap().starts_with("Read 2 players with 2 × 3"));
    assert_eq!(reading["warnings"][0]["code"], "zero_sum");
    first.kill();
    // What an attempt leaves when its worker dies.
    let attempt =
        r#"UPDATE queue SET attempts = 1, progress = '{"nodes": 1, "elapsed_seconds": 0.1}'"#;
    sql(&database.url, attempt);

    let second = database.start("serve --workers 0");
    let api = second.client();
    let cancelled = api.cancel(&cancelled);
    let _worker = database.start("worker");
    let retried = api.await_end(&retried);
    assert_eq!(retried["attempts"], 2);
    for job in [retried, cancelled] {
        let warnings = job["result"]["warnings"].as_array().unwrap();
        let about_file: Vec<&Value> =
            warnings.iter().filter(|one| one["code"] == "zero_sum").collect();
        assert_eq!(about_file, [&reading["warnings"][0]]);
        assert_eq!(job["game"]["reading"], reading);
    }
}
