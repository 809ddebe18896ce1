//! Many small jobs through two API and two worker processes, which are killed in turn.

use std::collections::HashSet;
use std::sync::RwLock;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::thread;
use std::time::Instant;

use serde_json::Value;

use crate::support::client::path;
use crate::support::database::sql;
use crate::support::eventually;
use crate::{Bench, start};

const CLIENTS: usize = 16;
const KILLS: usize = 20;
const ROLES: [&str; 2] = ["serve --workers 0 --lease 2", "worker --lease 2"];

pub fn run(bench: &Bench) {
    let (url, total) = (bench.database("soak"), bench.pick(2000, 10_000));
    let cases = include_str!("../../tests/cases/seeded.jsonl").lines();
    let cases: Vec<Value> = cases.map(|line| serde_json::from_str(line).unwrap()).collect();
    let mut processes = [0, 1, 0, 1].map(|role| start(&url, ROLES[role]));
    let apis = [0, 2].map(|index| RwLock::new(processes[index].client()));
    let [next, retries] = [0, 0].map(AtomicUsize::new);

    // A client that gets no answer sends the same request, with the same key, to the other API.
    let submit = |number: usize| {
        let (body, mut turn) = (cases[number % cases.len()]["game"].to_string(), number);
        eventually("an API", || {
            turn += 1;
            let api = apis[turn % 2].read().unwrap().with("Idempotency-Key", &number.to_string());
            let reply = api.try_send("POST", "/v1/jobs", body.as_bytes()).ok();
            retries.fetch_add(usize::from(reply.is_none()), SeqCst);
            reply.map(|reply| (number, path(&reply.json(202))))
        })
    };
    let numbers =
        || std::iter::repeat_with(|| next.fetch_add(1, SeqCst)).take_while(|&n| n < total);
    let (started, mut logs) = (Instant::now(), String::new());
    let jobs: Vec<(usize, String)> = thread::scope(|scope| {
        let client = |_| scope.spawn(|| numbers().map(submit).collect::<Vec<_>>());
        let clients: Vec<_> = (0..CLIENTS).map(client).collect();
        for kill in 0..KILLS {
            let due = (kill + 1) * total / (KILLS + 1);
            eventually("more jobs", || (next.load(SeqCst) >= due).then_some(()));
            let victim = &mut processes[kill % 4];
            victim.kill();
            logs += &(victim.log() + "\n");
            *victim = start(&url, ROLES[kill % 2]);
            if kill % 2 == 0 {
                *apis[kill % 4 / 2].write().unwrap() = victim.client();
            }
        }
        clients.into_iter().flat_map(|client| client.join().unwrap()).collect()
    });

    let api = processes[0].client();
    eventually("an empty queue", || {
        sql(&url, "SELECT owner FROM queue LIMIT 1").is_empty().then_some(())
    });
    let seconds = started.elapsed().as_secs_f64();
    let (mut right, mut rescued) = (0, 0);
    for (number, job) in &jobs {
        let (job, expected) =
            (api.job(job), &cases[number % cases.len()]["expected"]["pessimistic"]);
        let value = &job["result"]["exact"]["value"];
        right += usize::from(job["status"] == "completed" && *value == expected["value"]);
        rescued += usize::from(job["attempts"] != 1);
    }
    for process in &mut processes {
        process.terminate();
        logs += &(process.log() + "\n");
    }
    let endings = logs.lines().filter(|line| line.contains("job finished"));
    let mut seen = HashSet::new();
    let ids = endings.filter_map(|line| serde_json::from_str::<Value>(line).ok());
    let twice = ids.filter(|line| !seen.insert(line["job"].to_string())).count();
    let stored: usize = sql(&url, "SELECT count(*)::text FROM jobs")[0].parse().unwrap();
    let (lost, retries) = (total - right, retries.into_inner());

    println!("\n## Jobs through two API and two worker processes, with `kill -9`\n");
    println!(
        "| jobs | kills | requests retried | jobs rescued | stored | lost or wrong | finished twice | seconds |"
    );
    println!("|--:|--:|--:|--:|--:|--:|--:|--:|");
    println!(
        "| {total} | {KILLS} | {retries} | {rescued} | {stored} | {lost} | {twice} | {seconds:.1} |"
    );
    assert_eq!((stored, lost, twice), (total, 0, 0));
}
