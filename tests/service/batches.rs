//! Many jobs in one request.

use std::collections::HashSet;
use std::thread;

use serde_json::{Value, json};

use crate::support::client::{batch_path, path};
use crate::support::database::sql;
use crate::support::games::{HARD, SMALL, SMALL_VALUE, assert_solved, batch_of, small};
use crate::support::{eventually, serve};

fn jobs(batch: &Value) -> &[Value] {
    batch["jobs"].as_array().unwrap()
}

#[test]
fn a_batch_of_revisions_gives_the_value_of_each_further_resource_in_order() {
    let service = serve("");
    let api = &service.api;
    let sheet = include_str!("../../examples/targets.csv");
    let parent = api.solve("resources=2&gap=1/1000000", sheet);
    let with = |count: u64| {
        json!({"from": parent["id"], "labels": {"n": count.to_string()},
            "patch": [{"op": "replace", "path": "/resources", "value": count}]})
    };
    let own = json!({"game": small(), "options": {"time_limit": 90}, "labels": {"curve": "no"}});
    let body = json!({"jobs": [with(3), own, with(1), small()], "options": {"time_limit": 80, "gap": 0},
        "labels": {"curve": "yes"}});
    let reply = api.post("/v1/batches?wait=100", body.to_string());
    let batch = reply.json(200);
    assert_eq!(reply.header("location"), Some(&*batch_path(&batch)));
    let counts = json!({"queued": 0, "running": 0, "completed": 4, "cancelled": 0, "failed": 0});
    assert_eq!((&batch["status"], &batch["counts"]), (&json!("completed"), &counts));
    assert_eq!(api.get(&batch_path(&batch)).json(200), batch);

    let [three, own, one, bare] = jobs(&batch) else { panic!("{batch}") };
    for (job, count) in [(three, 3), (one, 1)] {
        let alone = api.solve(&format!("resources={count}"), sheet);
        assert_eq!(job["result"]["value"], alone["result"]["value"]);
        assert_eq!(job["labels"], json!({"curve": "yes", "n": count.to_string()}));
        assert_eq!((&job["from"], &job["batch"]), (&parent["id"], &batch["id"]));
        assert_eq!(
            (&job["options"]["gap"], &job["options"]["time_limit"]),
            (&json!(0), &json!(80.0))
        );
    }
    assert_eq!(own["options"]["time_limit"], 90.0);
    assert_solved(&api.job(&path(bare)), SMALL_VALUE);
    assert_eq!(api.get("/v1/jobs?label=curve=yes").json(200)["jobs"], json!([bare, one, three]));
    assert_eq!(api.metric("firstmover_batches_submitted_total"), 1.0);
    assert_eq!(api.metric("firstmover_jobs_submitted_total"), 7.0);
}

#[test]
fn one_faulty_job_stores_none_and_the_place_names_it() {
    let service = serve("--workers 0 --max-batch 3 --max-labels 1");
    let api = &service.api;
    let parent = api.post("/v1/jobs", SMALL).json(202)["id"].clone();
    let second = |job: Value| json!({"jobs": [small(), job]});
    let stray = json!([{"op": "remove", "path": "/x"}]);
    let labelled =
        |labels: Value| json!({"jobs": [{"game": small(), "labels": labels}], "labels": {"a": ""}});
    for (body, status, code, place) in [
        (
            second(json!({"game": {"payoffs": [[[1]], [["x"]]]}})),
            422,
            "invalid_number",
            "/jobs/1/game/payoffs/1/0/0",
        ),
        (
            second(json!({"game": small(), "options": {"gap": -1}})),
            422,
            "invalid_option",
            "/jobs/1/options/gap",
        ),
        (
            second(json!({"from": parent, "patch": stray})),
            422,
            "invalid_patch",
            "/jobs/1/patch/0/path",
        ),
        (second(json!({"from": uuid::Uuid::nil()})), 404, "not_found", "/jobs/1/from"),
        (second(json!(7)), 422, "invalid_batch", "/jobs/1"),
        (labelled(json!({"b": ""})), 422, "limit_exceeded", "/jobs/0/labels"),
        (labelled(json!(["b"])), 422, "invalid_labels", "/jobs/0/labels"),
        (json!({"jobs": [small()], "options": {"gap": -1}}), 422, "invalid_option", "/options/gap"),
        (json!({"jobs": vec![small(); 4]}), 422, "limit_exceeded", "/jobs/3"),
        (json!({"jobs": []}), 422, "invalid_batch", "/jobs"),
        (json!({}), 422, "missing_field", "/jobs"),
        (small(), 422, "unknown_field", "/payoffs"),
    ] {
        let problem = api.post("/v1/batches", body.to_string()).json(status);
        assert_eq!(
            (&problem["code"], &problem["place"]),
            (&json!(code), &json!(place)),
            "{problem}"
        );
        assert!(
            problem["detail"].as_str().unwrap().ends_with(&format!("(at {place})")),
            "{problem}"
        );
    }
    api.post("/v1/batches", "{\"jobs\": [{},]}").problem(400, "invalid_json");
    assert_eq!((service.database.count("jobs"), service.database.count("batches")), (1, 0));
}

#[test]
fn batches_fit_the_queue_whole_or_not_at_all_and_take_turns_with_other_owners() {
    let service = serve("--workers 0 --max-queued 10 --api-keys ann:a,bob:b");
    let (ann, bob) = (service.api.with_key("a"), service.api.with_key("b"));
    ann.post("/v1/batches", batch_of(&[SMALL; 11])).problem(422, "limit_exceeded");
    let mut statuses = thread::scope(|scope| {
        let racers =
            [(); 5].map(|()| scope.spawn(|| ann.post("/v1/batches", batch_of(&[SMALL; 4]))));
        racers.map(|racer| racer.join().unwrap().status)
    });
    statuses.sort_unstable();
    assert_eq!(statuses, [202, 202, 429, 429, 429]);
    assert_eq!((service.database.count("jobs"), service.database.count("batches")), (8, 2));

    let batch = bob.post("/v1/batches", batch_of(&[SMALL; 3])).json(202);
    let order = sql(&service.database.url, "SELECT owner FROM queue ORDER BY turn, owner");
    assert_eq!(order[..6], ["bob", "ann", "bob", "ann", "bob", "ann"]);
    let route = batch_path(&batch);
    for (method, route) in [
        ("GET", &*route),
        ("POST", &format!("{route}/cancel")),
        ("DELETE", &route),
        ("GET", "/v1/batches/x"),
    ] {
        assert!(ann.send(method, route).problem(404, "not_found").contains("batch"));
    }
    assert_eq!(bob.get(&format!("{route}?wait=0.2")).json(200), batch);
    assert_eq!(batch["status"], "queued");
}

#[test]
fn racing_retries_make_one_batch_even_of_large_games() {
    let service = serve("--workers 0 --max-queued 3");
    let api = service.api.with("Idempotency-Key", "week 12");
    let body = batch_of(&[SMALL, &HARD, SMALL]);
    let batches: HashSet<_> = thread::scope(|scope| {
        let racers = [(); 4].map(|()| scope.spawn(|| api.post("/v1/batches", &body).json(202)));
        racers.into_iter().map(|racer| racer.join().unwrap()).collect()
    });
    assert_eq!((batches.len(), service.database.count("jobs")), (1, 3));
    assert_eq!(service.database.count("blobs"), 1);
    api.post("/v1/batches", batch_of(&[SMALL])).problem(422, "idempotency_key_reused");
    let large = &jobs(batches.iter().next().unwrap())[1];
    assert!(api.get(&format!("{}/game", path(large))).text() == *HARD);
}

#[test]
fn revisions_cannot_make_a_batch_larger_than_a_body_may_be() {
    let service = serve("--workers 0 --max-body 3MiB --request-memory 48MiB");
    let api = &service.api;
    let revision = json!({"from": api.post("/v1/jobs", &*HARD).json(202)["id"]}).to_string();
    let refusal =
        api.post("/v1/batches", batch_of(&[&*revision; 9])).problem(422, "limit_exceeded");
    assert!(refusal.contains("together (at /jobs/4)"), "{refusal}");
    // Memory that was not given back would soon be missed.
    for _ in 0..5 {
        api.post("/v1/batches", batch_of(&[&*revision; 4])).json(202);
    }
}

#[test]
fn a_cancel_and_a_delete_reach_every_job() {
    let service = serve("--workers 1");
    let api = &service.api;
    let body = batch_of(&[&[SMALL, &HARD][..], &[SMALL; 150]].concat());
    let batch = api.post("/v1/batches", &body).json(202);
    let route = batch_path(&batch);
    api.await_end(&path(&jobs(&batch)[0]));
    api.await_attempt(&path(&jobs(&batch)[1]), 1);
    assert_eq!(api.get(&route).json(200)["status"], "running");
    assert!(matches!(api.post(&format!("{route}/cancel"), "").status, 200 | 202));
    let ended = api.get(&format!("{route}?wait=100")).json(200);
    assert_eq!(
        (&ended["status"], &ended["counts"]["cancelled"]),
        (&json!("cancelled"), &json!(151))
    );
    assert!(jobs(&ended)[1]["result"]["lower_bound"].is_f64());
    assert_eq!(api.post(&format!("{route}/cancel"), "").json(200), ended);
    assert_eq!(api.send("DELETE", &path(&jobs(&batch)[0])).status, 204);
    assert_eq!(jobs(&api.get(&route).json(200)), &jobs(&ended)[1..]);

    let emptied = api.post("/v1/batches", batch_of(&[&HARD])).json(202);
    api.send("DELETE", &path(&jobs(&emptied)[0]));
    assert_eq!(api.job(&batch_path(&emptied))["status"], "cancelled");

    let running = api.post("/v1/batches", &body).json(202);
    api.await_attempt(&path(&jobs(&running)[1]), 1);
    for route in [route, batch_path(&emptied), batch_path(&running)] {
        assert_eq!(api.send("DELETE", &route).status, 204);
        api.get(&route).problem(404, "not_found");
    }
    assert_eq!(["jobs", "batches", "blobs"].map(|table| service.database.count(table)), [0; 3]);
    assert_solved(&api.solve("", SMALL), SMALL_VALUE);
}

#[test]
fn a_batch_is_kept_whole_until_its_last_job_is_old() {
    let service = serve("--workers 2 --retention 0.2");
    let api = &service.api;
    let batch = api.post("/v1/batches", batch_of(&[SMALL, &HARD])).json(202);
    api.await_end(&path(&jobs(&batch)[0]));
    let later = api.submit("", SMALL);
    eventually("pruning", || (api.get(&later).status == 404).then_some(()));
    assert_eq!(jobs(&api.get(&batch_path(&batch)).json(200)).len(), 2);
    api.post(&format!("{}/cancel", batch_path(&batch)), "");
    eventually("pruning", || (api.get(&batch_path(&batch)).status == 404).then_some(()));
    assert_eq!(service.database.count("jobs"), 0);
}

#[test]
fn slow_batches_hold_up_only_their_owner() {
    const STALL: &str = "CREATE TABLE released ();
        CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN
            WHILE NOT EXISTS (SELECT FROM released) LOOP PERFORM pg_sleep(0.02); END LOOP;
            RETURN NULL;
        END';
        CREATE CONSTRAINT TRIGGER stall AFTER INSERT ON batches INITIALLY DEFERRED
            FOR EACH ROW EXECUTE FUNCTION stall()";
    let flags = "--workers 0 --api-keys ann:a,bob:b --database-connections 3 --database-timeout 60";
    let service = serve(flags);
    let (ann, bob) = (service.api.with_key("a"), service.api.with_key("b"));
    sql(&service.database.url, STALL);
    let asleep = "pg_stat_activity WHERE datname = current_database() AND wait_event = 'PgSleep'";
    thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(|| ann.post("/v1/batches", batch_of(&[SMALL; 2])).json(202));
        }
        eventually("a stalled batch", || (service.database.count(asleep) > 0).then_some(()));
        scope.spawn(|| ann.submit("", SMALL));
        for _ in 0..10 {
            bob.submit("", SMALL);
        }
        assert_eq!(service.database.count("jobs"), 10);
        sql(&service.database.url, "INSERT INTO released DEFAULT VALUES");
    });
    assert_eq!(service.database.count("jobs"), 17);
}

#[test]
fn a_repeat_gets_its_job_or_batch_from_a_service_that_would_now_refuse_it() {
    let service = serve("--workers 0");
    let strict = service.database.start("serve --workers 0 --max-payoffs 2");
    for (route, body) in [("/v1/jobs", SMALL.to_owned()), ("/v1/batches", batch_of(&[SMALL]))] {
        let first = service.api.with("Idempotency-Key", "plan").post(route, &body).json(202);
        let post = |key, body: &str| strict.client().with("Idempotency-Key", key).post(route, body);
        assert_eq!(post("plan", &body).json(202)["id"], first["id"]);
        post("other", &body).problem(422, "limit_exceeded");
        post("plan", &format!("{body} ")).problem(422, "limit_exceeded");
    }
}

#[test]
fn a_repeat_that_waits_holds_no_memory_for_its_body() {
    let service = serve("--workers 0 --request-memory 16MiB");
    let body = batch_of(&[SMALL]) + &" ".repeat(1 << 20);
    service.api.with("Idempotency-Key", "plan").post("/v1/batches", &body).json(202);
    let head = "POST /v1/batches?wait=600 HTTP/1.1\r\nIdempotency-Key: plan\r\nContent-Length:";
    let _waiting = service.api.begin(format!("{head} {}\r\n\r\n{body}", body.len()));
    for _ in 0..20 {
        let upload = || service.api.post("/v1/jobs", SMALL.to_owned() + &" ".repeat(200 << 10));
        eventually("room for an upload", || (upload().status == 202).then_some(()));
    }
    assert_eq!(service.database.count("jobs"), 21);
}

#[test]
fn the_labels_of_revisions_count_towards_the_memory_before_their_parents_are_sought() {
    let service = serve("--workers 0 --request-memory 16MiB");
    let labels: Vec<String> = (0..30).map(|label| format!("{label:0>200}")).collect();
    let jobs = vec![json!({"from": "00000000-0000-0000-0000-000000000000"}); 1000];
    let body = json!({"jobs": jobs, "labels": labels}).to_string();
    service.api.post("/v1/batches", &body).problem(404, "not_found");
    let head = format!("POST /v1/jobs HTTP/1.1\r\nContent-Length: {}\r\n\r\n", (4 << 20) + 1);
    let _stalled = service.api.begin(head + &" ".repeat(4 << 20));
    let refused =
        || Some(service.api.post("/v1/batches", &body)).filter(|reply| reply.status != 404);
    eventually("a shortage of memory", refused).problem(503, "busy");
}
