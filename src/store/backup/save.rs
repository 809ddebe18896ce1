//! Writing a backup.

use std::io::{self, Write};

use futures_util::TryStreamExt;

use super::{BackupError, END_OF_TABLE, FORMAT, Header, Table, VERSION, count_jobs, tables};
use crate::store::Endpoint;
use crate::store::database::schema;
use crate::store::error::within;

/// One snapshot for all tables, floats with every digit, and an error where a policy hides rows.
const BEGIN: &str = "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; \
    SET LOCAL extra_float_digits = 3; SET LOCAL row_security = off";

impl Endpoint {
    /// Writes every job as it was at one moment, and counts them. The service may run meanwhile.
    pub(crate) async fn back_up(&self, file: impl Write) -> Result<i64, BackupError> {
        let mut connection = self.patiently(async || self.open_to_read().await).await?;
        let deadline = self.bulk_deadline();
        within(deadline, sqlx::raw_sql(BEGIN).execute(&mut connection)).await?;
        let schema = schema::version(&mut connection, deadline).await?;
        if schema == 0 {
            return Err(BackupError::Refused("firstmover has never used this database".into()));
        } else if schema > schema::latest() {
            let reason = "a newer release has changed this database, so back it up with that one";
            return Err(BackupError::Refused(reason.into()));
        }
        let header = Header {
            format: FORMAT.into(),
            version: VERSION,
            schema,
            jobs: count_jobs(&mut connection, deadline).await?,
            tables: tables(&mut connection, deadline).await?,
        };

        let mut out = zstd::Encoder::new(file, 0)?;
        out.include_checksum(true)?;
        serde_json::to_writer(&mut out, &header).map_err(io::Error::from)?;
        writeln!(out)?;
        for Table { name, columns } in &header.tables {
            let sql = format!("COPY {name} ({columns}) TO STDOUT");
            let mut rows = within(deadline, connection.copy_out_raw(&sql)).await?;
            while let Some(row) = within(deadline, rows.try_next()).await? {
                out.write_all(&row)?;
            }
            out.write_all(END_OF_TABLE)?;
        }
        out.finish()?.flush()?;
        Ok(header.jobs)
    }
}
