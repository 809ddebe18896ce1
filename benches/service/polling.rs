//! Reading jobs while every worker is busy, and among a million finished ones.

use std::time::Duration;

use crate::support::Client;
use crate::support::client::path;
use crate::support::database::sql;
use crate::support::games::{HARD, SMALL};
use crate::throughput::solve_small;
use crate::{Bench, percentile, start, timings};

/// Copies the first job under ids older than any real one. The copies share the label `bulk`, and
/// one in 100,000 has the label `rare` or has failed. As a replica, Postgres checks no foreign keys.
const FILL: &str = "
    SET session_replication_role = replica;
    CREATE TEMPORARY TABLE copies AS
        SELECT n, lpad(to_hex(n), 32, '0')::uuid AS id FROM generate_series(1, COUNT) n;
    INSERT INTO jobs SELECT copies.id, owner, created_at, labels, options, summary, read_seconds,
        game_bytes, game FROM copies, (SELECT * FROM jobs ORDER BY id LIMIT 1) job;
    INSERT INTO endings SELECT id, owner, CASE n % 100000 WHEN 1 THEN 'failed' ELSE status END,
        attempts, started_at, finished_at, progress, strategy, brief, result
        FROM copies, (SELECT * FROM endings ORDER BY job_id LIMIT 1) ending;
    INSERT INTO labels SELECT id, 'default', 'bulk' FROM copies;
    INSERT INTO labels SELECT id, 'default', 'rare' FROM copies WHERE n % 100000 = 2;
    ANALYZE";

const LISTS: [&str; 4] = ["", "status=failed", "label=rare", "label=bulk&status=completed"];

fn row(bench: &Bench, state: &str, api: &Client, job: &str, can_solve: bool) {
    let cell = |call: &dyn Fn()| {
        let all = timings(bench.pick(100, 500), Duration::from_millis(1), call);
        format!(" {:.2} / {:.2} |", percentile(&all, 50), percentile(&all, 99))
    };
    let routes = [job.to_owned()].into_iter().chain(LISTS.map(|query| format!("/v1/jobs?{query}")));
    let reads: String =
        routes.map(|route| cell(&|| assert_eq!(api.get(&route).status, 200))).collect();
    let solves = if can_solve { cell(&|| solve_small(api)) } else { " |".into() };
    println!("| {state} |{reads}{solves}");
}

pub fn run(bench: &Bench) {
    let url = bench.database("polling");
    let service = start(&url, "serve");
    let api = service.client();
    let job = path(&api.solve("", SMALL));
    for _ in 0..100 {
        api.solve("label=bulk", SMALL);
    }
    println!("\n## Polling, in milliseconds: median / 99th percentile\n");
    println!(
        "| service | one job | list | rare status | rare label | common label and status | `POST ?wait` |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|");
    row(bench, "idle", &api, &job, true);

    let workers = api.metric("firstmover_solver_threads") as usize;
    let hard: Vec<String> = (0..workers).map(|_| api.submit("", &*HARD)).collect();
    for job in &hard {
        api.await_attempt(job, 1);
    }
    row(bench, "every worker busy", &api, &hard[0], false);
    for job in &hard {
        api.cancel(job);
    }

    let count = bench.pick("50000", "1000000");
    sql(&url, &FILL.replace("COUNT", count));
    sql(&url, "CHECKPOINT");
    row(bench, &format!("{count} finished jobs"), &api, &job, true);
}
