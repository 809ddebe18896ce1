//! Large replies, which count towards `--request-memory` on every route.

use std::io::{BufRead, BufReader};
use std::net::{Shutdown, TcpStream};

use serde_json::json;

use crate::support::client::{path, read_all};
use crate::support::games::SMALL;
use crate::support::{Client, eventually, serve};

/// A game whose names make a result of 600 kB.
fn wordy() -> String {
    let actions: Vec<String> = (0..10).map(|digit| digit.to_string().repeat(60_000)).collect();
    let payoffs = [[vec![0; 10]], [(0..10).collect()]];
    json!({"players": [{}, {"actions": actions}], "payoffs": payoffs}).to_string()
}

/// An upload that stalls with 7 MiB of 8, and another with most of the rest.
fn crowd_out(api: &Client, large_job: &str) -> [TcpStream; 2] {
    let stall = |size: usize| {
        let head = format!("POST /v1/jobs HTTP/1.1\r\nContent-Length: {}\r\n\r\n", size + 1);
        api.begin(head + &" ".repeat(size))
    };
    eventually("a shortage of memory", || {
        let stalled = [7 << 20, 700 << 10].map(stall);
        if (0..50).any(|_| api.get(large_job).status == 503) {
            return Some(stalled);
        }
        // One of them met a reply and was refused. Both must be gone before the next try.
        for upload in stalled {
            upload.shutdown(Shutdown::Write).unwrap();
            read_all(upload);
        }
        None
    })
}

#[test]
fn a_large_result_waits_for_memory_on_every_route_and_no_job_is_lost() {
    let service = serve("--workers 0 --request-memory 8MiB --client-timeout 1h");
    let api = &service.api;
    let mut worker = service.database.start("worker");
    let retrying = api.with("Idempotency-Key", "once");
    let ended = path(&retrying.solve("", wordy()));
    let small = path(&api.solve("", SMALL));
    worker.terminate();

    std::thread::scope(|scope| {
        let submitting = scope.spawn(|| api.post("/v1/jobs?wait=100", wordy()));
        let late = eventually("the job", || api.list("status=queued").pop());
        let events = api.begin(format!("GET {late}/events HTTP/1.1\r\n\r\n"));
        let mut events = BufReader::new(events).lines().map(Result::unwrap);
        assert!(events.any(|line| line == "event: progress"));

        let stalled = crowd_out(api, &ended);
        api.get(&format!("{ended}?wait=1")).problem(503, "busy");
        api.get(&format!("{ended}/events")).problem(503, "busy");
        api.post(&format!("{ended}/cancel"), "").problem(503, "busy");
        api.post(&format!("{ended}/samples"), "").problem(503, "busy");
        assert_eq!(api.job(&small)["status"], "completed");

        let _worker = service.database.start("worker");
        let receipt = submitting.join().unwrap().json(202);
        assert_eq!((path(&receipt), &receipt["status"]), (late, &json!("queued")));
        drop(stalled);
        assert!(events.any(|line| line == "event: finished"));
        assert!(events.next().unwrap().len() > 600_000);
    });
    let again = eventually("room", || {
        Some(retrying.post("/v1/jobs?wait=100", wordy())).filter(|reply| reply.status != 503)
    });
    assert_eq!(path(&again.json(200)), ended);
    assert_eq!(api.post(&format!("{ended}/cancel"), "").json(200)["result"]["value"], 9.0);
}

#[test]
fn a_long_list_counts_too() {
    let service = serve("--workers 0 --request-memory 8MiB --client-timeout 1h");
    let titled = json!({"title": "t".repeat(90_000), "payoffs": [[[1]], [[1]]]}).to_string();
    (0..7).for_each(|_| drop(service.api.submit("", &titled)));
    let _stalled = crowd_out(&service.api, "/v1/jobs");
    assert_eq!(service.api.list("limit=2").len(), 2);
}

#[test]
fn a_small_game_that_is_huge_as_text_is_not_written_out() {
    let service = serve("--workers 0 --request-memory 1MiB");
    let (outcome, profiles) = (format!("1/{}", "7".repeat(3000)), "1 ".repeat(10_000));
    let game =
        format!(r#"NFG 1 R "" {{ "a" "b" }} {{ 100 100 }} {{ {{ "" {outcome} 0 }} }} {profiles}"#);
    let job = service.api.submit("", game);
    for format in ["json", "nfg"] {
        let reply = service.api.get(&format!("{job}/game?format={format}"));
        assert!(reply.problem(422, "limit_exceeded").contains("--request-memory"));
    }
}
