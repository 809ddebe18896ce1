//! Telling whether a text is a CSV of targets, and how to split it.

use super::header::Header;
use super::mapping::Mapping;
use crate::formats::ReadOptions;
use crate::formats::grid::{Grid, SEPARATORS};

/// The header is looked for in this many bytes.
const SEARCHED_BYTES: usize = 1 << 18;

/// Where a text starts to be CSV, and what separates its cells.
pub(in crate::formats) struct Layout {
    pub(super) start: usize,
    pub(super) separator: u8,
}

impl Layout {
    /// Takes the separator that gives the best header.
    pub(in crate::formats) fn find(text: &str, options: &ReadOptions) -> Option<Self> {
        // A faulty mapping is reported once the sheet is read.
        let mapping = Mapping::new(options).unwrap_or_default();
        let limits = crate::formats::Limits::default();
        let sample = sample(text);
        // A title that opens a quote and never closes it would swallow the header.
        let is_open = |line: &&str| line.matches('"').count() % 2 == 1;
        let open = sample.split_inclusive(['\n', '\r']).take(20).find(is_open);
        let after_open =
            open.map(|line| line.as_ptr().addr() - sample.as_ptr().addr() + line.len());
        let mut best = None;
        for start in [0].into_iter().chain(after_open) {
            for separator in SEPARATORS {
                if separator != b',' && !sample.contains(char::from(separator)) {
                    continue;
                }
                let grid = Grid::from_csv(&sample, start, separator, &limits).ok()?;
                let header = Header::find(&grid, &mapping).filter(|h| h.is_of_targets(options));
                let Some(Header { score, .. }) = header else { continue };
                if best.as_ref().is_none_or(|(most, _)| score > *most) {
                    best = Some((score, Self { start, separator }));
                }
            }
            if best.as_ref().is_some_and(|(score, _)| score.payoffs >= 2) {
                break;
            }
        }
        best.map(|(_, layout)| layout)
    }
}

/// The start of a text. If that is a few long lines, as in a transposed sheet, the start of the
/// following lines comes after it.
fn sample(text: &str) -> String {
    let (head, rest) = text.split_at(text.floor_char_boundary(SEARCHED_BYTES));
    if rest.is_empty() || head.lines().nth(50).is_some() {
        return head.to_owned();
    }
    let starts = rest.lines().skip(1).take(50).map(|line| {
        let start = &line[..line.floor_char_boundary(1 << 10)];
        start.replace('"', "")
    });
    let closed = if head.matches('"').count() % 2 == 1 { "\"" } else { "" };
    [format!("{head}{closed}")].into_iter().chain(starts).collect::<Vec<_>>().join("\n")
}
