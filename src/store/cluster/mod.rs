//! The private Postgres that `serve` runs when it is given no database.
//!
//! It has no TCP port. Its socket is in a folder that only its own account can enter, which is why
//! it can trust every connection.

mod folder;
mod programs;
mod visit;

use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::time::Duration;
use std::{fs, io};

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
use sqlx::postgres::{PgConnectOptions, PgSslMode};
use tokio::process::Child;
use tokio::time::{Instant, sleep, timeout};

use folder::Folder;
pub(crate) use folder::default_data_dir;
use programs::Programs;
pub(crate) use visit::Visit;

const ROLE: &str = "firstmover";
const SOCKET: &str = ".s.PGSQL.5432";

/// How long what is left of an earlier server may take to go away.
const PATIENCE: Duration = Duration::from_secs(30);
const GLANCE: Duration = Duration::from_millis(10);

/// Why the private cluster cannot run. Each message says what to do.
#[derive(Debug, thiserror::Error)]
pub(crate) enum ClusterError {
    #[error(
        "the programs initdb and postgres were not found. Install Postgres (Debian and Ubuntu: \
         apt-get install postgresql; macOS: brew install postgresql), give the folder of its \
         programs as --postgres-bin, or set DATABASE_URL"
    )]
    NotInstalled,
    #[error(
        "Postgres {0} made the data folder, and its programs were not found. Install that version \
         (Debian and Ubuntu: apt-get install postgresql-{0}), or give the folder of its programs \
         as --postgres-bin. To move to another version, then run `firstmover backup`, and \
         `firstmover restore` with a new --data-dir"
    )]
    OtherVersion(String),
    #[error("Postgres will not run as root, and there is no account postgres or nobody to run it")]
    NoAccount,
    #[error(
        "another firstmover is using {0}. Stop it, choose another --data-dir, or share its \
         database: pass the --database-url that it logged"
    )]
    InUse(PathBuf),
    #[error("cannot use {0}: {1}. Choose another folder with --data-dir, or set DATABASE_URL")]
    Folder(PathBuf, io::Error),
    #[error("{0} failed: {1}")]
    Program(&'static str, String),
}

/// A running cluster.
pub(crate) struct Cluster {
    folder: Folder,
    programs: Programs,
    server: Child,
}

impl Cluster {
    /// Starts the cluster in `data_dir`, creating it if need be.
    ///
    /// Call this and [`Self::keep_running`] on the main thread: the server stops with the thread
    /// that started it.
    pub(crate) async fn start(data_dir: &Path, bin: Option<&Path>) -> Result<Self, ClusterError> {
        let account = programs::account(&data_dir.join("postgres"))?;
        let programs = Programs::find(bin, version(data_dir).as_deref(), account)?;
        let folder = Folder::open(data_dir, &programs).await?;
        if !folder.data().exists() {
            create(&folder, &programs).await?;
        }
        let server = launch(&folder, &programs).await?;
        Ok(Self { folder, programs, server })
    }

    pub(crate) fn options(&self) -> PgConnectOptions {
        options(&self.folder.shared_path())
    }

    /// The URL by which `worker` or `psql` reaches the cluster. It holds no secret.
    pub(crate) fn url(&self) -> String {
        let encode = |&byte: &u8| match byte {
            b'/' | b'.' | b'-' | b'_' => char::from(byte).to_string(),
            _ if byte.is_ascii_alphanumeric() => char::from(byte).to_string(),
            _ => format!("%{byte:02X}"),
        };
        let path = self.folder.shared_path();
        let host: String = path.as_os_str().as_encoded_bytes().iter().map(encode).collect();
        format!("postgres:///postgres?user={ROLE}&host={host}")
    }

    /// Starts the server again whenever it exits.
    pub(crate) async fn keep_running(&mut self) -> ! {
        loop {
            let exit = self.server.wait().await;
            tracing::error!(?exit, "the private Postgres has stopped; starting it again");
            sleep(Duration::from_millis(500)).await;
            match launch(&self.folder, &self.programs).await {
                Ok(server) => self.server = server,
                Err(error) => tracing::error!(%error, "cannot start the private Postgres"),
            }
        }
    }

    /// Shuts the server down, and waits for it.
    pub(crate) async fn stop(mut self) {
        if let Some(pid) = self.server.id() {
            let _ = kill(Pid::from_raw(pid as i32), Signal::SIGINT);
        }
        if timeout(PATIENCE, self.server.wait()).await.is_err() {
            tracing::warn!("the private Postgres is still shutting down");
        }
    }
}

/// The major version of Postgres that made the cluster in `data_dir`, if there is one.
pub(crate) fn version(data_dir: &Path) -> Option<String> {
    Some(fs::read_to_string(data_dir.join("postgres/data/PG_VERSION")).ok()?.trim().to_owned())
}

fn options(socket_folder: &Path) -> PgConnectOptions {
    let options = PgConnectOptions::new_without_pgpass().socket(socket_folder);
    options.port(5432).username(ROLE).database("postgres").ssl_mode(PgSslMode::Disable)
}

/// Builds the cluster under another name, so that a crash never leaves half of one.
async fn create(folder: &Folder, programs: &Programs) -> Result<(), ClusterError> {
    let draft = folder.path().join(format!("draft-{}", std::process::id()));
    let _ = fs::remove_dir_all(&draft);
    let mut initdb = programs.command("initdb");
    initdb.args(["--auth=trust", "--encoding=UTF8", "--locale=C", "--username", ROLE]).arg(&draft);
    let failed = |cause: String| ClusterError::Program("initdb", cause);
    let output = initdb.output().await.map_err(|error| failed(error.to_string()))?;
    if !output.status.success() {
        return Err(failed(String::from_utf8_lossy(&output.stderr).trim().to_owned()));
    }
    fs::rename(draft, folder.data()).map_err(|error| folder.error(error))
}

async fn launch(folder: &Folder, programs: &Programs) -> Result<Child, ClusterError> {
    let failed = |cause: String| ClusterError::Program("postgres", cause);
    let started = Instant::now();
    loop {
        // We hold the folder's lock, so a server that answers there has lost its owner. That it
        // answers also shows that the id in its file has not passed to another process.
        if std::os::unix::net::UnixStream::connect(folder.path().join(SOCKET)).is_ok()
            && let Some((orphan, _)) = postmaster(folder)
        {
            let _ = kill(Pid::from_raw(orphan as i32), Signal::SIGINT);
        }
        let (log, offset) = folder.open_log()?;
        let mut postgres = programs.command("postgres");
        postgres.arg("-D").arg(folder.data()).args(["-p", "5432", "-c", "listen_addresses="]);
        postgres.arg("-k").arg(folder.quoted_path()).stdout(Stdio::null()).stderr(log);
        let mut server = postgres.spawn().map_err(|error| failed(error.to_string()))?;
        while server.try_wait().is_ok_and(|exit| exit.is_none()) {
            if postmaster(folder).is_some_and(|(pid, ready)| ready && Some(pid) == server.id()) {
                return Ok(server);
            }
            sleep(GLANCE).await;
        }
        let said = folder.read_log(offset);
        let blocked = said.contains("lock file") || said.contains("shared memory block");
        if !blocked || started.elapsed() > PATIENCE {
            return Err(failed(said));
        }
        sleep(10 * GLANCE).await;
    }
}

/// The process that the cluster's lock file names, and whether it takes connections.
fn postmaster(folder: &Folder) -> Option<(u32, bool)> {
    let text = fs::read_to_string(folder.data().join("postmaster.pid")).ok()?;
    let pid = text.lines().next()?.parse().ok().filter(|&pid| pid > 1)?;
    Some((pid, text.lines().nth(7).is_some_and(|status| status.trim() == "ready")))
}
