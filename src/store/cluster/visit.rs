//! Using a private cluster for one command, whether or not `serve` is running it.

use std::fs::File;
use std::os::fd::AsRawFd;
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};

use sqlx::postgres::PgConnectOptions;

use super::{Cluster, ClusterError, SOCKET, options};

pub(crate) enum Visit {
    /// Another process runs the cluster, whose socket is in this folder.
    Guest {
        folder: PathBuf,
        _handle: File,
    },
    Host(Box<Cluster>),
}

impl Visit {
    /// Call this on the main thread, as for [`Cluster::start`].
    pub(crate) async fn begin(data_dir: &Path, bin: Option<&Path>) -> Result<Self, ClusterError> {
        match Self::join(data_dir) {
            Some(guest) => Ok(guest),
            None => Ok(Self::Host(Box::new(Cluster::start(data_dir, bin).await?))),
        }
    }

    fn join(data_dir: &Path) -> Option<Self> {
        let named = data_dir.join("postgres");
        let handle = File::open(&named).ok()?;
        // The name may be too long for a socket.
        let by_handle = PathBuf::from(format!("/proc/self/fd/{}", handle.as_raw_fd()));
        let answers = |folder: &PathBuf| UnixStream::connect(folder.join(SOCKET)).is_ok();
        Some(Self::Guest { folder: [named, by_handle].into_iter().find(answers)?, _handle: handle })
    }

    pub(crate) fn options(&self) -> PgConnectOptions {
        match self {
            Self::Guest { folder, .. } => options(folder),
            Self::Host(cluster) => cluster.options(),
        }
    }

    /// Stops the cluster if this visit started it.
    pub(crate) async fn end(self) {
        if let Self::Host(cluster) = self {
            cluster.stop().await;
        }
    }
}
