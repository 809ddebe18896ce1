//! Telling gzip and zstd by their first bytes, and unpacking them.

use std::io::{self, Read};

use crate::error::InputError;

/// The content of a file in gzip or zstd, for [`read`](super::read); None for any other file.
///
/// Content of over `limit` bytes has the code `limit_exceeded`, and damage has `invalid_encoding`.
pub fn unpack(packed: &[u8], limit: u64) -> Result<Option<Vec<u8>>, InputError> {
    let Some(packing) = Packing::of(packed) else { return Ok(None) };
    let damaged = |error: io::Error| InputError::new("invalid_encoding", error.to_string());
    // A first pass only measures, so a file that is refused takes no memory.
    let measure = |plain: Box<dyn Read + '_>| {
        io::copy(&mut plain.take(limit.saturating_add(1)), &mut io::sink())
    };
    let size = packing.decoder(packed).and_then(measure).map_err(damaged)?;
    if size > limit {
        return Err(InputError::new("limit_exceeded", format!("it holds over {limit} bytes")));
    }
    let mut plain = Vec::new();
    (plain.try_reserve_exact(size.try_into().unwrap_or(usize::MAX)))
        .map_err(|error| InputError::new("out_of_memory", error.to_string()))?;
    packing.decoder(packed).and_then(|mut all| all.read_to_end(&mut plain)).map_err(damaged)?;
    Ok(Some(plain))
}

/// Whether this is a zip archive, as workbooks and NumPy's `.npz` are.
pub(crate) fn is_archive(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

/// A kind of compression.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Packing {
    Gzip,
    Zstd,
}

impl Packing {
    pub(crate) fn of(bytes: &[u8]) -> Option<Self> {
        match bytes {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            // The second is a skippable frame, with which `pzstd` starts its files.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            _ => None,
        }
    }

    /// The plain bytes of every member or frame in turn.
    pub(crate) fn decoder<'a>(self, packed: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
        Ok(match self {
            Self::Gzip => Box::new(flate2::read::MultiGzDecoder::new(packed)),
            Self::Zstd => Box::new(zstd::Decoder::new(packed)?),
        })
    }
}
