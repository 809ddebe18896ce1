//! Jobs that are made from earlier ones.

use firstmover::generate::Family;
use serde_json::{Value, json};

use crate::support::client::path;
use crate::support::games::{HARD, SMALL, SMALL_VALUE, assert_solved, json, three_players};
use crate::support::{Client, serve};

const SHEET: &str = include_str!("../../examples/targets.csv");
const RESERVE: &str = include_str!("../../examples/reserve.json");
const INSPECTION: &str = include_str!("../../examples/inspection.json");
const ESTIMATES: &str = include_str!("../../examples/estimates.csv");

fn set(parent: &Value, path: &str, value: Value) -> String {
    let op = if path.ends_with(|last: char| last.is_ascii_digit()) { "replace" } else { "add" };
    json!({"from": parent["id"], "patch": [{"op": op, "path": path, "value": value}]}).to_string()
}

fn game(api: &Client, job: &Value) -> Value {
    api.get(&format!("{}/game", path(job))).json(200)
}

#[test]
fn a_revision_of_any_kind_of_game_is_the_game_edited_by_hand() {
    let service = serve("");
    let api = &service.api;
    for (query, file, named, pointer, value) in [
        ("", SMALL, "/payoffs/2/0/1/1", "/payoffs/2/0/1/1", json!("100/3")),
        ("resources=2", SHEET, "/resources", "/resources", json!(3)),
        ("resources=2", SHEET, "/targets/fuel depot/uncovered", "/targets/2/uncovered", json!(-2)),
        ("resources=2", ESTIMATES, "/resources", "/resources", json!(1)),
        ("", INSPECTION, "/types/courier/weight", "/types/1/weight", json!(2)),
        ("", RESERVE, "/resources/ranger/count", "/resources/0/count", json!(1)),
        ("", RESERVE, "/resources/ranger/routes/length", "/resources/0/routes/length", json!(9)),
    ] {
        let parent = api.solve(query, file);
        let revision = api.solve("", set(&parent, named, value.clone()));
        let mut edited = game(api, &parent);
        *edited.pointer_mut(pointer).unwrap() = value;
        assert_eq!(game(api, &revision), edited, "{named}");
        let afresh = api.solve("", edited.to_string());
        assert_solved(&revision, afresh["result"]["exact"]["value"].as_str().unwrap());
        assert_eq!((&revision["from"], &afresh["from"]), (&parent["id"], &Value::Null));
    }
}

#[test]
fn a_revision_has_its_parents_options_and_outlives_it() {
    let service = serve("--workers 0");
    let api = &service.api;
    let parent =
        api.job(&api.submit("resources=2&gap=1/3&node_limit=9&time_limit=70&label=a=b", SHEET));
    let body =
        json!({"from": parent["id"], "options": {"gap": null, "node_limit": 500}}).to_string();
    let retrying = api.with("Idempotency-Key", "once");
    let revision = retrying.submit("resources=3&concept=optimistic", &body);
    assert_eq!(api.send("DELETE", &path(&parent)).status, 204);
    assert_eq!(retrying.submit("resources=3&concept=optimistic", &body), revision);
    api.post("/v1/jobs", &body).problem(404, "not_found");

    let _worker = service.database.start("worker");
    assert_eq!(api.await_end(&revision)["result"]["termination"], "optimal");
    let listed = &api.get("/v1/jobs").json(200)["jobs"][0];
    let mut options = parent["options"].clone();
    (options["gap"], options["node_limit"]) = (json!(0), json!(500));
    options["concept"] = json!("optimistic");
    assert_eq!((&listed["options"], &listed["labels"]), (&options, &json!({})));
    assert_eq!((&listed["from"], &listed["game"]["resources"]), (&parent["id"], &json!(3)));
}

#[test]
fn a_revision_stopped_at_once_is_as_good_as_its_parent() {
    let service = serve("");
    let api = &service.api;
    let earns = |job: &Value| job["result"]["strategy_value"].as_f64().unwrap();
    let gains = (1..=3).map(|seed| {
        let game = json(&three_players(Family::Team, 5, seed));
        let (parent, cold) = (api.solve("", &game), api.solve("node_limit=1", &game));
        let warm = api.solve("node_limit=1", json!({"from": parent["id"]}).to_string());
        assert!(earns(&warm) >= earns(&parent) - 0.01);
        earns(&warm) - earns(&cold)
    });
    assert!(gains.sum::<f64>() > 1.0);
}

#[test]
fn a_running_parent_gives_its_best_so_far_and_a_list_shows_its_bounds_once_it_is_stopped() {
    let service = serve("--workers 1");
    let api = &service.api;
    let running = api.submit("", &*HARD);
    let revision =
        api.submit("", json!({"from": api.await_attempt(&running, 1)["id"]}).to_string());
    let started = "queue WHERE status = 'queued' AND json_array_length(exact_strategy) = 30";
    assert_eq!(service.database.count(started), 1);
    assert_eq!(api.cancel(&revision)["result"], Value::Null);

    let stopped = api.cancel(&running);
    let listed = &api.get("/v1/jobs?status=cancelled").json(200)["jobs"][1];
    for bound in ["lower_bound", "upper_bound"] {
        assert!(
            listed["result"][bound].is_f64() && listed["result"][bound] == stopped["result"][bound]
        );
    }
}

#[test]
fn a_start_is_carried_by_name_and_only_where_it_is_still_allowed() {
    let service = serve("--workers 0");
    let (api, mut worker) = (&service.api, service.database.start("worker"));
    let (sheet, reserve) = (api.solve("resources=2", SHEET), api.solve("", RESERVE));
    worker.terminate();
    let start = |body: String| {
        let id = &api.post("/v1/jobs", body).json(202)["id"];
        let query =
            format!("SELECT coalesce(exact_strategy::text, 'null') FROM queue WHERE job_id = {id}");
        let stored = crate::support::database::sql(&service.database.url, &query.replace('"', "'"));
        serde_json::from_str::<Value>(&stored[0]).unwrap()
    };
    let shares = |job: &Value| job["result"]["exact"]["strategy"].clone();
    assert_eq!(start(set(&sheet, "/resources", json!(3))), shares(&sheet));
    assert_eq!(start(set(&sheet, "/resources", json!(1))), Value::Null);
    assert_eq!(start(set(&sheet, "/targets/fuel depot/max_coverage", json!(0))), Value::Null);
    let lists = ["0/covered", "0/uncovered", "1/covered", "1/uncovered"]
        .map(|list| format!("/attackers/{list}"));
    let rotate = |list: &str| json!({"op": "move", "from": format!("{list}/0"), "path": format!("{list}/-")});
    let patch: Vec<_> = lists.iter().map(|list| &**list).chain(["/targets"]).map(rotate).collect();
    let mut rotated = shares(&sheet);
    rotated.as_array_mut().unwrap().rotate_left(1);
    assert_eq!(start(json!({"from": sheet["id"], "patch": patch}).to_string()), rotated);

    // Longer routes renumber the schedules.
    let longer = set(&reserve, "/resources/ranger/routes/length", json!(12));
    assert_eq!(start(longer)["shares"], shares(&reserve));
    assert_eq!(start(set(&reserve, "/resources/ranger/count", json!(1))), Value::Null);
    let _worker = service.database.start("worker");
    for job in api.list("") {
        assert_eq!(api.await_end(&job)["result"]["termination"], "optimal");
    }
}

#[test]
fn a_revision_is_refused_with_its_place_and_within_every_limit() {
    let service = serve("--api-keys ann:a,bob:b --max-actions 40 --request-memory 8MiB");
    let (api, bob) = (service.api.with_key("a"), service.api.with_key("b"));
    let parent = api.solve("", SMALL);
    let from = &parent["id"];
    bob.post("/v1/jobs", json!({"from": from}).to_string()).problem(404, "not_found");
    let double =
        |n| json!({"op": "copy", "from": "/payoffs", "path": format!("/payoffs/{}", n % 2)});
    let names = json!([{"op": "add", "path": "/players/0/actions", "value": vec![""; 41]}]);
    for (body, status, code, place) in [
        (json!({"from": "none"}), 404, "not_found", "/from"),
        (json!({"from": 7}), 422, "invalid_revision", "/from"),
        (json!({"from": from, "game": {}}), 422, "invalid_revision", "/from"),
        (json!({"game": {}, "patch": []}), 422, "invalid_revision", "/patch"),
        (json!({"from": from, "resources": 3}), 422, "unknown_field", "/resources"),
        (json!({"from": from, "patch": {}}), 422, "invalid_patch", "/patch"),
        (
            json!({"from": from, "patch": [{"op": "remove", "path": "/x"}]}),
            422,
            "invalid_patch",
            "/patch/0/path",
        ),
        (
            json!({"from": from, "options": {"threads": 65}}),
            422,
            "limit_exceeded",
            "/options/threads",
        ),
        (
            json!({"from": from, "patch": names}),
            422,
            "limit_exceeded",
            "/game/players/0/actions/40",
        ),
        (
            json!({"from": from, "patch": (0..40).map(double).collect::<Vec<_>>()}),
            422,
            "limit_exceeded",
            "/patch/",
        ),
    ] {
        let problem = api.post("/v1/jobs", body.to_string()).json(status);
        assert!(
            problem["code"] == code && problem["place"].as_str().unwrap().starts_with(place),
            "{problem}"
        );
    }
    assert_eq!(service.database.count("jobs"), 1);
    assert_solved(&api.solve("", json!({"from": from}).to_string()), SMALL_VALUE);
}
