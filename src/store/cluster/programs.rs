//! Finding the programs of Postgres, and running them under an account that it accepts.

use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::{env, fs};

use nix::unistd::{Uid, User};
use tokio::process::Command;

use super::ClusterError;

/// A user id and a group id.
pub(super) type Account = (u32, u32);

/// Folders that have a folder for each installed version, and how the names of those begin.
const ROOTS: [(&str, &str); 4] = [
    ("/usr/lib/postgresql", ""),
    ("/usr", "pgsql-"),
    ("/opt/homebrew/opt", "postgresql@"),
    ("/usr/local/opt", "postgresql@"),
];

/// Whom root runs Postgres as: the owner of an existing cluster, or an unprivileged account.
pub(super) fn account(existing: &Path) -> Result<Option<Account>, ClusterError> {
    if !Uid::effective().is_root() {
        return Ok(None);
    }
    let owner = fs::metadata(existing).ok().map(|folder| (folder.uid(), folder.gid()));
    let named = || {
        let user = ["postgres", "nobody"].iter().find_map(|name| User::from_name(name).ok()?)?;
        Some((user.uid.as_raw(), user.gid.as_raw()))
    };
    owner.filter(|&(user, _)| user != 0).or_else(named).map(Some).ok_or(ClusterError::NoAccount)
}

pub(super) struct Programs {
    bin: PathBuf,
    pub(super) account: Option<Account>,
}

impl Programs {
    /// Finds an installation. An existing cluster needs the major `version` that made it.
    pub(super) fn find(
        given: Option<&Path>,
        version: Option<&str>,
        account: Option<Account>,
    ) -> Result<Self, ClusterError> {
        let candidates = given.map_or_else(usual_places, |given| vec![given.to_owned()]);
        let bin = (candidates.iter().filter_map(|bin| bin.canonicalize().ok()))
            .filter(|bin| bin.join("initdb").is_file() && bin.join("postgres").is_file())
            .find(|bin| version.is_none() || major_version(bin).as_deref() == version);
        bin.map(|bin| Self { bin, account }).ok_or_else(|| match version {
            Some(version) => ClusterError::OtherVersion(version.to_owned()),
            None => ClusterError::NotInstalled,
        })
    }

    pub(super) fn command(&self, program: &str) -> Command {
        self.as_account(&self.bin.join(program))
    }

    /// Whether the account can get through every folder above this one.
    pub(super) async fn can_reach(&self, folder: &Path) -> bool {
        let mut test = self.as_account(Path::new("/bin/sh"));
        test.args(["-c", "test -d \"$0\""]).arg(folder);
        self.account.is_none() || test.status().await.is_ok_and(|status| status.success())
    }

    fn as_account(&self, program: &Path) -> Command {
        let mut command = Command::new(program);
        // Our environment holds the API keys, and perhaps settings meant for another Postgres.
        let kept = env::vars_os().filter(|(name, _)| name == "PATH" || name == "LD_LIBRARY_PATH");
        command.env_clear().envs(kept).env("LC_ALL", "C").current_dir("/").stdin(Stdio::null());
        // Ctrl-C must reach us alone, since running jobs are handed back before Postgres stops.
        command.process_group(0);
        if let Some((user, group)) = self.account {
            command.uid(user).gid(group);
        }
        #[cfg(target_os = "linux")]
        // SAFETY: the closure makes one system call, and neither allocates nor takes a lock.
        unsafe {
            use nix::sys::{prctl::set_pdeathsig, signal::Signal};
            command.pre_exec(|| Ok(set_pdeathsig(Signal::SIGINT)?));
        }
        command
    }
}

/// `PATH`, and then the packaged versions from the newest down.
fn usual_places() -> Vec<PathBuf> {
    let mut packaged: Vec<(u32, PathBuf)> = Vec::new();
    for (root, prefix) in ROOTS {
        packaged.extend(fs::read_dir(root).into_iter().flatten().flatten().filter_map(|entry| {
            let version = entry.file_name().to_str()?.strip_prefix(prefix)?.parse().ok()?;
            Some((version, entry.path().join("bin")))
        }));
    }
    packaged.sort();
    let path = env::var_os("PATH").unwrap_or_default();
    env::split_paths(&path).chain(packaged.into_iter().rev().map(|(_, bin)| bin)).collect()
}

/// Reads the 15 from "postgres (PostgreSQL) 15.4".
fn major_version(bin: &Path) -> Option<String> {
    let output = std::process::Command::new(bin.join("postgres")).arg("--version").output().ok()?;
    let text = String::from_utf8(output.stdout).ok()?;
    Some(text.split_whitespace().nth(2)?.chars().take_while(char::is_ascii_digit).collect())
}
