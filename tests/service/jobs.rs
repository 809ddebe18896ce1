//! The life of one job.

use serde_json::{Value, json};

use crate::support::client::path;
use crate::support::games::{
    HARD, SMALL, SMALL_VALUE, assert_earns_its_value, assert_no_worse, assert_solved, small_with,
};
use crate::support::serve;

#[test]
fn a_posted_game_is_solved_exactly() {
    let service = serve("");
    let reply = service.api.post("/v1/jobs", small_with("labels", json!({"site": "port"})));
    let queued = reply.json(202);
    assert_eq!(reply.header("location"), Some(&*path(&queued)));
    assert_eq!((&queued["status"], &queued["attempts"]), (&json!("queued"), &json!(0)));
    assert_eq!(queued["options"]["time_limit"], 3600.0);
    assert_eq!(queued["options"]["alpha"], 0.001);
    assert_eq!(queued["game"]["shape"], json!([2, 2, 2]));

    let job = service.api.await_end(&path(&queued));
    assert_solved(&job, SMALL_VALUE);
    assert_earns_its_value(SMALL, &job["result"]);
    assert_eq!(job["labels"], json!({"site": "port"}));
    assert_eq!((&job["attempts"], &job["error"]), (&json!(1), &Value::Null));
    assert_eq!(job["progress"]["strategy"], job["result"]["strategy"]);
    assert!(job["result"]["stats"]["read_seconds"].as_f64() > Some(0.0));
    assert_eq!(service.api.cancel(&path(&job)), job, "a late cancel changes nothing");
}

#[test]
fn named_and_planning_games_get_their_values_over_http() {
    let service = serve("");
    let planning = include_str!("../cases/planning.jsonl").lines().step_by(6);
    for line in include_str!("../cases/named.jsonl").lines().chain(planning) {
        let case: Value = serde_json::from_str(line).unwrap();
        let body = json!({"game": case["game"], "options": case["options"]}).to_string();
        for (concept, expected) in case["expected"].as_object().unwrap() {
            let result = &service.api.solve(&format!("concept={concept}"), &body)["result"];
            let termination = if expected.is_null() { "no_equilibrium" } else { "optimal" };
            assert_eq!(result["termination"], termination, "{}", case["name"]);
            assert_eq!(result["exact"]["value"], expected["value"], "{}", case["name"]);
            assert_eq!(result["attained"], expected["attained"], "{}", case["name"]);
        }
    }
}

#[test]
fn a_hard_game_tightens_its_bounds_and_a_cancel_keeps_its_best() {
    let service = serve("");
    let job = service.api.submit("wait=0.05", &*HARD);
    let mut seen = service.api.await_attempt(&job, 1)["progress"].clone();
    for _ in 0..2 {
        let gap = seen["gap"].as_f64().unwrap_or(f64::MAX);
        let tighter = |job: &Value| job["progress"]["gap"].as_f64().is_some_and(|now| now < gap);
        let next = service.api.await_job(&job, tighter)["progress"].clone();
        assert_no_worse(&seen, &next);
        seen = next;
    }

    let cancelled = service.api.cancel(&job);
    let result = &cancelled["result"];
    assert_eq!(
        (&cancelled["status"], &result["termination"]),
        (&json!("cancelled"), &json!("cancelled"))
    );
    assert!(result["value"].is_null() && result["attained"].is_null());
    assert_no_worse(&seen, result);
    assert_earns_its_value(&HARD, result);

    let history = service.api.get(&format!("{job}/progress")).json(200);
    let points = history["progress"].as_array().unwrap();
    assert!(points.len() >= 3, "{history}");
    points.windows(2).for_each(|pair| assert_no_worse(&pair[0], &pair[1]));
    assert_eq!(points.last().unwrap()["upper_bound"], result["upper_bound"]);
}

#[test]
fn reaching_a_limit_completes_the_job() {
    let service = serve("--time-limit 0.3");
    for (query, termination) in [("", "time_limit"), ("node_limit=5&time_limit=99", "node_limit")] {
        let job = service.api.solve(query, &*HARD);
        assert_eq!(job["status"], "completed");
        assert_eq!(job["result"]["termination"], termination);
        assert!(job["result"]["value"].is_null());
    }
}

#[test]
fn a_queued_job_is_cancelled_without_a_worker() {
    let service = serve("--workers 0");
    let job = service.api.submit("", SMALL);
    let cancelled = service.api.post(&format!("{job}/cancel"), "").json(200);
    assert_eq!((&cancelled["status"], &cancelled["attempts"]), (&json!("cancelled"), &json!(0)));
    assert!(cancelled["result"].is_null() && cancelled["started_at"].is_null());
}

#[test]
fn deleting_a_job_stops_it_and_leaves_no_data() {
    let service = serve("--workers 1");
    let job = service.api.submit("label=a=b", &*HARD);
    service.api.await_attempt(&job, 1);
    assert_eq!(service.api.send("DELETE", &job).status, 204);
    service.api.get(&job).problem(404, "not_found");
    service.api.send("DELETE", &job).problem(404, "not_found");
    for table in ["jobs", "queue", "endings", "labels", "history", "blobs"] {
        assert_eq!(service.database.count(table), 0, "{table}");
    }
    assert_solved(&service.api.solve("", SMALL), SMALL_VALUE);
}

#[test]
fn a_long_history_is_thinned_and_keeps_its_ends() {
    let service = serve("--workers 0");
    let job = service.api.submit("", SMALL);
    let fill =
        "INSERT INTO history SELECT id, n, json_build_object('nodes', n, 'elapsed_seconds', n)
        FROM jobs, generate_series(1, 700) n";
    crate::support::database::sql(&service.database.url, fill);
    let history = service.api.get(&format!("{job}/progress")).json(200);
    let points = history["progress"].as_array().unwrap();
    assert_eq!(
        (points.len(), &points[0]["nodes"], &points[199]["nodes"]),
        (200, &json!(1), &json!(700))
    );
}

#[test]
fn a_request_that_waits_gets_just_what_a_later_one_reads() {
    let service = serve("");
    let cycle = r#"{"payoffs": [[[[1], [0]], [[0], [1]]], [[[0], [1]], [[1], [0]]], [[[0], [0]], [[0], [0]]]]}"#;
    for (query, game) in
        [("", SMALL), ("certificate=true", SMALL), ("node_limit=1", &HARD), ("", cycle)]
    {
        let waited = service.api.post(&format!("/v1/jobs?wait=100&{query}"), game);
        assert_eq!(service.api.get(waited.header("location").unwrap()).text(), waited.text());
    }
}
