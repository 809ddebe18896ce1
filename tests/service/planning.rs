//! Evaluating strategies, and drawing from them.

use serde_json::json;

use crate::support::client::path;
use crate::support::games::SMALL;
use crate::support::serve;

#[test]
fn a_strategy_is_evaluated_with_the_tolerance_of_its_job() {
    let service = serve("--workers 0");
    let evaluate = |query, body: &str| {
        service.api.post(&format!("{}/evaluate", service.api.submit(query, SMALL)), body)
    };
    let strict = evaluate("", r#"{"strategy": [0.6, "2/5"]}"#).json(200);
    assert_eq!((&strict["worst"]["exact_value"], &strict["count"]), (&json!("7"), &json!(1)));
    let tolerant = evaluate("follower_tolerance=0.1", r#"{"strategy": [0.6, 0.4]}"#).json(200);
    assert_eq!(
        (&tolerant["worst"]["value"], &tolerant["best"]["value"]),
        (&json!(1.0), &json!(7.0))
    );

    evaluate("", r#"{"strategy": [0.6, 0.6]}"#).problem(422, "invalid_strategy");
    evaluate("", r#"{"strategy": [1]}"#).problem(422, "invalid_strategy");
    evaluate("", "{}").problem(422, "missing_field");
    evaluate("", "[[0.6, 0.4]]").problem(400, "invalid_json");
    assert!(
        evaluate("", r#"{"stratgey": [1, 0]}"#).problem(422, "unknown_field").contains("stratgey")
    );
}

#[test]
fn patrols_have_the_frequencies_of_the_coverage() {
    let service = serve("");
    let job = service.api.solve("resources=2", include_str!("../../examples/targets.csv"));
    let route = format!("{}/samples", path(&job));
    let draw = |body: &str| service.api.post(&route, body).json(200);
    let seeded = draw(r#"{"count": 4000, "seed": 1}"#);
    let patrols: Vec<Vec<usize>> = serde_json::from_value(seeded["indices"].clone()).unwrap();
    assert!(patrols.iter().all(|patrol| patrol.len() <= 2));
    for (target, coverage) in job["result"]["strategy"].as_array().unwrap().iter().enumerate() {
        let visits = patrols.iter().filter(|patrol| patrol.contains(&target)).count();
        assert!((visits as f64 / 4000.0 - coverage.as_f64().unwrap()).abs() < 0.04);
    }
    assert_eq!(draw(r#"{"count": 4000, "seed": 1}"#), seeded);
    assert_ne!(draw(r#"{"count": 100}"#), draw(r#"{"count": 100}"#));
    assert_eq!(draw("")["samples"].as_array().unwrap().len(), 1);

    let week = r#"{"count": 7, "seed": 1}"#;
    let sheet = service.api.post(&format!("{route}?format=csv"), week);
    assert_eq!(sheet.header("content-type"), Some("text/csv; charset=utf-8"));
    assert_eq!(sheet.text().lines().count(), 8);
    assert_eq!(service.api.with("Accept", "text/csv").post(&route, week).body, sheet.body);
    for count in ["0", "-1", "1e12"] {
        let reply = service.api.post(&route, format!(r#"{{"count": {count}}}"#));
        assert!(reply.problem(422, "invalid_option").contains("/count"));
    }
}

#[test]
fn nothing_is_drawn_without_a_final_strategy() {
    let service = serve("--workers 0");
    let job = service.api.submit("", SMALL);
    service.api.post(&format!("{job}/samples"), "{}").problem(409, "not_finished");
    service.api.cancel(&job);
    service.api.post(&format!("{job}/samples"), "{}").problem(409, "no_strategy");
}
