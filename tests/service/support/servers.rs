//! A Postgres and a PgBouncer on loopback ports, set up as an operator would.

use std::fs::{self, Permissions};
use std::net::TcpListener;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use nix::unistd::{Uid, User};
use tempfile::TempDir;

use super::process::{command, isolated, succeeds};
use super::proxy::{Cut, Proxy};
use super::{Database, Process, eventually};

/// A folder with a short path, which a server's account can enter.
pub fn open_folder() -> TempDir {
    let folder = tempfile::tempdir_in("/tmp").unwrap();
    fs::set_permissions(&folder, Permissions::from_mode(0o755)).unwrap();
    folder
}

/// Starts a server on a free port, and again if something else takes the port first.
fn listen(ready: &str, server: impl Fn(u16) -> Command) -> (Process, u16) {
    eventually("a free port", || {
        let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
        let process = Process::spawn(server(port).env("LC_ALL", "C").current_dir("/"));
        let started = process.logs(ready);
        assert!(started || process.log().contains("in use"), "{}", process.log());
        started.then_some((process, port))
    })
}

pub struct Postgres {
    pub port: u16,
    /// The folder of its programs.
    pub bin: PathBuf,
    _process: Process,
}

impl Postgres {
    /// Makes a cluster in `folder`, adds these files to its data, and starts it with `settings`.
    pub fn start(folder: &Path, files: &[(&str, &[u8])], settings: &[&str]) -> Self {
        succeeds(command("migrate --data-dir").arg(folder));
        let data = folder.join("postgres/data");
        let owner = data.metadata().unwrap();
        for (name, content) in files {
            let file = data.join(name);
            fs::write(&file, content).unwrap();
            fs::set_permissions(&file, Permissions::from_mode(0o600)).unwrap();
            std::os::unix::fs::chown(&file, Some(owner.uid()), Some(owner.gid())).unwrap();
        }
        let last_start = fs::read_to_string(data.join("postmaster.opts")).unwrap();
        let program = last_start.split(" \"").next().unwrap();
        let (process, port) = listen("ready to accept", |port| {
            let mut postgres = isolated(program);
            postgres.arg("-D").arg(&data).args(["-h", "127.0.0.1", "-k", "", "-F", "-p"]);
            postgres.arg(port.to_string()).args(settings).uid(owner.uid()).gid(owner.gid());
            postgres
        });
        Self { port, bin: Path::new(program).parent().unwrap().to_owned(), _process: process }
    }
}

pub struct PgBouncer {
    pub url: String,
    _process: Process,
}

impl PgBouncer {
    /// Its defaults, but for these lines of settings.
    pub fn start(database: &Database, settings: &str) -> Self {
        let (folder, name) = (open_folder(), &database.name);
        let file = folder.path().join("pgbouncer.ini");
        // Its account may be unable to reach the socket of the tests' Postgres.
        let backend = Proxy::start(database, Cut::Closed).port;
        let (process, port) = listen("process up", |port| {
            let text = format!(
                "[databases]\n{name} = host=127.0.0.1 port={backend} user=firstmover\n\
                 [pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {port}\nunix_socket_dir =\n\
                 auth_type = any\n{settings}\n"
            );
            fs::write(&file, text).unwrap();
            fs::set_permissions(&file, Permissions::from_mode(0o644)).unwrap();
            let mut pgbouncer = isolated("pgbouncer");
            pgbouncer.arg(&file).env("PATH", std::env::var("PATH").unwrap() + ":/usr/sbin");
            if Uid::effective().is_root() {
                pgbouncer.uid(User::from_name("nobody").unwrap().unwrap().uid.as_raw());
            }
            pgbouncer
        });
        Self { url: format!("postgres://firstmover@127.0.0.1:{port}/{name}"), _process: process }
    }
}
