//! The game that a command works on.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::Args;
use encoding_rs::Encoding;

use super::{Failure, output};
use crate::formats::{self, Limits, ReadOptions, Request, text};

/// The most that a compressed file may unpack to, for each payoff allowed.
const BYTES_PER_PAYOFF: u64 = 64;

#[derive(Args)]
pub(super) struct GameFile {
    /// The game: JSON, .nfg, GAMUT, .npy or CSV, plain or in gzip or zstd; - is standard input
    #[arg(value_name = "FILE")]
    pub(super) path: PathBuf,
    /// The leader, by index from 0 or by name [default: the file's, or the last player]
    #[arg(long, value_name = "PLAYER", allow_negative_numbers = true)]
    leader: Option<String>,
    /// The resources of a security game; a CSV of targets needs this
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    resources: Option<usize>,
    /// The file's code page, such as windows-1251 [default: Unicode, or else a guess]
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    encoding: Option<&'static Encoding>,
    /// Refuse a game with more payoffs than this
    #[arg(long, value_name = "N", default_value_t = Limits::default().payoffs)]
    max_payoffs: usize,
}

impl GameFile {
    pub(super) fn read(&self) -> Result<Request, Failure> {
        let name = name(&self.path);
        let in_file = |error| Failure::input(format!("{name}: {error}"));
        let limit = (self.max_payoffs as u64).saturating_mul(BYTES_PER_PAYOFF).max(1 << 20);
        let mut bytes = unpack(read(&self.path)?, limit)
            .map_err(|error| Failure::input(format!("cannot unpack {name}: {error}")))?;
        if let Some(encoding) = self.encoding.filter(|_| Encoding::for_bom(&bytes).is_none()) {
            bytes = text::decode_as(encoding, &bytes).map_err(in_file)?.into_owned().into();
        }
        let options = ReadOptions {
            leader: self.leader.clone(),
            resources: self.resources,
            limits: Limits { payoffs: self.max_payoffs, ..Limits::default() },
        };
        let request = formats::read(&bytes, &options).map_err(in_file)?;
        let is_text = !bytes.starts_with(formats::npy::MAGIC);
        if let Some(guess) = is_text.then(|| text::guess(&bytes)).flatten().map(Encoding::name) {
            output::note(format_args!(
                "note: {name} was read as {guess}; if names look wrong, give --encoding"
            ));
        }
        Ok(request)
    }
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

/// All the bytes of what [`open`] opens.
pub(super) fn read(path: &Path) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    open(path)?.read_to_end(&mut bytes).map_err(|error| unreadable(path, error))?;
    Ok(bytes)
}

fn unreadable(path: &Path, error: io::Error) -> Failure {
    Failure::input(format!("cannot read {}: {error}", name(path)))
}

fn unpack(bytes: Vec<u8>, limit: u64) -> io::Result<Vec<u8>> {
    let decoder: Box<dyn Read> = if bytes.starts_with(formats::GZIP_MAGIC) {
        Box::new(flate2::read::MultiGzDecoder::new(&bytes[..]))
    } else if bytes.starts_with(formats::ZSTD_MAGIC) {
        Box::new(zstd::Decoder::new(&bytes[..])?)
    } else {
        return Ok(bytes);
    };
    let mut unpacked = Vec::new();
    if decoder.take(limit).read_to_end(&mut unpacked)? as u64 == limit {
        return Err(io::Error::other(format!("it reaches {limit} bytes; raise --max-payoffs")));
    }
    Ok(unpacked)
}
