//! Reading a backup into a database, whole or not at all.

use std::io::{self, BufRead, BufReader, ErrorKind, Read};
use std::time::Duration;

use sqlx::PgConnection;

use super::{BackupError, END_OF_TABLE, FORMAT, Header, Table, VERSION, count_jobs, tables};
use crate::store::Endpoint;
use crate::store::database::schema;
use crate::store::error::within;

/// Rows go in statements of about this size, so that each can have a deadline.
const BATCH: usize = 4 << 20;

const MAX_HEADER: u64 = 1 << 20;

/// Postgres writes no longer row.
const MAX_ROW: u64 = 1 << 30;

/// The lock keeps out submissions and other restores, so an empty database stays empty.
const BEGIN: &str = "BEGIN ISOLATION LEVEL READ COMMITTED; SET CONSTRAINTS ALL IMMEDIATE; \
    LOCK TABLE jobs IN EXCLUSIVE MODE";

/// No worker holds these jobs here. Left to their leases, they would each lose an attempt.
const HAND_BACK: &str = "UPDATE queue SET status = 'queued', attempts = greatest(attempts, 1) - 1,
    lease = NULL, lease_until = NULL WHERE status = 'running'";

/// A backup whose header has been read.
pub(crate) struct Backup {
    header: Header,
    lines: Box<dyn BufRead>,
}

impl Backup {
    pub(crate) fn open(file: impl Read + 'static) -> io::Result<Self> {
        let mut lines = Box::new(BufReader::new(zstd::Decoder::new(file)?));
        let mut line = Vec::new();
        match lines.by_ref().take(MAX_HEADER).read_until(b'\n', &mut line) {
            Err(error) if error.raw_os_error().is_some() => return Err(error),
            // What zstd cannot unpack leaves no header, which shows below.
            _ => {}
        }
        let fields: serde_json::Value = serde_json::from_slice(&line).unwrap_or_default();
        if fields["format"] != FORMAT {
            let fault = "it was not written by `firstmover backup`, or its start is damaged";
            return Err(io::Error::new(ErrorKind::InvalidData, fault));
        }
        if fields["version"] != VERSION || fields["schema"].as_i64() > Some(schema::latest()) {
            let fault = "a newer release wrote it, so restore it with that one";
            return Err(io::Error::new(ErrorKind::InvalidData, fault));
        }
        Ok(Self { header: serde_json::from_value(fields).map_err(damaged)?, lines })
    }

    /// Fills a database that has no jobs, and counts them.
    pub(crate) async fn restore(mut self, endpoint: &Endpoint) -> Result<i64, BackupError> {
        let mut connection = endpoint.patiently(async || endpoint.open_to_write().await).await?;
        let (connection, deadline) = (&mut connection, endpoint.bulk_deadline());
        // The rows go into the schema that they came from, and later migrations then convert them.
        if schema::version(connection, deadline).await? > 0 {
            refuse_jobs(connection, deadline).await?;
        }
        schema::upgrade(endpoint, connection, self.header.schema).await?;
        within(deadline, sqlx::raw_sql(BEGIN).execute(&mut *connection)).await?;
        refuse_jobs(connection, deadline).await?;
        // Only the database's own names go into statements, never the file's.
        let tables = tables(connection, deadline).await?;
        if schema::version(connection, deadline).await? != self.header.schema
            || tables != self.header.tables
        {
            let reason = "the database's tables are not those that the backup was made from. \
                          Restore into a new database, or a new --data-dir";
            return Err(BackupError::Refused(reason.into()));
        }

        // Deleted jobs leave their owners' turns behind, and their batches.
        for (name, sql) in [("owners", "DELETE FROM owners"), ("batches", "DELETE FROM batches")] {
            if tables.iter().any(|table| table.name == name) {
                within(deadline, sqlx::raw_sql(sql).execute(&mut *connection)).await?;
            }
        }
        for table in &tables {
            self.fill(table, connection, deadline).await?;
        }
        // Reading to the end is what checks the checksum.
        if !self.lines.fill_buf().map_err(damaged)?.is_empty() {
            return Err(damaged("it goes on after its last table").into());
        } else if count_jobs(connection, deadline).await? != self.header.jobs {
            return Err(damaged("it holds another number of jobs than it states").into());
        }
        for sql in [HAND_BACK, "COMMIT"] {
            within(deadline, sqlx::raw_sql(sql).execute(&mut *connection)).await?;
        }
        schema::upgrade(endpoint, connection, schema::latest()).await?;
        Ok(self.header.jobs)
    }

    async fn fill(
        &mut self,
        Table { name, columns }: &Table,
        connection: &mut PgConnection,
        deadline: Duration,
    ) -> Result<(), BackupError> {
        let sql = format!("COPY {name} ({columns}) FROM STDIN");
        loop {
            let (rows, last) = self.next_rows()?;
            let copy = async {
                let mut copy = connection.copy_in_raw(&sql).await?;
                copy.send(rows).await?;
                copy.finish().await
            };
            if let Err(error) = within(deadline, copy).await {
                // If the checksum is wrong, that is the cause to name.
                io::copy(&mut self.lines, &mut io::sink()).map_err(damaged)?;
                return Err(error.into());
            } else if last {
                return Ok(());
            }
        }
    }

    /// A batch of rows, and whether their table ends with them.
    fn next_rows(&mut self) -> io::Result<(Vec<u8>, bool)> {
        let mut rows = Vec::new();
        while rows.len() < BATCH {
            let start = rows.len();
            self.lines.by_ref().take(MAX_ROW).read_until(b'\n', &mut rows).map_err(damaged)?;
            if !rows[start..].ends_with(b"\n") {
                return Err(damaged("it ends within a table"));
            } else if &rows[start..] == END_OF_TABLE {
                rows.truncate(start);
                return Ok((rows, true));
            }
        }
        Ok((rows, false))
    }
}

async fn refuse_jobs(connection: &mut PgConnection, deadline: Duration) -> Result<(), BackupError> {
    match count_jobs(connection, deadline).await? {
        0 => Ok(()),
        jobs => Err(BackupError::Refused(format!(
            "the database already has jobs ({jobs}), and nothing was changed. Restore into a new \
             database, or a new --data-dir"
        ))),
    }
}

fn damaged(cause: impl std::fmt::Display) -> io::Error {
    let fault = format!("it is damaged or cut short ({cause}), and no job was restored");
    io::Error::new(ErrorKind::InvalidData, fault)
}
