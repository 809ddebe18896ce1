//! What a request may cost: each has a deadline, ends with its client, and lets others by.

use std::net::TcpStream;

use firstmover::generate::Family;
use serde_json::{Value, json};

use crate::support::client::{path, read_all};
use crate::support::database::sql;
use crate::support::games::{self, SMALL};
use crate::support::{Client, eventually, serve};

const LANES: [&str; 5] = ["small_uploads", "small_games", "large", "slow", "waiting"];

/// At [`EVEN`], millions of its profiles are tied equilibria.
fn crowd() -> String {
    let attacker = json!({"covered": vec![-1; 44], "uncovered": vec![1; 44]});
    let targets = vec![json!({"covered": 1, "uncovered": -1}); 44];
    json!({"type": "security", "interaction": "shared", "resources": 4, "targets": targets,
        "attackers": vec![attacker; 4]})
    .to_string()
}

const EVEN: [&str; 44] = ["1/11"; 44];

fn even() -> String {
    json!({"strategy": &EVEN[..]}).to_string()
}

/// Numbers without a pattern, from 1 to a million.
fn scattered(seed: u64, count: usize) -> Vec<u64> {
    let next = |state: &u64| Some(state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1));
    std::iter::successors(Some(seed), next).skip(2).take(count).map(|n| 1 + (n >> 44)).collect()
}

/// Its constraints are equations, whose exact solution has thousands of digits.
fn entangled() -> String {
    let constraint = |seed| {
        let coefficients = scattered(seed, 400);
        let mean = format!("{}/400", coefficients.iter().sum::<u64>());
        json!({"coefficients": coefficients, "min": mean, "max": mean})
    };
    let constraints: Vec<Value> = (1..300).map(constraint).collect();
    json!({"payoffs": vec![[vec![0; 400]]; 2], "constraints": constraints}).to_string()
}

/// A few kilobytes that unpack to 20 million payoffs, each of which takes exact arithmetic.
fn dense() -> Vec<u8> {
    let pack = |text: &str| zstd::encode_all(text.as_bytes(), 1).unwrap();
    let row = format!("0.{}1e-900 ", "0".repeat(70)).repeat(20_000);
    [pack(r#"NFG 1 R "" { "a" "b" } { 1000 10000 } "#), pack(&row).repeat(1000)].concat()
}

/// Sends a whole request, and leaves its answer unread.
fn ask(api: &Client, route: &str, body: impl AsRef<[u8]>) -> TcpStream {
    let (body, fixed) = (body.as_ref(), "Host: localhost\r\nAuthorization: Bearer a");
    let length = body.len();
    let head = format!(
        "{route} HTTP/1.1\r\n{fixed}\r\nConnection: close\r\nContent-Length: {length}\r\n\r\n"
    );
    api.begin([head.as_bytes(), body].concat())
}

fn computing(api: &Client, lane: &str) -> usize {
    api.metric(&format!("firstmover_request_computations{{lane=\"{lane}\"}}")) as usize
}

#[track_caller]
fn await_lane(api: &Client, lane: &str, count: usize) {
    eventually(&format!("{count} in the lane {lane}"), || {
        (computing(api, lane) == count).then_some(())
    });
}

#[track_caller]
fn await_idle(api: &Client) {
    let idle = || LANES.iter().all(|lane| computing(api, lane) == 0);
    eventually("every computation to stop", || idle().then_some(()));
}

/// The places that one owner has in the slow lane.
fn cores() -> usize {
    std::thread::available_parallelism().unwrap().get().clamp(2, 56)
}

fn table_for_a_large_model() -> String {
    games::json(&games::three_players(Family::Uniform, 18, 1))
}

#[test]
fn each_kind_of_computation_is_stopped_at_the_deadline() {
    let patient = serve("--workers 0");
    let [crowd, table] =
        [crowd(), table_for_a_large_model()].map(|game| patient.api.submit("", game));
    let process = patient.database.start("serve --workers 0 --request-time-limit 0.1");
    let api = process.client();
    let mut replies = vec![
        (api.post(&format!("{crowd}/evaluate"), even()), "evaluating"),
        (api.post("/v1/jobs", entangled()), "checking"),
        (api.post("/v1/jobs", dense()), "reading"),
    ];
    if cfg!(feature = "paper") {
        await_idle(&api);
        replies.push((api.get(&format!("{table}/model?method=restricted-milp")), "model"));
    }
    for (reply, task) in replies {
        let detail = reply.problem(422, "took_too_long");
        assert!(
            detail.contains(task) && detail.contains("--request-time-limit of 0.1 s"),
            "{detail}"
        );
    }
    await_idle(&api);
    assert_eq!(patient.database.count("jobs"), 2);
}

#[test]
fn a_long_draw_is_stopped_at_the_deadline() {
    let patient = serve("");
    let targets = vec![json!({"covered": 0, "uncovered": -1}); 4000];
    let attacker = json!({"covered": vec![0; 4000], "uncovered": vec![1; 4000]});
    let game = json!({"resources": 1, "targets": targets, "attackers": [attacker]});
    let job = path(&patient.api.solve("concept=optimistic", game.to_string()));
    let process = patient.database.start("serve --workers 0 --request-time-limit 0.5");
    let reply = process.client().post(&format!("{job}/samples"), r#"{"count": 100000}"#);
    assert!(reply.problem(422, "took_too_long").contains("drawing"));
    await_idle(&process.client());
}

#[test]
fn a_computation_stops_when_its_client_leaves() {
    let service = serve("--workers 0 --request-time-limit 1h --max-body 4GiB");
    let evaluate = format!("POST {}/evaluate", service.api.submit("", crowd()));
    for (route, body, lane) in [
        (&*evaluate, even().into_bytes(), "slow"),
        ("POST /v1/jobs", entangled().into_bytes(), "slow"),
        ("POST /v1/jobs", dense(), "large"),
    ] {
        let client = ask(&service.api, route, body);
        await_lane(&service.api, lane, 1);
        drop(client);
        await_idle(&service.api);
    }
    assert_eq!(service.database.count("jobs"), 1);
}

#[test]
fn slow_evaluations_hold_up_nothing_else_and_too_many_are_refused() {
    let service = serve("--request-time-limit 1h --api-keys ann:a,bob:b");
    let [ann, bob] = ["a", "b"].map(|secret| service.api.with_key(secret));
    let solved = path(&ann.solve("", SMALL));
    let [anns, bobs] = [&ann, &bob].map(|owner| {
        let job = owner.submit("time_limit=0.01", crowd());
        format!("{job}/evaluate")
    });
    let route = format!("POST {anns}");
    let clients: Vec<_> = (0..cores() + 16).map(|_| ask(&ann, &route, even())).collect();
    await_lane(&ann, "slow", cores());
    await_lane(&ann, "waiting", 16);

    let refused = ann.post(&anns, even());
    refused.problem(503, "busy");
    assert!(refused.header("retry-after").is_some());
    assert_eq!(ann.post(&format!("{solved}/evaluate"), r#"{"strategy": [1, 0]}"#).status, 200);
    assert_eq!(ann.post(&format!("{solved}/samples"), "").status, 200);
    assert_eq!(ann.get(&format!("{solved}/game")).status, 200);
    ann.submit("", zstd::encode_all(SMALL.as_bytes(), 1).unwrap());

    // The last place is for somebody else.
    let body = even();
    let head = format!(
        "POST {bobs} HTTP/1.1\r\nAuthorization: Bearer b\r\nContent-Length: {}",
        body.len()
    );
    let other = bob.begin(format!("{head}\r\n\r\n{body}"));
    await_lane(&ann, "slow", cores() + 1);
    drop((clients, other));
    await_idle(&ann);
}

#[test]
fn a_search_that_waited_for_its_place_is_finished() {
    let service = serve("--workers 0 --request-time-limit 1h");
    let route = format!("POST {}/evaluate", service.api.submit("", crowd()));
    let ahead: Vec<_> = (0..cores()).map(|_| ask(&service.api, &route, even())).collect();
    await_lane(&service.api, "slow", cores());
    // The 16 bare targets make 16 × 15 × 14 × 13 equilibria.
    let shares: Vec<&str> = (0..44).map(|target| if target < 16 { "0" } else { "1/7" }).collect();
    let behind = ask(&service.api, &route, json!({"strategy": shares}).to_string());
    await_lane(&service.api, "waiting", 1);
    drop(ahead);
    assert!(read_all(behind).contains(r#""count":43680"#));
}

#[test]
fn fractions_that_would_take_hours_to_add_are_refused() {
    let service = serve("--workers 0");
    let unlike: Vec<String> = (0..4000).map(|n| format!("1/1{}{n:04}", "0".repeat(30))).collect();
    let game = |floors: &[String], constraints: Value| {
        let target = |floor| json!({"covered": 0, "uncovered": -1, "min_coverage": floor});
        let attacker = json!({"covered": vec![0; 4000], "uncovered": vec![1; 4000]});
        let targets: Vec<Value> = floors.iter().map(target).collect();
        json!({"resources": 1, "targets": targets, "attackers": [attacker], "constraints": constraints})
            .to_string()
    };
    let (zeros, alike) = (vec!["0".to_owned(); 4000], vec![&unlike[1]; 4000]);
    let rows = unlike.iter().zip(0..).map(|(floor, row)| format!("t{row},0,-1,0,1,{floor}\n"));
    let sheet = "name,covered,uncovered,a covered,a uncovered,floor\n".to_owned()
        + &rows.collect::<String>();
    let evaluate = format!("{}/evaluate", service.api.submit("", game(&zeros, json!([]))));
    let table = json!({"payoffs": [[unlike], [unlike]]}).to_string();
    let mix = format!("{}/evaluate", service.api.submit("", table));
    // These floors can be added up, but not once for each coefficient.
    let some_floors = [&unlike[..200], &zeros[200..]].concat();
    let rows = vec![json!({"coefficients": {"target 0": 1}, "max": 1}); 10];
    for (route, body, place) in [
        (&*mix, json!({"strategy": vec!["1/4000"; 4000]}).to_string(), "the payoffs"),
        ("/v1/jobs", game(&some_floors, json!(rows)), "/constraints"),
        (&*evaluate, json!({"strategy": unlike}).to_string(), "/strategy"),
        ("/v1/jobs", game(&unlike, json!([])), "/targets"),
        ("/v1/jobs", game(&zeros, json!([{"coefficients": unlike, "max": 1}])), "/constraints"),
        ("/v1/jobs?resources=1", sheet, "line 1"),
    ] {
        let detail = service.api.post(route, body).problem(422, "limit_exceeded");
        assert!(detail.contains("common denominator") && detail.contains(place), "{detail}");
    }
    service.api.submit("", game(&some_floors, json!([])));
    assert_eq!(service.api.post(&mix, r#"{"strategy": {"action 1": 1}}"#).status, 200);
    assert_eq!(service.api.post(&evaluate, json!({"strategy": alike}).to_string()).status, 200);
}

#[test]
fn a_strategy_too_slow_to_evaluate_does_not_keep_its_job_from_ending() {
    let service = serve("--workers 0");
    let [cancelled, resumed] = ["", "time_limit=1"].map(|query| service.api.submit(query, crowd()));
    // What a worker leaves when it hands a job back, here with all its time spent.
    let progress =
        json!({"lower_bound": -4, "upper_bound": 4, "gap": 8, "nodes": 1, "elapsed_seconds": 1});
    let (floats, exact) = (json!(vec![1.0 / 11.0; 44]), json!(&EVEN[..]));
    let left =
        format!("progress = '{progress}', strategy = '{floats}', exact_strategy = '{exact}'");
    sql(&service.database.url, &format!("UPDATE queue SET {left}"));

    let cancelled = service.api.cancel(&cancelled);
    let _worker = service.database.start("worker");
    for (job, termination) in
        [(cancelled, "cancelled"), (service.api.await_end(&resumed), "time_limit")]
    {
        let result = &job["result"];
        assert_eq!(result["termination"], termination);
        assert_eq!((&result["exact"]["strategy"], &result["strategy"]), (&exact, &floats));
        assert_eq!((&result["lower_bound"], &result["response"]), (&json!(-4.0), &Value::Null));
        assert!(result["warnings"].to_string().contains("not_evaluated"), "{result}");
    }
}
