//! Every open connection falls silent, while new ones work.

use crate::support::games::{SMALL, SMALL_VALUE, assert_solved};
use crate::support::process::on;
use crate::support::proxy::{Cut, Proxy};
use crate::support::{Database, Process, eventually};

fn mentions(sent: &[u8], words: &str) -> bool {
    sent.windows(words.len()).any(|window| window == words.as_bytes())
}

#[test]
fn failovers_cost_the_pool_no_place_and_leave_no_socket_open() {
    let database = Database::create();
    let proxy = Proxy::start(&database, Cut::Silent);
    let flags = "serve --database-connections 2 --database-timeout 2";
    let process = Process::spawn(&mut on(&proxy.url, flags));
    let api = process.client();
    let ping: fn(&[u8]) -> bool = |sent| sent == b"S\0\0\0\x04";
    let statement: fn(&[u8]) -> bool = |sent| sent.starts_with(b"B");
    for (round, trigger) in [ping, ping, ping, statement, statement].into_iter().enumerate() {
        proxy.fail_over_at(trigger);
        eventually("the failover", || proxy.has_failed_over().then_some(()));
        let retrying = api.with("Idempotency-Key", &round.to_string());
        let solved = || Some(retrying.post("/v1/jobs?wait=100", SMALL)).filter(|r| r.status != 503);
        assert_solved(&eventually("an answer", solved).json(200), SMALL_VALUE);
    }
    assert_eq!(database.count("jobs"), 5);

    // The silent listener stays on the server's list until the process closes it.
    let listeners = "pg_stat_activity WHERE datname = current_database()
        AND (query LIKE 'LISTEN%' OR query = 'SELECT 1')";
    let now = &crate::support::database::sql(&database.url, "SELECT now()::text")[0];
    proxy.fail_over_at(statement);
    eventually("a new listener, and no other", || {
        let new = database.count(&format!("{listeners} AND backend_start > '{now}'"));
        (new == 1 && database.count(listeners) == 1 && proxy.connections() <= 3).then_some(())
    });
}

#[test]
fn a_start_outlasts_a_failover_in_mid_migration() {
    let database = Database::create();
    let proxy = Proxy::start(&database, Cut::Silent);
    proxy.fail_over_at(|sent| mentions(sent, "CREATE TABLE jobs"));
    let flags = "serve --database-timeout 2 --database-wait 100";
    let process = Process::spawn(&mut on(&proxy.url, flags));
    assert_solved(&process.client().solve("", SMALL), SMALL_VALUE);
    assert!(proxy.has_failed_over());
}
