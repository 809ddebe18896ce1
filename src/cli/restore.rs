//! `firstmover restore`: read a backup into a database that has no jobs.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use super::maintenance::{IfAbsent, Target};
use super::{Failure, output};
use crate::store::{Backup, BackupError};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// What `firstmover backup` wrote; - is standard input
    file: PathBuf,
    #[command(flatten)]
    target: Target,
}

pub(super) fn run(Arguments { file, target }: Arguments) -> Result<(), Failure> {
    let unreadable = |error| Failure::Input(format!("cannot restore {}: {error}", file.display()));
    let backup = if file == Path::new("-") {
        Backup::open(io::stdin())
    } else {
        File::open(&file).and_then(Backup::open)
    };
    let backup = backup.map_err(unreadable)?;
    let jobs = target.run(IfAbsent::Create, async |endpoint| {
        backup.restore(endpoint).await.map_err(|error| match error {
            BackupError::File(error) => unreadable(error),
            other => Failure::other(other),
        })
    })?;
    output::note(format_args!("Jobs restored: {jobs}."));
    Ok(())
}
