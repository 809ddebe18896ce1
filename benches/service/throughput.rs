//! Small jobs end to end, beside what pgbench does with three small commits a job.

use std::process::Command;
use std::thread;
use std::time::{Duration, Instant};

use crate::support::Client;
use crate::support::database::sql;
use crate::support::games::{SMALL, SMALL_VALUE, batch_of};
use crate::{Bench, percentile, start, timings};

const TABLE: &str = "CREATE TABLE plain (id bigserial PRIMARY KEY, status text, payload text)";

/// The least that a queue could do: no index but the key, and no search for the next job.
const THREE_COMMITS: &str = r"
INSERT INTO plain (status, payload) VALUES ('queued', repeat('g', 200)) RETURNING id \gset
UPDATE plain SET status = 'running' WHERE id = :id;
UPDATE plain SET status = 'completed', payload = repeat('r', 200) WHERE id = :id;
";

/// Runs pgbench, and gives its jobs a second.
fn pgbench(bench: &Bench, url: &str, flags: &str) -> f64 {
    std::fs::write(bench.folder.path().join("job.sql"), THREE_COMMITS).unwrap();
    let mut command = Command::new("pgbench");
    command.current_dir(&bench.folder).args(["-n", "-M", "prepared", "-f", "job.sql"]);
    let output = command.args(flags.split(' ')).arg(url).output().expect("pgbench is on PATH");
    let text = String::from_utf8(output.stdout).unwrap();
    let rate = text.lines().find_map(|line| line.strip_prefix("tps = ")?.split(' ').next());
    rate.unwrap_or_else(|| panic!("{}", String::from_utf8_lossy(&output.stderr))).parse().unwrap()
}

/// The median time of three commits, in milliseconds.
fn pgbench_median(bench: &Bench, url: &str, count: usize) -> f64 {
    pgbench(bench, url, &format!("-c 1 -t {count} --log --log-prefix times"));
    let mut files = std::fs::read_dir(&bench.folder).unwrap().map(|entry| entry.unwrap().path());
    let log = files.find(|path| path.file_stem().is_some_and(|stem| stem == "times")).unwrap();
    let microseconds = |line: &str| line.split(' ').nth(2).unwrap().parse::<f64>().unwrap();
    let text = std::fs::read_to_string(log).unwrap();
    let mut all: Vec<f64> = text.lines().map(|line| microseconds(line) / 1e3).collect();
    all.sort_by(f64::total_cmp);
    percentile(&all, 50)
}

pub fn solve_small(api: &Client) {
    let reply = api.post("/v1/jobs?wait=100", SMALL);
    assert!(reply.status == 200 && reply.text().contains(SMALL_VALUE), "{}", reply.text());
}

/// The same for so many jobs in one request.
fn solve_batch(api: &Client, size: usize) {
    let text = api.post("/v1/batches?wait=100", batch_of(&vec![SMALL; size])).text();
    assert_eq!(text.matches(r#""value":7.5,"#).count(), size, "{text}");
}

/// `size` is that of a batch, or None for single jobs.
fn jobs_a_second(address: &str, clients: usize, size: Option<usize>, seconds: u64) -> f64 {
    let started = Instant::now();
    let client = || {
        let api = Client::new(address);
        let going = |_: &()| started.elapsed().as_secs() < seconds;
        let solve = || size.map_or_else(|| solve_small(&api), |size| solve_batch(&api, size));
        // The request that ends after the time is up counts too, and so does its time.
        (1 + std::iter::repeat_with(solve).take_while(going).count()) * size.unwrap_or(1)
    };
    let jobs: usize = thread::scope(|scope| {
        let all: Vec<_> = (0..clients).map(|_| scope.spawn(client)).collect();
        all.into_iter().map(|client| client.join().unwrap()).sum()
    });
    jobs as f64 / started.elapsed().as_secs_f64()
}

pub fn run(bench: &Bench) {
    let (url, seconds) = (bench.database("throughput"), bench.pick(2, 10));
    sql(&url, TABLE);
    let service = start(&url, "serve");
    let api = service.client();

    let count = bench.pick(200, 2000);
    let commits = pgbench_median(bench, &url, count);
    let posts = timings(count, Duration::ZERO, || solve_small(&api));
    println!("\n## `POST ?wait` on an idle service, in milliseconds\n");
    println!("| median | 99th percentile | three commits | 5 × three commits + 2 |");
    println!("|--:|--:|--:|--:|");
    let (median, tail) = (percentile(&posts, 50), percentile(&posts, 99));
    println!("| {median:.2} | {tail:.2} | {commits:.2} | {:.2} |", 5.0 * commits + 2.0);

    println!("\n## Small jobs a second, from `POST ?wait` to its result\n");
    println!("| clients | firstmover | pgbench, three commits a job | ratio |");
    println!("|--:|--:|--:|--:|");
    let threads = thread::available_parallelism().unwrap();
    let (mut our_best, mut their_best) = (0.0, 0.0);
    for clients in [1, 8, 32, 64, 128, 256] {
        let ours = jobs_a_second(&api.address, clients, None, seconds);
        our_best = ours.max(our_best);
        // Each client of pgbench takes a connection, and Postgres allows 100.
        if clients > 64 {
            println!("| {clients} | {ours:.0} | | |");
            continue;
        }
        let baseline = pgbench(bench, &url, &format!("-c {clients} -j {threads} -T {seconds}"));
        their_best = baseline.max(their_best);
        println!("| {clients} | {ours:.0} | {baseline:.0} | {:.2} |", ours / baseline);
    }
    println!("| best of each | {our_best:.0} | {their_best:.0} | {:.2} |", our_best / their_best);

    println!("\n## The same in batches, beside the best of pgbench\n");
    println!("| clients | jobs in a batch | firstmover | ratio |");
    println!("|--:|--:|--:|--:|");
    for (clients, size) in [(1, 100), (1, 1000), (4, 10), (4, 100), (4, 1000)] {
        let ours = jobs_a_second(&api.address, clients, Some(size), seconds);
        println!("| {clients} | {size} | {ours:.0} | {:.2} |", ours / their_best);
    }
}
