//! The game that a command works on.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use clap::Args;
use encoding_rs::Encoding;

use super::{Failure, output};
use crate::formats::packing::is_archive;
use crate::formats::{self, Limits, ReadOptions, Reading, Request, text};

#[derive(Args)]
pub(super) struct GameFile {
    /// The game: JSON, a sheet, a matrix, .nfg, .gbt, .gam, GAMUT, .npy or .npz, plain or in gzip or zstd; - is standard input
    #[arg(value_name = "FILE")]
    pub(super) path: PathBuf,
    /// The leader, by index from 0 or by name [default: the file's, or as its format has it]
    #[arg(long, value_name = "PLAYER", allow_negative_numbers = true)]
    leader: Option<String>,
    /// The resources of a security game; a CSV of targets needs this
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = resources)]
    resources: Option<usize>,
    /// The sheet of a workbook to read [default: the one that holds a game]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// What the columns of a sheet of targets hold, as in "Loss=defender uncovered, Site=name"
    #[arg(long, value_name = "HEADING=ROLE,…", allow_hyphen_values = true)]
    columns: Option<String>,
    /// Change the game by the JSON Patch in this file, in which a name may stand for an index
    #[arg(long, value_name = "FILE")]
    patch: Option<PathBuf>,
    /// The file's code page, such as windows-1251 [default: Unicode, or else a guess]
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    encoding: Option<&'static Encoding>,
    /// Refuse a game with more payoffs than this
    #[arg(long, value_name = "N", default_value_t = Limits::default().payoffs)]
    max_payoffs: usize,
    #[command(flatten)]
    pub(super) files: Files,
}

/// How a command reads its files.
#[derive(Args)]
pub(super) struct Files {
    /// Refuse a file in gzip or zstd that unpacks to more than this, in MiB or as in 2GiB
    #[arg(long, value_name = "SIZE", default_value = "1GiB", value_parser = super::units::mebibytes)]
    max_unpacked: usize,
}

impl GameFile {
    /// For a command whose output has no place for the reader's warnings.
    pub(super) fn read(&self) -> Result<Request, Failure> {
        let request = self.read_quietly()?;
        describe(&request.reading);
        output::warnings(&request.reading.warnings);
        Ok(request)
    }

    /// Leaves it to the caller to pass on what the reader said.
    pub(super) fn read_quietly(&self) -> Result<Request, Failure> {
        let name = name(&self.path);
        let in_file = |error| Failure::input(format!("{name}: {error}"));
        let mut bytes = self.files.read(&self.path)?;
        if let Some(encoding) = self.encoding.filter(|_| Encoding::for_bom(&bytes).is_none()) {
            bytes = text::decode_as(encoding, &bytes).map_err(in_file)?.into_owned().into();
        }
        let options = ReadOptions {
            leader: self.leader.clone(),
            resources: self.resources,
            columns: self.columns.clone(),
            sheet: self.sheet.clone(),
            limits: Limits { payoffs: self.max_payoffs, ..Limits::default() },
        };
        let request = formats::read(&bytes, &options).map_err(in_file)?;
        let is_text = !bytes.starts_with(formats::npy::MAGIC) && !is_archive(&bytes);
        if let Some(guess) = is_text.then(|| text::guess(&bytes)).flatten().map(Encoding::name) {
            output::note(format_args!(
                "note: {name} was read as {guess}; if names look wrong, give --encoding"
            ));
        }
        self.patch.iter().try_fold(request, |request, path| self.revise(request, path, &options))
    }

    /// The other flags have had their effect on the file, and the patch comes after them.
    fn revise(&self, read: Request, path: &Path, given: &ReadOptions) -> Result<Request, Failure> {
        let options = ReadOptions { limits: given.limits.clone(), ..ReadOptions::default() };
        let revised = formats::revise(&read.game, &self.files.read(path)?, &options);
        let Request { game, mut reading, .. } =
            revised.map_err(|error| Failure::input(format!("{}: {error}", name(path))))?;
        // The outline is of the patched game. Then comes how the file was read, and then the patch.
        reading.description.splice(1..1, read.reading.description.into_iter().skip(1));
        reading.warnings.retain(|warning| !read.reading.warnings.contains(warning));
        reading.warnings.splice(..0, read.reading.warnings);
        Ok(Request { game, reading, ..read })
    }
}

/// Says what was read, if a person is watching.
pub(super) fn describe(reading: &Reading) {
    if io::stderr().is_terminal() {
        reading.description.iter().for_each(|sentence| output::note(output::printable(sentence)));
    }
}

fn resources(text: &str) -> Result<usize, String> {
    text.parse().map_err(|_| format!("it must be {}", formats::WHOLE_RESOURCES))
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or("unknown encoding")
}

/// What to call a file in a message.
pub(super) fn name(path: &Path) -> String {
    if path == Path::new("-") { "standard input".to_owned() } else { path.display().to_string() }
}

/// A file, or standard input for `-`.
pub(super) fn open(path: &Path) -> Result<Box<dyn Read>, Failure> {
    if path == Path::new("-") {
        return Ok(Box::new(io::stdin()));
    }
    Ok(Box::new(File::open(path).map_err(|error| unreadable(path, error))?))
}

fn unreadable(path: &Path, error: io::Error) -> Failure {
    Failure::input(format!("cannot read {}: {error}", name(path)))
}

impl Files {
    /// All the bytes of what [`open`] opens, unpacked.
    pub(super) fn read(&self, path: &Path) -> Result<Vec<u8>, Failure> {
        let mut bytes = Vec::new();
        open(path)?.read_to_end(&mut bytes).map_err(|error| unreadable(path, error))?;
        let plain = formats::unpack(&bytes, self.max_unpacked as u64);
        plain.map(|plain| plain.unwrap_or(bytes)).map_err(|error| {
            let cause = match error.code {
                "limit_exceeded" => {
                    format!("it holds over {} MiB; raise --max-unpacked", self.max_unpacked >> 20)
                }
                _ => error.message,
            };
            Failure::input(format!("cannot unpack {}: {cause}", name(path)))
        })
    }
}
