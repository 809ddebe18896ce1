//! What a request may say, and how a slip is reported.

use serde_json::json;

use crate::support::games::{SMALL, small_with};
use crate::support::serve;

#[test]
fn bad_input_is_refused_with_its_place_and_makes_no_job() {
    let service = serve("--workers 0");
    let impossible =
        r#"{"payoffs": [[[1,2]],[[1,2]]], "constraints": [{"coefficients": [1,1], "max": 0.5}]}"#;
    let cases = [
        (
            "",
            r#"{"payoffs": [[[1,2],[3]], [[1,2],[3,4]]]}"#.into(),
            422,
            "invalid_game",
            "/payoffs/0/1",
        ),
        (
            "",
            r#"{"payoffs": [[[1,"x"]], [[1,2]]]}"#.into(),
            422,
            "invalid_number",
            "/payoffs/0/0/1",
        ),
        ("", r#"{"payoffs": []}"#.into(), 422, "invalid_game", "/payoffs"),
        ("", "{\n\"payoffs\": [[[1,".into(), 400, "invalid_json", "line 2"),
        ("", String::new(), 400, "unknown_format", "empty"),
        ("", impossible.into(), 422, "infeasible_constraints", "constraints"),
        ("", small_with("optoins", json!({})), 422, "unknown_field", "optoins"),
        ("", small_with("options", json!({"gapp": 1})), 422, "unknown_field", "/options/gapp"),
        ("", small_with("options", json!({"alpha": -1})), 422, "invalid_option", "/options/alpha"),
        ("", small_with("labels", json!({"a": 1})), 422, "invalid_labels", "/labels/a"),
        ("leader=7", SMALL.into(), 422, "invalid_leader", "7"),
        ("concept=hopeful", SMALL.into(), 422, "invalid_option", "hopeful"),
        ("colour=red", SMALL.into(), 422, "unknown_field", "colour"),
        ("gap=1&gap=2", SMALL.into(), 400, "invalid_parameter", "gap"),
        ("wait=-1", SMALL.into(), 400, "invalid_parameter", "wait"),
        ("wait=NaN", SMALL.into(), 400, "invalid_parameter", "wait"),
    ];
    for (query, body, status, code, mention) in cases {
        let detail = service.api.post(&format!("/v1/jobs?{query}"), body).problem(status, code);
        assert!(detail.contains(mention), "{detail}");
    }
    assert_eq!(service.database.count("jobs"), 0);
}

#[test]
fn every_other_slip_is_a_problem_too() {
    let service = serve("--workers 0");
    let (api, job) = (&service.api, service.api.submit("", SMALL));
    api.get("/v2/jobs").problem(404, "not_found");
    api.get("/v1/jobs/%FF").problem(404, "not_found");
    api.get("/docs/nothing.js").problem(404, "not_found");
    let wrong_method = api.send("DELETE", "/v1/jobs");
    wrong_method.problem(405, "method_not_allowed");
    assert!(wrong_method.header("allow").unwrap().contains("POST"));
    assert!(api.get(&format!("{job}?wiat=1")).problem(400, "unknown_field").contains("wiat"));
    for query in ["status=done", "limit=0", "limit=1001", "cursor=x"] {
        api.get(&format!("/v1/jobs?{query}")).problem(400, "invalid_parameter");
    }
}

#[test]
fn the_query_sets_the_leader_and_overrides_options() {
    let service = serve("--workers 0");
    let body = small_with("options", json!({"gap": 1, "node_limit": 9}));
    let job = service.api.job(&service.api.submit("leader=0&gap=1/3", body));
    assert_eq!(job["game"]["leader"], 0);
    assert_eq!((&job["options"]["gap"], &job["options"]["node_limit"]), (&json!("1/3"), &json!(9)));
}

#[test]
fn a_file_is_told_by_its_content_whatever_its_type() {
    let service = serve("");
    let api = service.api.with("Content-Type", "application/x-www-form-urlencoded");
    let sheet = api.solve("resources=2", include_str!("../../examples/targets.csv"));
    assert_eq!(
        (&sheet["game"]["type"], &sheet["game"]["resources"]),
        (&json!("security"), &json!(2))
    );
    let gambit = api.solve("", include_str!("../../examples/market-entry.nfg"));
    for job in [sheet, gambit] {
        assert_eq!(job["result"]["termination"], "optimal");
    }
}

#[test]
fn a_fault_in_the_leader_or_the_resources_of_the_query_has_its_place() {
    let service = serve("--workers 0");
    let targets = include_str!("../../examples/targets.csv");
    let enveloped = small_with("labels", json!({}));
    for (query, body, place) in [
        ("leader=7", SMALL, "leader"),
        ("leader=nobody", &enveloped, "leader"),
        ("leader=0&resources=1", targets, "leader"),
        ("resources=1", SMALL, "resources"),
    ] {
        let problem = service.api.post(&format!("/v1/jobs?{query}"), body).json(422);
        assert_eq!(problem["place"], place, "{problem}");
    }
}
