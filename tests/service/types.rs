//! Bayesian games, interval payoffs and many attackers.

use firstmover::formats::{self, ReadOptions};
use serde_json::{Value, json};

use crate::support::client::path;
use crate::support::database::sql;
use crate::support::serve;

const INSPECTION: &str = include_str!("../../examples/inspection.json");
const ESTIMATES: &str = include_str!("../../examples/estimates.csv");

/// Attackers who are indifferent between two targets while neither is covered.
fn crowd(first_target: &str, attackers: Vec<Value>) -> String {
    let target = |name| json!({"name": name, "covered": 0, "uncovered": -1});
    json!({"resources": 1, "targets": [target(first_target), target("quay")], "attackers": attackers})
        .to_string()
}

fn attacker() -> Value {
    json!({"covered": [0, 0], "uncovered": [1, 1]})
}

#[test]
fn both_kinds_are_stored_solved_evaluated_and_drawn_from() {
    let service = serve("");
    let bayesian = json!({"type": "bayesian", "actions": 3, "types": 3, "choices": 7, "leader": 3});
    let intervals = json!({"type": "security", "targets": 6, "attackers": 1, "intervals": true});
    for (text, resources, summary) in
        [(INSPECTION, None, bayesian), (ESTIMATES, Some(2), intervals)]
    {
        let mut options = ReadOptions::default();
        options.resources = resources;
        let game = formats::read(text.as_bytes(), &options).unwrap().game;
        let query = resources.map_or(String::new(), |count| format!("resources={count}"));
        let job = service.api.solve(&query, text);
        let (route, result) = (path(&job), &job["result"]);
        for (field, value) in summary.as_object().unwrap() {
            assert_eq!(&job["game"][field], value, "{field}");
        }
        let stored = service.api.get(&format!("{route}/game")).body;
        assert_eq!(formats::read(&stored, &Default::default()).unwrap().game, game);
        service.api.get(&format!("{route}/game?format=nfg")).problem(422, "unsupported");
        service.api.get(&format!("{route}/model?method=qcqp")).problem(422, "unsupported");

        let expected = firstmover::solve(&game, &Default::default()).unwrap();
        assert_eq!(result["exact"]["value"], expected.exact.value.unwrap());
        let strategy = json!({"strategy": result["exact"]["strategy"]}).to_string();
        let worth = service.api.post(&format!("{route}/evaluate"), strategy).json(200);
        assert_eq!(worth["worst"]["exact_value"], result["exact"]["strategy_value"]);
        let prospects = result["prospects"].as_array().unwrap();
        let count: u64 = prospects.iter().map(|one| one["count"].as_u64().unwrap()).product();
        assert_eq!(worth["exact_count"], count.to_string());

        let drawn = service.api.post(&format!("{route}/samples"), "").json(200);
        let names = drawn["samples"][0].as_array().unwrap();
        assert_eq!(names.len(), resources.unwrap_or(1));
        assert!(names.iter().all(|name| game.strategy_names().iter().any(|known| name == known)));
    }
}

#[test]
fn a_faulty_game_is_refused_with_its_place() {
    let service = serve("--workers 0");
    let reversed = crowd("gate", vec![json!({"covered": [0, 0], "uncovered": [1, [3, 2]]})]);
    for (query, body, code, place) in [
        ("", format!(r#"{{"game": {reversed}}}"#), "invalid_game", "/game/attackers/0/uncovered/1"),
        ("", INSPECTION.replace("0.3", "-0.3"), "invalid_game", "/types/1/weight"),
        ("?resources=2", INSPECTION.into(), "invalid_option", "resources"),
        ("?leader=0", INSPECTION.into(), "invalid_leader", "leader"),
        ("", crowd("gate", vec![attacker(); 10_001]), "game_too_large", "/attackers"),
    ] {
        let detail = service.api.post(&format!("/v1/jobs{query}"), body).problem(422, code);
        assert!(detail.contains(&format!("(at {place})")), "{detail}");
    }
    assert_eq!(service.database.count("jobs"), 0);
}

#[test]
fn a_count_past_64_bits_is_exact_in_its_own_field() {
    let service = serve("--workers 0");
    let route =
        format!("{}/evaluate", service.api.submit("", crowd("gate", vec![attacker(); 100])));
    let worth = service.api.post(&route, r#"{"strategy": [0, 0]}"#).json(200);
    assert_eq!(worth["exact_count"], (1u128 << 100).to_string());
    assert_eq!((&worth["count"], &worth["truncated"]), (&json!(i64::MAX), &json!(true)));
}

#[test]
fn a_small_game_cannot_make_a_huge_reply_by_repeating_a_name() {
    let (service, name) = (serve("--workers 0 --request-memory 64MiB"), "x".repeat(50_000));
    let refused = service.api.post("/v1/jobs", crowd(&name, vec![attacker(); 5000]));
    assert!(refused.problem(422, "limit_exceeded").contains("shorter names"));
    let route = format!("{}/evaluate", service.api.submit("", crowd(&name, vec![attacker(); 500])));
    let refused = service.api.post(&route, r#"{"strategy": [0, 0]}"#);
    assert!(refused.problem(422, "limit_exceeded").contains("--request-memory"));
}

#[test]
fn tables_and_weights_that_would_take_hours_to_add_are_refused() {
    let service = serve("--workers 0");
    let unlike = (0..4000).map(|n| format!("1/1{}{n:04}", "0".repeat(30)));
    let column: Vec<_> = unlike.clone().map(|payoff| [payoff]).collect();
    let tall = json!({"types": [{"payoffs": vec![[0]; 4000], "leader_payoffs": column}]});
    let mix = format!("{}/evaluate", service.api.submit("", tall.to_string()));
    let types = |field: &str, value: fn(String) -> Value| {
        let kind = |fraction| {
            let mut kind = json!({"payoffs": [[0]], "leader_payoffs": [[1]]});
            kind[field] = value(fraction);
            kind
        };
        json!({"types": unlike.clone().map(kind).collect::<Vec<_>>()}).to_string()
    };
    let weighted = |weight| json!({"covered": [0, 0], "uncovered": [1, 1], "weight": weight});
    for (route, body, place) in [
        (&*mix, json!({"strategy": vec!["1/4000"; 4000]}).to_string(), "/strategy"),
        ("/v1/jobs", types("weight", Value::from), "/types"),
        ("/v1/jobs", types("leader_payoffs", |payoff| json!([[payoff]])), "/types"),
        ("/v1/jobs", crowd("gate", unlike.clone().map(weighted).collect()), "/attackers"),
    ] {
        let detail = service.api.post(route, body).problem(422, "limit_exceeded");
        assert!(detail.contains("common denominator") && detail.contains(place), "{detail}");
    }
    service.api.submit("", types("weight", |_| json!("1/4001")));
}

#[test]
fn a_job_cancelled_between_attempts_has_the_prospects_of_the_strategy_it_keeps() {
    let service = serve("--workers 0");
    let job = service.api.submit("", crowd("gate", vec![attacker()]));
    let progress = json!({"lower_bound": -0.75, "upper_bound": 0, "gap": 0.75, "nodes": 1, "elapsed_seconds": 1});
    let strategies = r#"strategy = '[0.75, 0.25]', exact_strategy = '["3/4", "1/4"]'"#;
    sql(&service.database.url, &format!("UPDATE queue SET progress = '{progress}', {strategies}"));
    let prospect = json!({"actions": [1], "names": ["quay"], "count": 1, "next": 0,
        "next_name": "gate", "margin": 0.5});
    assert_eq!(service.api.cancel(&job)["result"]["prospects"], json!([prospect]));
}
