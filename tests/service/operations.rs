//! Events, logs, metrics and the spec.

use std::io::{BufRead, BufReader};

use serde_json::Value;

use crate::support::games::{HARD, SMALL, assert_no_worse};
use crate::support::{Client, serve};

/// The name and the data of each event, as it arrives.
fn events(api: &Client, job: &str) -> impl Iterator<Item = (String, Value)> + use<> {
    // HTTP/1.0, so that the reply is not cut into chunks.
    let stream = api.begin(format!("GET {job}/events HTTP/1.0\r\n\r\n"));
    let mut lines = BufReader::new(stream).lines().map(Result::unwrap);
    assert!(lines.any(|line| line == "content-type: text/event-stream"));
    std::iter::from_fn(move || {
        let name = lines.find_map(|line| Some(line.strip_prefix("event: ")?.to_owned()))?;
        Some((name, serde_json::from_str(lines.next()?.strip_prefix("data: ")?).unwrap()))
    })
}

#[test]
fn events_follow_a_job_and_end_with_the_finished_one() {
    let service = serve("");
    let job = service.api.submit("", &*HARD);
    let mut stream = events(&service.api, &job);
    let mut seen: Vec<_> = stream.by_ref().take(4).collect();
    let finished = service.api.cancel(&job);
    seen.extend(stream);
    seen.windows(2)
        .for_each(|pair| assert_no_worse(&pair[0].1["progress"], &pair[1].1["progress"]));
    let last = seen.pop().unwrap();
    assert_eq!(last, ("finished".to_owned(), finished));
    assert!(seen.iter().all(|(name, _)| name == "progress"));
    assert_eq!(events(&service.api, &job).collect::<Vec<_>>(), [last]);
}

#[test]
fn events_end_when_their_job_is_deleted() {
    let service = serve("--workers 0");
    let job = service.api.submit("", SMALL);
    let stream = events(&service.api, &job);
    service.api.send("DELETE", &job);
    assert_eq!(stream.map(|(name, _)| name).collect::<Vec<_>>(), ["progress", "deleted"]);
}

#[test]
fn a_request_has_one_id_in_its_reply_and_in_the_json_log() {
    let service = serve("--workers 0");
    let with_id = |id: &str| {
        let reply = service.api.with("X-Request-Id", id).get("/v1/nothing");
        reply.header("x-request-id").unwrap().to_owned()
    };
    assert_eq!(with_id("plan-7"), "plan-7");
    let replaced = with_id(&"x".repeat(200));
    assert_eq!(replaced.len(), 36);
    for id in ["plan-7", &replaced] {
        let line = service.process.await_log(id);
        assert_eq!((&line["status"], &line["span"]["path"]), (&404.into(), &"/v1/nothing".into()));
    }
}

#[test]
fn a_folder_that_gives_way_to_a_database_url_is_warned_of() {
    let service = serve("--workers 0 --data-dir unused");
    assert_eq!(service.process.await_log("--data-dir is not used")["level"], "WARN");
}

#[test]
fn metrics_show_the_queue_and_a_worker_serves_no_jobs() {
    let service = serve("--workers 0");
    let jobs = [(); 2].map(|()| service.api.submit("", SMALL));
    assert_eq!(service.api.metric("firstmover_queue_depth"), 2.0);
    assert_eq!(service.api.metric("firstmover_jobs_submitted_total"), 2.0);
    assert!(service.api.metric("firstmover_queue_oldest_age_seconds") > 0.0);

    let worker = service.database.start("worker");
    for job in &jobs {
        worker.await_log(job.rsplit('/').next().unwrap());
    }
    let worker = worker.client();
    assert_eq!(worker.metric("firstmover_queue_depth"), 0.0);
    assert_eq!(worker.metric(r#"firstmover_jobs_finished_total{status="completed"}"#), 2.0);
    assert_eq!(worker.metric(r#"firstmover_solve_seconds_count{termination="optimal"}"#), 2.0);
    worker.get(&jobs[0]).problem(404, "not_found");
}

#[test]
fn the_committed_spec_is_the_one_that_the_code_makes() {
    let served = serve("--workers 0").api.get("/openapi.yaml").text();
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/openapi.yaml");
    if std::env::var_os("UPDATE_OPENAPI").is_some() {
        std::fs::write(file, &served).unwrap();
    }
    let current = std::fs::read_to_string(file).unwrap() == served;
    assert!(current, "openapi.yaml is stale: run this test with UPDATE_OPENAPI=1");
}

#[test]
fn the_examples_in_the_spec_work() {
    let service = serve("");
    let spec: Value = yaml_serde::from_str(&service.api.get("/openapi.yaml").text()).unwrap();
    let content = &spec["paths"]["/v1/jobs"]["post"]["requestBody"]["content"];
    let examples = content["application/json"]["examples"].as_object().unwrap().values();
    for body in examples.map(|example| example["value"].to_string()) {
        let job = service.api.solve("", body);
        assert_eq!(job["result"]["termination"], "optimal");
        for (route, schema) in [("evaluate", "EvaluateRequest"), ("samples", "SamplesRequest")] {
            let example = spec["components"]["schemas"][schema]["examples"][0].to_string();
            let route = format!("{}/{route}", crate::support::client::path(&job));
            service.api.post(&route, example).json(200);
        }
    }
}

#[test]
fn the_docs_page_loads_nothing_from_outside() {
    let service = serve("--workers 0");
    let page = service.api.get("/docs");
    assert!(page.header("content-security-policy").unwrap().starts_with("default-src 'self'"));
    let text = page.text();
    let links = text.split("href=\"").skip(1).chain(text.split("src=\"").skip(1));
    let links: Vec<&str> = links.map(|rest| rest.split('"').next().unwrap()).collect();
    assert!(links.contains(&"/docs/swagger-initializer.js"));
    links.iter().for_each(|link| assert_eq!(service.api.get(link).status, 200, "{link}"));
    let settings = service.api.get("/docs/swagger-initializer.js").text();
    assert!(settings.contains(r#""validatorUrl": "none""#), "{settings}");
}
