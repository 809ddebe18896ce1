//! The data folder: its lock, its log, and a path to it that Postgres can use.

use std::fs::{self, File, Permissions, TryLockError};
use std::io::{self, Read, Seek, SeekFrom};
use std::os::fd::AsRawFd;
use std::os::unix::fs::{PermissionsExt, fchown};
use std::path::{Path, PathBuf};
use std::time::Duration;

use nix::fcntl::{FcntlArg, FdFlag, fcntl};
use nix::unistd::Uid;
use tokio::time::{Instant, sleep};

use super::programs::Programs;
use super::{ClusterError, GLANCE, SOCKET};

/// The longest path of a Unix socket that every system takes.
const MAX_SOCKET_PATH: usize = 103;

/// How long a process that is stopping may take to let go of the folder.
const LOCK_PATIENCE: Duration = Duration::from_secs(3);

/// `/var/lib/firstmover` for root, and the user's own data folder for anyone else.
pub(crate) fn default_data_dir() -> PathBuf {
    let shared = if Uid::effective().is_root() {
        Some(PathBuf::from("/var/lib"))
    } else {
        let chosen = std::env::var_os("XDG_DATA_HOME").filter(|path| !path.is_empty());
        chosen.map(PathBuf::from).or_else(|| Some(std::env::home_dir()?.join(".local/share")))
    };
    shared.unwrap_or_default().join("firstmover")
}

/// The folder `postgres` inside the data folder, held by this process alone.
pub(super) struct Folder {
    data_dir: PathBuf,
    handle: File,
    /// Whether Postgres is led to the folder by `handle`, not by name.
    by_handle: bool,
    _lock: File,
}

impl Folder {
    pub(super) async fn open(data_dir: &Path, programs: &Programs) -> Result<Self, ClusterError> {
        let failed = |error| ClusterError::Folder(data_dir.to_owned(), error);
        fs::create_dir_all(data_dir.join("postgres")).map_err(failed)?;
        let data_dir = data_dir.canonicalize().map_err(failed)?;
        let lock = File::create(data_dir.join("lock")).map_err(failed)?;
        let started = Instant::now();
        loop {
            match lock.try_lock() {
                Ok(()) => break,
                Err(TryLockError::Error(error)) => return Err(failed(error)),
                Err(_) if started.elapsed() < LOCK_PATIENCE => sleep(GLANCE).await,
                Err(_) => return Err(ClusterError::InUse(data_dir)),
            }
        }
        let path = data_dir.join("postgres");
        let handle = File::open(&path).map_err(failed)?;
        handle.set_permissions(Permissions::from_mode(0o700)).map_err(failed)?;
        if let Some((user, group)) = programs.account {
            fchown(&handle, Some(user), Some(group)).map_err(failed)?;
        }
        let obstacle = if path.join(SOCKET).as_os_str().len() > MAX_SOCKET_PATH {
            Some("its path is too long for a Unix socket")
        } else if !programs.can_reach(&path).await {
            Some("Postgres does not run as root, and its account cannot enter a folder above it")
        } else {
            None
        };
        // On Linux an inherited handle is a short path that skips the folders above. So nobody's
        // permissions need widening.
        if let Some(obstacle) = obstacle {
            if !Path::new("/proc/self/fd").exists() {
                return Err(failed(io::Error::other(obstacle)));
            }
            fcntl(&handle, FcntlArg::F_SETFD(FdFlag::empty())).map_err(|e| failed(e.into()))?;
        }
        Ok(Self { data_dir, handle, by_handle: obstacle.is_some(), _lock: lock })
    }

    /// The folder, as this process and its children reach it.
    pub(super) fn path(&self) -> PathBuf {
        self.path_through("self")
    }

    /// The folder, as other processes reach it.
    pub(super) fn shared_path(&self) -> PathBuf {
        self.path_through(&std::process::id().to_string())
    }

    fn path_through(&self, process: &str) -> PathBuf {
        if self.by_handle {
            format!("/proc/{process}/fd/{}", self.handle.as_raw_fd()).into()
        } else {
            self.data_dir.join("postgres")
        }
    }

    /// The folder as one entry in a list of Postgres, where a comma would otherwise split it.
    pub(super) fn quoted_path(&self) -> String {
        format!("\"{}\"", self.path().to_string_lossy().replace('"', "\"\""))
    }

    pub(super) fn data(&self) -> PathBuf {
        self.path().join("data")
    }

    pub(super) fn error(&self, error: io::Error) -> ClusterError {
        ClusterError::Folder(self.data_dir.clone(), error)
    }

    /// The server's log, for appending, and its present length.
    pub(super) fn open_log(&self) -> Result<(File, u64), ClusterError> {
        let open = || {
            let mut log = File::options().create(true).append(true).open(self.log())?;
            log.set_permissions(Permissions::from_mode(0o600))?;
            let length = log.seek(SeekFrom::End(0))?;
            Ok((log, length))
        };
        open().map_err(|error| self.error(error))
    }

    /// What the server has logged since `offset`.
    pub(super) fn read_log(&self, offset: u64) -> String {
        let mut bytes = Vec::new();
        if let Ok(mut log) = File::open(self.log()) {
            let _ = log.seek(SeekFrom::Start(offset)).and_then(|_| log.read_to_end(&mut bytes));
        }
        String::from_utf8_lossy(&bytes).trim().to_owned()
    }

    fn log(&self) -> PathBuf {
        self.data_dir.join("postgres.log")
    }
}
