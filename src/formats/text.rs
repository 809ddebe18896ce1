//! Bytes to text, and places in it.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::InputError;

/// A code page is guessed from this many bytes, starting at the first that is not ASCII.
const GUESSED_FROM: usize = 1 << 16;

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, or else a Windows code page.
pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, InputError> {
    match marked(bytes) {
        Some((encoding, mark)) => decode_as(encoding, &bytes[mark..]),
        None => match str::from_utf8(bytes) {
            Ok(text) => Ok(trimmed(text.into())),
            Err(_) => decode_as(guess(bytes).unwrap_or(UTF_8), bytes),
        },
    }
}

/// The likely code page of text that is not Unicode.
///
/// Digits and punctuation are the same in all of them, so a wrong guess garbles names only.
pub(crate) fn guess(bytes: &[u8]) -> Option<&'static Encoding> {
    if marked(bytes).is_some() || str::from_utf8(bytes).is_ok() {
        return None;
    }
    let rest = &bytes[Encoding::ascii_valid_up_to(bytes).saturating_sub(1)..];
    let sample = &rest[..rest.len().min(GUESSED_FROM)];
    let (mut valid, mut invalid) = (0, 0);
    for chunk in sample.utf8_chunks() {
        valid += chunk.valid().bytes().filter(|byte| !byte.is_ascii()).count();
        invalid += chunk.invalid().len();
    }
    if valid > 5 * invalid {
        // UTF-8 with a stray byte, whose line an error will give.
        return None;
    }
    // Only another script has long runs outside ASCII. A few accents are too little to guess from.
    if !sample.windows(3).any(|run| run.iter().all(|byte| !byte.is_ascii())) {
        return Some(WINDOWS_1252);
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, sample.len() == rest.len());
    Some(detector.guess(None, Utf8Detection::Deny))
}

/// Decodes text whose encoding is known.
pub(crate) fn decode_as<'a>(
    encoding: &'static Encoding,
    bytes: &'a [u8],
) -> Result<Cow<'a, str>, InputError> {
    let (text, malformed) = encoding.decode_without_bom_handling(bytes);
    if malformed {
        let message = format!("this is not valid {}: save the file as UTF-8", encoding.name());
        let offset = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
        return Err(InputError::new("invalid_encoding", message).at(place(&text, offset)));
    }
    Ok(trimmed(text))
}

/// The encoding that the first bytes show, and the length of its byte-order mark.
fn marked(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    Encoding::for_bom(bytes).or(match bytes {
        [1..=127, 0, 1..=255, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=127, 0, 1..=255, ..] => Some((UTF_16BE, 0)),
        _ => None,
    })
}

/// Drops a repeated byte-order mark, and the end-of-file mark of DOS.
fn trimmed(text: Cow<'_, str>) -> Cow<'_, str> {
    fn trim(text: &str) -> &str {
        text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}')
    }
    match text {
        Cow::Borrowed(text) => trim(text).into(),
        Cow::Owned(text) if trim(&text).len() == text.len() => text.into(),
        Cow::Owned(text) => trim(&text).to_owned().into(),
    }
}

/// The line, from 1, of a byte offset. LF, CRLF and a lone CR each end a line.
pub(super) fn line(text: &str, offset: usize) -> usize {
    let bytes = text.as_bytes();
    let ends_line = |&at: &usize| bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n');
    1 + memchr::memchr2_iter(b'\n', b'\r', &bytes[..offset]).filter(ends_line).count()
}

/// Where a part of a text starts in it.
pub(super) fn offset(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}

/// Every line, blank or not. LF, CRLF and a lone CR each end one.
pub(super) fn lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.lines().flat_map(|line| line.split('\r'))
}

/// The lines that are neither blank nor comments, without the spaces around them.
pub(super) fn content(text: &str) -> impl Iterator<Item = &str> + Clone {
    lines(text).map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'))
}

/// The line and column of a byte offset.
pub(super) fn place(text: &str, offset: usize) -> String {
    let before = &text[..text.floor_char_boundary(offset)];
    let start = memchr::memrchr2(b'\n', b'\r', before.as_bytes()).map_or(0, |end| end + 1);
    format!("line {}, column {}", line(text, before.len()), before[start..].chars().count() + 1)
}

/// The start of a user's text, quoted and escaped for a message.
pub(super) fn quoted(text: &str) -> String {
    let shown = &text[..text.floor_char_boundary(60)];
    format!("{shown:?}{}", if shown.len() < text.len() { "…" } else { "" })
}

/// Checks a name or a title. NUL is refused because databases and C strings cannot hold it.
pub(super) fn check_name(name: &str, limits: &super::Limits) -> Result<(), InputError> {
    super::limits::at_most(name.len(), limits.text_length, "bytes in one name or title")?;
    if name.contains('\0') {
        return Err(InputError::new("invalid_text", "text cannot hold the character U+0000"));
    }
    Ok(())
}

/// The first few of some items, for a message.
pub(super) fn listed(items: impl IntoIterator<Item = String>) -> String {
    let mut items = items.into_iter();
    let shown = items.by_ref().take(12).collect::<Vec<_>>().join(", ");
    match items.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}
