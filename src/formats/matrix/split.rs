//! Text to cells. A CSV reader will not do, since `(3, 2)` is one cell without any quotes.

use std::borrow::Cow;

use super::cell::{Kind, is_number};
use crate::error::InputError;
use crate::formats::grid::{Grid, admit_cells};
use crate::formats::{Limits, text};

/// Stands for any run of white space.
pub(super) const SPACES: u8 = b' ';

/// Of two that find as many payoffs, the earlier is taken.
const SEPARATORS: [u8; 5] = [b'\t', b';', b'|', b',', SPACES];

/// The separator is judged by this many bytes.
const SAMPLED: usize = 1 << 16;

const LINE_ENDS: [char; 2] = ['\n', '\r'];

/// A text with `|`, `-` and `+` for the characters that draw boxes.
pub(super) fn without_boxes(text: &str) -> Cow<'_, str> {
    let plain = |c: char| match c {
        '│' | '┃' | '║' | '┆' | '┊' => '|',
        '─' | '━' | '═' | '┄' | '╌' => '-',
        '\u{2500}'..='\u{257f}' => '+',
        _ => c,
    };
    let has_boxes = !text.is_ascii() && text.chars().any(|c| plain(c) != c);
    if has_boxes { text.chars().map(plain).collect() } else { text.into() }
}

/// The separator that puts the most payoffs side by side, if any puts two.
pub(super) fn separator(text: &str, limits: &Limits) -> Option<u8> {
    let sample = &text[..text.floor_char_boundary(SAMPLED)];
    let payoffs = |separator: u8| {
        let Ok(grid) = cells(sample, separator, limits) else { return 0 };
        let count = |kind: Kind| {
            let rows = (0..grid.height()).filter(|&row| separator == SPACES || grid.width(row) > 1);
            let runs = rows.map(|row| kind.run(&grid, row).len() * kind.size());
            runs.filter(|&payoffs| payoffs > 1).sum::<usize>()
        };
        count(Kind::Singles).max(count(Kind::Pairs))
    };
    let scored = SEPARATORS.into_iter().rev().map(|separator| (payoffs(separator), separator));
    scored
        .max_by_key(|&(payoffs, _)| payoffs)
        .filter(|&(payoffs, _)| payoffs > 0)
        .map(|best| best.1)
}

pub(super) fn cells(text: &str, separator: u8, limits: &Limits) -> Result<Grid, InputError> {
    let (mut grid, mut row) = (Grid::default(), Vec::new());
    let (mut rest, mut line, mut next_line, mut count) = (text, 1, 1, 0);
    let spacing = spacing(text);
    let rules = text::lines(text).filter(|line| is_rule(line)).count();
    while !rest.is_empty() {
        let start = rest;
        let whole = &rest[..rest.find(LINE_ENDS).unwrap_or(rest.len())];
        let is_rule = is_rule(whole);
        if is_rule || is_comment(whole) {
            row.extend((!is_rule).then_some(Cow::Borrowed(whole)));
            rest = &rest[whole.len()..];
        }
        while !rest.is_empty() && !rest.starts_with(LINE_ENDS) {
            limits.effort.proceed()?;
            count += 1;
            admit_cells(count, limits)?;
            let cell = next_cell(&mut rest, char::from(separator));
            row.extend((separator != SPACES || !cell.is_empty()).then_some(cell));
        }
        rest = rest.strip_prefix("\r\n").or(rest.strip_prefix(LINE_ENDS)).unwrap_or(rest);
        let kept = grid.push(line, line > next_line, row.iter().map(|cell| &**cell));
        row.clear();
        line += text::line(start, start.len() - rest.len()) - 1;
        // Among rows of payoffs, the one rule of a file parts two blocks, as a blank line does.
        let ends_in_number = |row| grid.row(row).last().is_some_and(is_number);
        let parts = is_rule && rules == 1 && grid.height() > 1 && ends_in_number(grid.height() - 1);
        if kept || is_rule && !parts {
            next_line = line + spacing;
        }
    }
    Ok(grid)
}

fn is_rule(line: &str) -> bool {
    line.chars().all(|c| "-=+|: \t\r\n".contains(c)) && line.contains("--")
}

/// The blank lines that follow every line, as when Python's `csv` writes on Windows.
fn spacing(text: &str) -> usize {
    let blank = text::lines(text).map(|line| line.trim().is_empty());
    usize::from(blank.clone().zip(blank.skip(1)).all(|(first, second)| first || second))
}

/// Neither a label such as `#1` nor a spreadsheet's `#REF!` starts a comment.
fn is_comment(line: &str) -> bool {
    let rest = ["#", "%", "//"].iter().find_map(|mark| line.trim_start().strip_prefix(mark));
    rest.is_some_and(|rest| !rest.starts_with(|c: char| c.is_ascii_digit() || c.is_uppercase()))
}

/// Takes a cell, and the separator after it.
fn next_cell<'a>(rest: &mut &'a str, separator: char) -> Cow<'a, str> {
    let spaced = separator == char::from(SPACES);
    let is_space = |c: char| c.is_whitespace() && !LINE_ENDS.contains(&c);
    let separates = |c: char| if spaced { is_space(c) } else { c == separator };
    let text = rest.trim_start_matches(|c: char| is_space(c) && (spaced || c != separator));
    let (quoted, text) = in_quotes(text).map_or((None, text), |(cell, after)| (Some(cell), after));
    let mut end = 0;
    loop {
        let is_mark = |c: char| separates(c) || LINE_ENDS.contains(&c) || "([{".contains(c);
        end += text[end..].find(is_mark).unwrap_or(text.len() - end);
        let (before, after) = text.split_at(end);
        let gap = after.len() - after.trim_start_matches(|c| spaced && is_space(c)).len();
        if after.starts_with(['(', '[', '{']) {
            // A bracket that is never closed is a character like any other.
            let next = after[1..].find(|c: char| "()[]{}\r\n".contains(c)).map(|at| at + 1);
            end += next.filter(|&at| after[at..].starts_with([')', ']', '}'])).unwrap_or(1);
        } else if gap > 0 && (before.ends_with([',', ';', '−']) || after[gap..].starts_with(','))
        {
            end += gap;
        } else {
            *rest = after.strip_prefix(separates).unwrap_or(after);
            let before = if spaced { before.trim_end_matches([',', ';']) } else { before };
            return quoted
                .map_or(before.into(), |cell| (cell.replace("\"\"", "\"") + before).into());
        }
    }
}

/// What stands between the quotes at the start of a text, and what follows them.
fn in_quotes(text: &str) -> Option<(&str, &str)> {
    let (inner, mut end) = (text.strip_prefix('"')?, 0);
    loop {
        end += inner[end..].find('"')?;
        if !inner[end + 1..].starts_with('"') {
            return Some((&inner[..end], &inner[end + 1..]));
        }
        end += 2;
    }
}
