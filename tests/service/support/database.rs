//! A database for each test, on one Postgres that lives as long as the test binary.

use std::process::{Command, Stdio};
use std::sync::{Condvar, LazyLock, Mutex};

use sqlx::{AssertSqlSafe, Connection, PgConnection, Row};
use uuid::Uuid;

use super::process::{BINARY, Process, command, isolated};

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

/// Runs statements, and gives the first column of each row, which must be text.
pub fn sql(url: &str, statements: &str) -> Vec<String> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
    runtime.block_on(async {
        let mut connection = PgConnection::connect(url).await.unwrap();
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
        let (free, freed) = &FREE_PLACES;
        *freed.wait_while(free.lock().unwrap(), |free| *free == 0).unwrap() -= 1;
        let name = format!("test_{}", Uuid::new_v4().simple());
        let mut database = Self { url: String::new(), name };
        sql(&POSTGRES.1, &format!("CREATE DATABASE {}", database.name));
        database.url = POSTGRES.1.replace("/postgres?", &format!("/{}?", database.name));
        database
    }

    /// `firstmover` on this database, with these words as its arguments.
    pub fn command(&self, words: &str) -> Command {
        let mut command = command(words);
        command.env("DATABASE_URL", &self.url);
        command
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
        FREE_PLACES.1.notify_one();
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
