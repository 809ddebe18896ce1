//! `firstmover backup`: write every job to a file.

use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use super::maintenance::{IfAbsent, Target};
use super::{Failure, output};
use crate::store::BackupError;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The file to write; - is standard output
    file: PathBuf,
    #[command(flatten)]
    target: Target,
}

pub(super) fn run(Arguments { file, target }: Arguments) -> Result<(), Failure> {
    let message = |error: io::Error| format!("cannot write {}: {error}", file.display());
    let save = |out: &mut dyn Write| {
        target.run(IfAbsent::Refuse, async |endpoint| {
            endpoint.back_up(out).await.map_err(|error| match error {
                BackupError::File(error) => Failure::Other(message(error)),
                other => Failure::other(other),
            })
        })
    };
    let unusable = |error| Failure::Input(message(error));
    let jobs = if file == Path::new("-") {
        if io::stdout().is_terminal() {
            return Err(Failure::input("a backup is not for a terminal; name a file"));
        }
        save(&mut io::stdout().lock())?
    } else if file.metadata().is_ok_and(|found| !found.is_file()) {
        save(&mut File::create(&file).map_err(unusable)?)?
    } else {
        // An earlier backup of this name stays until the new one is whole and on the disk.
        let file = file.canonicalize().or_else(|_| std::path::absolute(&file)).map_err(unusable)?;
        let folder = file.parent().unwrap_or(&file);
        let draft =
            tempfile::Builder::new().prefix("backup-").suffix(".partial").tempfile_in(folder);
        let mut draft = draft.map_err(unusable)?;
        let jobs = save(&mut draft)?;
        let keep = || {
            draft.as_file().sync_all()?;
            draft.persist(&file)?;
            File::open(folder)?.sync_all()
        };
        keep().map_err(|error| Failure::Other(message(error)))?;
        jobs
    };
    output::note(format_args!("Jobs backed up: {jobs}."));
    Ok(())
}
