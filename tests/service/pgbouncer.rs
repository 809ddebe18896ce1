//! The service behind a real PgBouncer.

use crate::support::database::sql;
use crate::support::games::{SMALL, SMALL_VALUE, assert_solved};
use crate::support::process::{fails, on};
use crate::support::servers::PgBouncer;
use crate::support::{Database, Process};

/// What a client could find changed in a session that another had before it.
const SESSION: &str = "SELECT name FROM pg_settings WHERE source = 'session'
        AND name NOT IN ('application_name', 'client_encoding', 'DateStyle', 'TimeZone')
    UNION ALL SELECT name FROM pg_prepared_statements
    UNION ALL SELECT pg_listening_channels()
    UNION ALL SELECT 'a lock' FROM pg_locks WHERE locktype = 'advisory' AND pid = pg_backend_pid()";

#[test]
fn jobs_run_behind_pgbouncer_as_it_comes() {
    let database = Database::create();
    let pooler = PgBouncer::start(&database, "");
    let mut processes =
        ["serve --workers 0", "worker"].map(|words| Process::spawn(&mut on(&pooler.url, words)));
    assert_solved(&processes[0].client().solve("certificate=true", SMALL), SMALL_VALUE);
    processes.iter_mut().for_each(|process| assert!(process.terminate().success()));
    assert_eq!(sql(&pooler.url, SESSION), [""; 0]);
}

#[test]
fn shared_sessions_are_refused_at_the_start_and_left_as_they_were() {
    for settings in [
        "pool_mode = transaction",
        "pool_mode = transaction\nserver_round_robin = 1",
        "pool_mode = statement",
    ] {
        let database = Database::create();
        let pooler = PgBouncer::start(&database, settings);
        // Three at once, so that the pooler has several backends to choose from.
        let from_each_backend = || {
            let query = format!(
                "{SESSION} UNION ALL SELECT '' FROM pg_sleep(0.3) nap WHERE nap::text <> ''"
            );
            std::thread::scope(|scope| {
                let clients = [(); 3].map(|()| scope.spawn(|| sql(&pooler.url, &query)));
                clients.map(|client| client.join().unwrap()).concat()
            })
        };
        assert_eq!(from_each_backend(), [""; 0]);
        for words in ["serve", "worker", "migrate"] {
            fails(&mut on(&pooler.url, words), 1, "pool_mode=session");
        }
        assert_eq!(from_each_backend(), [""; 0], "{settings}");
        assert_eq!(database.count("pg_tables WHERE schemaname = 'public'"), 0);
    }
}
