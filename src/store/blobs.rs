//! Games and certificates, which may be too large for one statement.

use uuid::Uuid;

use super::database::Link;
use super::{Result, Store};

const PART: usize = 2 << 20;

#[derive(Clone, Copy, sqlx::Type)]
#[sqlx(type_name = "text", rename_all = "snake_case")]
pub(crate) enum Blob {
    Game,
    Certificate,
}

impl Link {
    pub(super) async fn write_blob(&mut self, id: Uuid, name: Blob, bytes: &[u8]) -> Result<()> {
        for (part, bytes) in (0..).zip(bytes.chunks(PART)) {
            let query = sqlx::query("INSERT INTO blobs VALUES ($1, $2, $3::int4, $4)");
            self.execute(query.bind(id).bind(name).bind::<i32>(part).bind(bytes)).await?;
        }
        Ok(())
    }
}

impl Store {
    /// The encoded game, unless the job has been deleted or parts of it are lost.
    pub(crate) async fn game(&self, id: Uuid) -> Result<Option<Vec<u8>>> {
        let query = sqlx::query("SELECT game, game_bytes FROM jobs WHERE id = $1").bind(id);
        match self.database.fetch::<(Option<Vec<u8>>, i64)>(query).await?.pop() {
            None => Ok(None),
            Some((Some(game), _)) => Ok(Some(game)),
            Some((None, size)) => self.blob(id, Blob::Game, size as usize).await,
        }
    }

    /// The size of a job's certificate, if it has one.
    pub(crate) async fn certificate_size(&self, id: Uuid) -> Result<Option<usize>> {
        let sql = "SELECT sum(length(bytes)) FROM blobs WHERE job_id = $1 AND name = $2";
        let query = sqlx::query(sql).bind(id).bind(Blob::Certificate);
        let size = self.database.fetch::<(Option<i64>,)>(query).await?.pop();
        Ok(size.and_then(|(size,)| size).map(|size| size as usize))
    }

    /// A blob of known size, unless the job is deleted before its last part is read.
    pub(crate) async fn blob(&self, id: Uuid, name: Blob, size: usize) -> Result<Option<Vec<u8>>> {
        let sql = "SELECT bytes FROM blobs WHERE job_id = $1 AND name = $2 AND part = $3";
        let (mut blob, mut part) = (Vec::new(), 0);
        // A damaged row may state any size, and then runs out of parts.
        let _ = blob.try_reserve_exact(size);
        while blob.len() < size {
            let query = sqlx::query(sql).bind(id).bind(name).bind::<i32>(part);
            let Some((bytes,)) = self.database.fetch::<(Vec<u8>,)>(query).await?.pop() else {
                return Ok(None);
            };
            blob.extend_from_slice(&bytes);
            part += 1;
        }
        Ok(Some(blob))
    }
}
