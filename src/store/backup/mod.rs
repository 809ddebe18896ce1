//! Copying every job to a file, and back into an empty database.
//!
//! A backup is a zstd stream with a checksum. Inside are lines: a [`Header`] in JSON, and for each
//! table that it lists, the rows in the text form of `COPY` and then `\.`. That form is the same in
//! every version of Postgres, and needs none of its programs.

mod restore;
mod save;

use std::io;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use sqlx::PgConnection;

pub(crate) use restore::Backup;

use super::database::schema::TABLES;
use super::error::within;
use super::{ConnectError, StoreError};

const FORMAT: &str = "firstmover-backup";
const VERSION: u32 = 1;

/// No row is this line, since `COPY` doubles backslashes.
const END_OF_TABLE: &[u8] = b"\\.\n";

/// Why a backup was not made or not restored.
#[derive(Debug, thiserror::Error)]
pub(crate) enum BackupError {
    #[error(transparent)]
    Connect(#[from] ConnectError),
    #[error(transparent)]
    Store(#[from] StoreError),
    /// The fault is the file's, and the caller knows its name.
    #[error(transparent)]
    File(#[from] io::Error),
    #[error("{0}")]
    Refused(String),
}

#[derive(Serialize, Deserialize)]
struct Header {
    format: String,
    version: u32,
    /// The last migration that the rows had had.
    schema: i64,
    jobs: i64,
    tables: Vec<Table>,
}

#[derive(PartialEq, Serialize, Deserialize)]
struct Table {
    name: String,
    /// As a list in SQL.
    columns: String,
}

/// Our tables that the database has, in the order in which they can be filled.
async fn tables(
    connection: &mut PgConnection,
    deadline: Duration,
) -> Result<Vec<Table>, StoreError> {
    let sql = "SELECT name, string_agg(quote_ident(attname), ', ' ORDER BY attname)
        FROM unnest($1::text[]) WITH ORDINALITY AS ours(name, position)
        JOIN pg_attribute ON attrelid = to_regclass(name)
        WHERE attnum > 0 AND NOT attisdropped AND attgenerated = ''
        GROUP BY name, position ORDER BY position";
    let query = sqlx::query_as(sql).bind(TABLES.map(|(name, _)| name));
    let rows: Vec<(String, String)> = within(deadline, query.fetch_all(connection)).await?;
    Ok(rows.into_iter().map(|(name, columns)| Table { name, columns }).collect())
}

async fn count_jobs(connection: &mut PgConnection, deadline: Duration) -> Result<i64, StoreError> {
    within(deadline, sqlx::query_scalar("SELECT count(*) FROM jobs").fetch_one(connection)).await
}
