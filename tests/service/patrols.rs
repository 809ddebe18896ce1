//! Kinds of resource.

use firstmover::formats;
use firstmover::generate::{Family, Parameters, generate};
use serde_json::{Value, json};

use crate::support::client::path;
use crate::support::database::sql;
use crate::support::games::{assert_no_worse, assert_solved, json};
use crate::support::serve;

const RESERVE: &str = include_str!("../../examples/reserve.json");

#[test]
fn a_lottery_is_found_proved_evaluated_and_drawn_from() {
    let (service, game) = (serve(""), formats::read(RESERVE.as_bytes(), &Default::default()));
    let (job, game) = (service.api.solve("certificate=true", RESERVE), game.unwrap().game);
    let (route, result) = (path(&job), &job["result"]);
    let proof = service.api.get(&format!("{route}/certificate")).body;
    assert_solved(&job, &firstmover::verify(&game, &proof[..]).unwrap().value.unwrap());
    assert_eq!(job["game"]["resources"], 3);
    let stored = service.api.get(&format!("{route}/game")).body;
    assert_eq!(formats::read(&stored, &Default::default()).unwrap().game, game);

    let evaluate = |body: Value| service.api.post(&format!("{route}/evaluate"), body.to_string());
    let stated = evaluate(json!({"deployments": result["deployments"]})).json(200);
    assert_eq!(stated["worst"]["exact_value"], result["exact"]["strategy_value"]);
    let realised = evaluate(json!({"strategy": result["exact"]["strategy"]})).json(200);
    assert_eq!((&realised["strategy"], &realised["cost"]), (&result["strategy"], &result["cost"]));
    let unmet = evaluate(json!({"strategy": [0, 0, 0, 0, 0.5, 0.2, 0]}));
    assert!(unmet.problem(422, "invalid_strategy").contains("(at /strategy/4)"));
    let unknown = json!([{"probability": 1, "assignments": [{"resource": "dog"}]}]);
    let unknown = evaluate(json!({"deployments": unknown})).problem(422, "invalid_strategy");
    assert!(unknown.contains("(at /deployments/0/assignments/0)"), "{unknown}");

    let week = r#"{"count": 7, "seed": 1}"#;
    let days = service.api.post(&format!("{route}/samples"), week).json(200)["assignments"].take();
    let (days, lottery) = (days.as_array().unwrap(), result["deployments"].as_array().unwrap());
    assert_eq!(days.len(), 7);
    assert!(days.iter().all(|day| lottery.iter().any(|own| own["assignments"] == *day)));
    let sheet = service.api.post(&format!("{route}/samples?format=csv"), week).text();
    let units: usize = days.iter().map(|day| day.as_array().unwrap().len()).sum();
    assert_eq!(sheet.lines().count(), 1 + units, "{sheet}");
}

#[test]
fn a_faulty_game_is_refused_with_its_place() {
    let service = serve("--workers 0");
    let floor = |name: &str| format!(r#""name": "{name}", "min_coverage": 0.6,"#);
    let floors = ["hippo pool", "heronry"].iter().fold(RESERVE.to_owned(), |game, name| {
        game.replace(&format!(r#""name": "{name}","#), &floor(name))
    });
    for (game, code, place) in [
        (
            RESERVE.replace(r#"["heronry"]"#, r#"["lake"]"#),
            "invalid_game",
            "/resources/1/schedules/1/targets/0",
        ),
        (
            RESERVE.replace(r#""base": "camp""#, r#""base": "inn""#),
            "invalid_game",
            "/resources/0/routes/base",
        ),
        (floors, "infeasible_constraints", "/min_coverage"),
    ] {
        let detail = service.api.post("/v1/jobs", game).problem(422, code);
        assert!(detail.contains(&format!("{place})")), "{detail}");
    }
    assert_eq!(service.database.count("jobs"), 0);
}

/// A game with too many kinds of attacker to finish.
fn endless() -> String {
    let text = |family, shape| json(&generate(family, &Parameters::new(shape, 1)).unwrap());
    let [mut game, mut kinds] = [text(Family::Types, [30, 25]), text(Family::Schedules, [30, 60])]
        .map(|text| serde_json::from_str::<Value>(&text).unwrap());
    game["resources"] = kinds["resources"].take();
    game.to_string()
}

#[test]
fn a_lottery_outlives_its_worker() {
    let service = serve("--workers 0");
    let jobs = [(); 2].map(|()| {
        let (job, mut worker) =
            (service.api.submit("", endless()), service.database.start("worker --workers 2"));
        service.api.await_job(&job, |job| job["progress"]["nodes"].as_u64() > Some(2));
        worker.terminate();
        job
    });
    let before = jobs.each_ref().map(|job| service.api.job(job)["progress"].take());
    let cancelled = service.api.cancel(&jobs[0]);
    // As if the first attempt had used up the hour, so the second can find nothing by itself.
    let spend = r#"UPDATE queue SET progress = progress::jsonb || '{"elapsed_seconds": 3600}'"#;
    sql(&service.database.url, spend);
    let _heir = service.database.start("worker");
    for (job, before) in [cancelled, service.api.await_end(&jobs[1])].iter().zip(before) {
        let result = &job["result"];
        assert_no_worse(&before, result);
        let plan = json!({"deployments": result["deployments"]}).to_string();
        let worth = service.api.post(&format!("{}/evaluate", path(job)), plan).json(200);
        assert_eq!(worth["worst"]["exact_value"], result["exact"]["strategy_value"]);
        assert!(result["strategy_value"].as_f64() >= before["lower_bound"].as_f64());
    }
}
