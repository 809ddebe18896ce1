//! A database for each test, on one Postgres that lives as long as the test binary.

use std::process::{Command, Stdio};
use std::sync::{Condvar, LazyLock, Mutex};

use sqlx::postgres::PgConnectOptions;
use sqlx::{AssertSqlSafe, ConnectOptions, Row};
use uuid::Uuid;

use super::process::{BINARY, Process, isolated, on};

/// A static is never dropped, so a shell cleans up when its input, a pipe from us, closes.
const HOST: &str = r#"
    folder=$(mktemp -d)
    "$0" serve --workers 0 --data-dir "$folder" &
    trap '' INT TERM
    read -r _
    kill $!; wait; rm -rf "$folder"
"#;

static POSTGRES: LazyLock<(Process, String)> = LazyLock::new(|| {
    let host = Process::spawn(isolated("sh").args(["-c", HOST, BINARY]).stdin(Stdio::piped()));
    let url = host.database_url();
    // This one is never crashed, so it can do without waiting for the disk.
    sql(&url, "ALTER SYSTEM SET fsync = off");
    sql(&url, "SELECT pg_reload_conf()::text");
    (host, url)
});

/// Postgres takes 100 connections, however many cores run tests.
static FREE_PLACES: (Mutex<usize>, Condvar) = (Mutex::new(4), Condvar::new());

fn take_places(places: usize) {
    let (free, freed) = &FREE_PLACES;
    *freed.wait_while(free.lock().unwrap(), |free| *free < places).unwrap() -= places;
}

/// Runs statements, and gives the first column of each row, which must be text.
pub fn sql(url: &str, statements: &str) -> Vec<String> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
    runtime.block_on(async {
        let options = url.parse::<PgConnectOptions>().unwrap().extra_float_digits(None);
        let mut connection = options.connect().await.unwrap();
        let rows = sqlx::raw_sql(AssertSqlSafe(statements)).fetch_all(&mut connection).await;
        rows.unwrap().iter().map(|row| row.get(0)).collect()
    })
}

/// An empty database.
pub struct Database {
    pub name: String,
    pub url: String,
}

impl Database {
    pub fn create() -> Self {
        Self::create_with("")
    }

    /// With these options of `CREATE DATABASE`.
    pub fn create_with(options: &str) -> Self {
        take_places(1);
        Self::in_taken_place(options)
    }

    /// Tests that took their places one at a time could each wait for the other's.
    pub fn several<const N: usize>() -> [Self; N] {
        take_places(N);
        [""; N].map(Self::in_taken_place)
    }

    fn in_taken_place(options: &str) -> Self {
        let name = format!("test_{}", Uuid::new_v4().simple());
        let mut database = Self { url: String::new(), name };
        sql(&POSTGRES.1, &format!("CREATE DATABASE {} {options}", database.name));
        database.url = POSTGRES.1.replace("/postgres?", &format!("/{}?", database.name));
        database
    }

    /// `firstmover` on this database, with these words as its arguments.
    pub fn command(&self, words: &str) -> Command {
        on(&self.url, words)
    }

    pub fn start(&self, words: &str) -> Process {
        Process::spawn(&mut self.command(words))
    }

    pub fn count(&self, rows: &str) -> usize {
        sql(&self.url, &format!("SELECT count(*)::text FROM {rows}"))[0].parse().unwrap()
    }
}

impl Drop for Database {
    fn drop(&mut self) {
        *FREE_PLACES.0.lock().unwrap() += 1;
        FREE_PLACES.1.notify_all();
    }
}

/// `serve` on a database of its own.
pub struct Service {
    pub api: super::Client,
    pub process: Process,
    pub database: Database,
}

pub fn serve(flags: &str) -> Service {
    let database = Database::create();
    let process = database.start(&format!("serve {flags}"));
    Service { api: process.client(), process, database }
}
