//! What receivers are told, and which may be called.

use std::collections::HashMap;
use std::time::Duration;

use serde_json::{Value, json};

use crate::support::client::{batch_path, path};
use crate::support::database::sql;
use crate::support::games::{HARD, SMALL, SMALL_VALUE, assert_solved, small, small_with};
use crate::support::process::fails;
use crate::support::receiver::{Receiver, SECRET};
use crate::support::{Database, Process, serve};

#[test]
fn an_ending_is_signed_and_delivered_and_the_secret_shows_nowhere() {
    let (receiver, proxy) = (Receiver::start(&["204 No Content"]), Receiver::start(&["200 OK"]));
    let database = Database::create();
    let mut command =
        database.command(&format!("serve --log trace --webhook-hosts {}", receiver.host));
    for name in ["http_proxy", "HTTP_PROXY", "all_proxy", "ALL_PROXY"] {
        command
            .env(name, format!("http://{}", proxy.host))
            .env_remove("no_proxy")
            .env_remove("NO_PROXY");
    }
    let mut process = Process::spawn(&mut command);
    let api = process.client();
    let queued = api.post("/v1/jobs", small_with("webhook", receiver.webhook())).json(202);
    assert_eq!(
        (&queued["webhook"]["status"], &queued["webhook"]["url"]),
        (&json!("waiting"), &json!(receiver.url))
    );
    let job = api.await_delivery(&path(&queued), "delivered");
    assert_eq!(
        (&job["webhook"]["attempts"], &job["webhook"]["next_attempt_at"]),
        (&json!(1), &Value::Null)
    );

    let [call] = &receiver.calls()[..] else { panic!("one call is enough") };
    assert_eq!(
        (&*call.line, call.headers["content-type"].to_str().unwrap()),
        ("POST /hook?to=planner HTTP/1.1", "application/json")
    );
    let (mut event, list) = (call.event(), api.get("/v1/jobs").json(200));
    event["data"]["webhook"] = job["webhook"].clone();
    assert_eq!(
        event,
        json!({"type": "job.completed", "timestamp": job["finished_at"], "data": list["jobs"][0]})
    );
    assert_eq!(api.metric("firstmover_webhook_calls_total{outcome=\"delivered\"}"), 1.0);
    assert_eq!(api.solve("", json!({"from": job["id"]}).to_string())["webhook"], Value::Null);

    process.terminate();
    let shown = format!("{queued}{job}{list}{event}{}", process.log());
    assert!(!shown.contains(&SECRET[6..30]) && !shown.contains("the secret of"));
    assert!(proxy.calls().is_empty());
}

#[test]
fn every_way_to_end_is_told_of_and_a_deletion_is_not() {
    let receiver = Receiver::start(&["200 OK"]);
    let service =
        serve(&format!("--workers 0 --lease 1 --max-attempts 1 --webhook-hosts {}", receiver.host));
    let (api, database) = (&service.api, &service.database);
    let submit = |name: &str, query: &str, game: &str| {
        let body = format!(r#"{{"game": {game}, "webhook": {}}}"#, receiver.webhook());
        api.submit(&format!("label=case={name}&{query}"), body)
    };
    api.cancel(&submit("unstarted", "", SMALL));
    api.send("DELETE", &submit("deleted", "", SMALL));
    submit("damaged", "", SMALL);
    sql(&database.url, "UPDATE jobs SET game = 'spoilt' WHERE labels->>'case' = 'damaged'");
    let mut worker = database.start("worker --workers 1 --max-attempts 1");
    submit("proved", "certificate=true", SMALL);
    submit("limited", "node_limit=1", &HARD);
    let running = submit("running", "", &HARD);
    api.await_attempt(&running, 1);
    api.cancel(&running);
    let between = submit("between", "", &HARD);
    api.await_attempt(&between, 1);
    worker.terminate();
    api.cancel(&between);
    let mut doomed = database.start("worker --workers 1 --lease 3 --max-attempts 1");
    api.await_attempt(&submit("killer", "", &HARD), 1);
    doomed.kill();

    let told = |event: Value| (event["data"]["labels"]["case"].clone(), event["type"].clone());
    let told: HashMap<_, _> =
        receiver.await_calls(7).iter().map(|call| told(call.event())).collect();
    let expected = [
        ("unstarted", "job.cancelled"),
        ("damaged", "job.failed"),
        ("proved", "job.completed"),
        ("limited", "job.completed"),
        ("running", "job.cancelled"),
        ("between", "job.cancelled"),
        ("killer", "job.failed"),
    ];
    assert_eq!(told, expected.map(|(case, kind)| (json!(case), json!(kind))).into());
    assert_eq!(database.count("webhooks"), 7);
}

#[test]
fn a_batch_is_told_of_once_however_its_last_job_goes() {
    let [receiver, own] = [(); 2].map(|()| Receiver::start(&["200 OK"]));
    let service = serve("--workers 0 --webhook-hosts 127.0.0.1");
    let api = &service.api;
    let submit = |jobs: Vec<Value>| {
        api.post("/v1/batches", json!({"jobs": jobs, "webhook": receiver.webhook()}).to_string())
            .json(202)
    };
    let [deleted, cancelled, shrunk] = [(); 3].map(|()| submit(vec![small(); 2]));
    api.send("DELETE", &batch_path(&deleted));
    api.post(&format!("{}/cancel", batch_path(&cancelled)), "");
    api.await_delivery(&batch_path(&cancelled), "delivered");
    api.cancel(&path(&shrunk["jobs"][0]));
    assert_eq!(api.job(&batch_path(&shrunk))["webhook"], shrunk["webhook"]);
    api.send("DELETE", &path(&shrunk["jobs"][1]));
    api.await_delivery(&batch_path(&shrunk), "delivered");

    // Several processes end the last jobs of these at about the same moment.
    let workers = [(); 3].map(|()| service.database.start("worker --workers 2"));
    workers.iter().for_each(|worker| drop(worker.client()));
    let hooked = json!({"game": small(), "webhook": own.webhook()});
    let raced = [(); 12].map(|()| submit([vec![small(); 5], vec![hooked.clone()]].concat()));
    let ended = raced.map(|batch| api.await_delivery(&batch_path(&batch), "delivered"));
    let events: Vec<_> = receiver.calls().iter().map(|call| call.event()).collect();
    assert_eq!((events.len(), own.await_calls(12).len()), (14, 12));
    assert!(events[..2].iter().all(|event| event["type"] == "batch.cancelled"));
    for batch in ended {
        let event = events.iter().find(|event| event["data"]["id"] == batch["id"]).unwrap();
        assert_eq!(
            (&event["type"], &event["timestamp"]),
            (&json!("batch.completed"), &batch["finished_at"])
        );
        assert_eq!(event["data"]["jobs"][0], batch["jobs"][0]);
    }
}

#[test]
fn a_miss_is_tried_again_after_growing_pauses_and_no_redirect_is_followed() {
    let elsewhere = Receiver::start(&["200 OK"]);
    let redirect = format!("307 Temporary Redirect\r\nLocation: {}", elsewhere.url);
    let flaky = Receiver::start(&["500 Oops", &redirect, "404 Not Found", "200 OK"]);
    let (busy, gone) = (
        Receiver::start(&["429 Later\r\nRetry-After: 3", "200 OK"]),
        Receiver::start(&["410 Gone"]),
    );
    let service = serve("--webhook-hosts 127.0.0.1");
    let api = &service.api;
    let jobs = [&flaky, &busy, &gone].map(|to| api.submit("", small_with("webhook", to.webhook())));

    assert_eq!(api.await_delivery(&jobs[0], "delivered")["webhook"]["attempts"], 4);
    let calls = flaky.calls();
    for (pair, seconds) in calls.windows(2).zip([1, 2, 4]) {
        assert!(pair[1].at - pair[0].at >= Duration::from_secs(seconds));
        assert_eq!(pair[0].headers["webhook-id"], pair[1].headers["webhook-id"]);
    }
    let why = &calls[2].event()["data"]["webhook"]["last_error"];
    assert_eq!(why, "the receiver answered 307, and redirects are not followed");
    assert!(elsewhere.calls().is_empty());
    let calls = busy.await_calls(2);
    assert!(calls[1].at - calls[0].at >= Duration::from_secs(3));
    assert_eq!(
        api.await_delivery(&jobs[2], "failed")["webhook"]["last_error"],
        "the receiver answered 410"
    );
    assert_eq!(gone.calls().len(), 1);
}

#[test]
fn a_silent_receiver_holds_up_no_job_and_no_other_receiver() {
    let (silent, prompt) = (Receiver::start(&[""]), Receiver::start(&["200 OK"]));
    let service = serve(
        "--workers 1 --database-connections 2 --webhook-timeout 1h --webhook-hosts 127.0.0.1",
    );
    let api = &service.api;
    let job = json!({"game": {"payoffs": [[[1]], [[1]]]}, "webhook": silent.webhook()});
    api.post("/v1/batches?wait=100", json!({"jobs": vec![job; 300]}).to_string()).json(200);
    silent.await_calls(16);
    let other = api.solve("", small_with("webhook", prompt.webhook()));
    assert_solved(&api.await_delivery(&path(&other), "delivered"), SMALL_VALUE);
    assert_eq!((silent.calls().len(), api.metric("firstmover_webhooks_pending")), (16, 300.0));
}

#[test]
fn only_listed_hosts_are_called_at_submission_and_at_delivery() {
    let [listed, unlisted] = [(); 2].map(|()| Receiver::start(&["200 OK"]));
    let mut service = serve(&format!("--workers 0 --webhook-hosts {}", listed.host));
    let to = |url: String| json!({"url": url, "secret": SECRET});
    for (webhook, code, place) in [
        (unlisted.webhook(), "webhook_not_allowed", "/webhook/url"),
        (
            to(format!("http://{}@{}/", listed.host, unlisted.host)),
            "invalid_webhook",
            "/webhook/url",
        ),
        (
            to(format!("http://{}#@{}/", unlisted.host, listed.host)),
            "webhook_not_allowed",
            "/webhook/url",
        ),
        (to(listed.host.clone()), "invalid_webhook", "/webhook/url"),
        (json!({"url": listed.url, "secret": &SECRET[6..]}), "invalid_webhook", "/webhook/secret"),
        (
            json!({"url": listed.url, "secret": "whsec_c2hvcnQ="}),
            "invalid_webhook",
            "/webhook/secret",
        ),
        (json!({"url": listed.url}), "missing_field", "/webhook/secret"),
        (json!(listed.url), "invalid_webhook", "/webhook"),
    ] {
        let batch = json!({"jobs": [small()], "webhook": webhook}).to_string();
        for (route, body) in [("/v1/jobs", small_with("webhook", webhook)), ("/v1/batches", batch)]
        {
            let problem = service.api.post(route, body).json(422);
            assert_eq!((&problem["code"], &problem["place"]), (&json!(code), &json!(place)));
            assert!(!problem.to_string().contains(&SECRET[6..30]));
        }
    }
    let body = small_with("webhook", listed.webhook());
    let job = service.api.submit("", &body);
    assert_eq!(service.database.count("jobs"), 1);
    service.process.terminate();

    let bare = service.database.start("serve");
    assert!(
        bare.client()
            .post("/v1/jobs", &body)
            .problem(422, "webhook_not_allowed")
            .contains("--webhook-hosts")
    );
    let changed = service.database.start(&format!("worker --webhook-hosts {}", unlisted.host));
    assert!(
        changed.await_log("webhook missed")["error"].as_str().unwrap().contains("is not among")
    );
    assert_eq!(bare.client().job(&job)["webhook"]["status"], "pending");
    assert!(listed.calls().is_empty() && unlisted.calls().is_empty());
    fails(&mut service.database.command("serve --webhook-hosts *"), 2, "is not a host");
}

#[test]
fn a_secret_that_lacks_its_quotes_is_not_quoted_in_the_error() {
    let body = format!(r#"{{"game": {}, "webhook": {{"secret": {SECRET}}}}}"#, small());
    let reply = serve("--workers 0").api.post("/v1/jobs", body);
    reply.problem(400, "invalid_json");
    assert!(!reply.text().contains(&SECRET[..8]), "{}", reply.text());
}
