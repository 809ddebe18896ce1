//! Whether a cell holds one payoff or a pair of them.

use std::ops::Range;

use crate::formats::grid::Grid;
use crate::formats::literal::MINUS_SIGNS;
use crate::formats::sheet::cell::{self, bare};

/// The kind of a matrix is judged by this many rows, and as many cells of each.
const SAMPLED: usize = 200;

/// What the cells of a matrix hold.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Singles,
    Pairs,
}

impl Kind {
    /// The kind that most of the first cells have. One that could be either counts as a pair.
    pub(super) fn of(grid: &Grid) -> Self {
        let (pairs, others): (Vec<_>, Vec<_>) =
            sample(grid).partition(|cell| Self::Pairs.admits(cell));
        let singles = others.into_iter().filter(|cell| is_number(cell)).count();
        if 2 * pairs.len() > singles { Self::Pairs } else { Self::Singles }
    }

    pub(super) fn admits(self, cell: &str) -> bool {
        match self {
            Self::Pairs => Pair::of(cell).is_some(),
            Self::Singles => {
                Pair::of(cell).map_or_else(|| is_number(cell), |pair| pair.may_be_one())
            }
        }
    }

    /// The columns of a row's longest stretch of such cells.
    pub(super) fn run(self, grid: &Grid, row: usize) -> Range<usize> {
        let (mut longest, mut start) = (0..0, 0);
        for (column, cell) in grid.row(row).enumerate() {
            if !self.admits(cell) {
                start = column + 1;
            } else if column + 1 - start > longest.len() {
                longest = start..column + 1;
            }
        }
        longest
    }

    /// The number of payoffs in a cell.
    pub(super) fn size(self) -> usize {
        if self == Self::Pairs { 2 } else { 1 }
    }

    pub(super) fn noun(self) -> &'static str {
        if self == Self::Pairs { "pair" } else { "number" }
    }
}

/// The first cells of the first rows.
pub(super) fn sample(grid: &Grid) -> impl Iterator<Item = &str> {
    (0..grid.height().min(SAMPLED)).flat_map(|row| grid.row(row).take(SAMPLED))
}

/// A payoff without the stars that mark a best response, or make it bold in Markdown.
pub(super) fn unmarked(cell: &str) -> &str {
    cell.trim_matches(['*', '∗'])
}

/// The name in a cell, which may be bold in Markdown.
pub(super) fn name(cell: &str) -> &str {
    let name = cell::name(cell);
    let inside = name.strip_prefix("**").and_then(|rest| rest.strip_suffix("**"));
    inside.filter(|inside| !inside.is_empty()).unwrap_or(name)
}

/// Whether a cell is meant as a number. A route such as `1-2`, or a date, is a name.
pub(super) fn is_number(cell: &str) -> bool {
    let cell = unmarked(cell);
    let digits = cell.strip_prefix('-').unwrap_or(cell).as_bytes();
    if matches!(digits, [b'0'..=b'9', ..])
        && digits.iter().all(|byte| matches!(byte, b'0'..=b'9' | b'.'))
    {
        return true;
    }
    let joins = |three: &[u8]| three[0].is_ascii_digit() && b"+-".contains(&three[1]);
    cell::is_number(cell) && !cell.as_bytes().windows(3).any(joins) && cell.matches('/').count() < 2
}

/// Whether a cell holds payoffs of either kind.
pub(super) fn is_payoff(cell: &str) -> bool {
    is_number(cell) || Pair::of(cell).is_some()
}

/// The payoffs of the row player and of the column player, in one cell.
pub(in crate::formats) struct Pair<'a> {
    pub(in crate::formats) halves: [&'a str; 2],
    /// What stands between them, unless brackets leave no doubt that they are two.
    pub(super) bare_mark: Option<&'static str>,
}

impl<'a> Pair<'a> {
    pub(in crate::formats) fn of(cell: &'a str) -> Option<Self> {
        if !cell.bytes().any(|byte| matches!(byte, b',' | b';' | b'|' | b' ')) {
            return None;
        }
        let cell = unmarked(cell);
        let brackets = [('(', ')'), ('[', ']'), ('{', '}')];
        let inner = brackets
            .iter()
            .find_map(|&(open, close)| cell.strip_prefix(open)?.strip_suffix(close).map(bare));
        let text = inner.unwrap_or(cell);
        let (mark, (first, second)) = [";", "|", " / ", " \\ ", ", ", ",\u{a0}", ",", " "]
            .into_iter()
            .find_map(|mark| Some((mark, text.split_once(mark)?)))?;
        let halves = [first, second].map(|half| unmarked(bare(half)));
        let is_half = |half: &str| {
            let has_own_comma = [",", " "].contains(&mark) && half.contains(',');
            let digits = half.strip_prefix(MINUS_SIGNS).map_or(half, bare);
            is_number(half) && !digits.contains(char::is_whitespace) && !has_own_comma
        };
        // Nobody writes a payoff as 05, so 3,05 and 1,000 are single numbers.
        let is_padded = matches!(second.as_bytes(), [b'0', b'0'..=b'9', ..]);
        (halves.into_iter().all(is_half) && !is_padded)
            .then_some(Self { halves, bare_mark: inner.is_none().then_some(mark) })
    }

    /// Whether this could be one number, with a decimal comma or with its thousands set off.
    pub(super) fn may_be_one(&self) -> bool {
        let [first, second] = self.halves;
        let digits = second.bytes().take_while(u8::is_ascii_digit).count();
        match self.bare_mark {
            Some(",") => digits == 3 || digits == second.len() && !first.contains(['.', '/']),
            Some(" ") => digits == 3,
            _ => false,
        }
    }
}
