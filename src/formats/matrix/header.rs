//! The row above a block of payoffs, which may name its columns.

use super::Cells;
use super::body::{Body, Row};
use super::cell::{self, Kind, Pair, is_number};

/// What tools and people put above a column of labels.
const CORNERS: [&str; 9] =
    ["unnamed: 0", "index", "id", "name", "row", "action", "actions", "strategy", "strategies"];

/// What programs print for a payoff that they do not have.
const MISSING: [&str; 5] = ["nan", "na", "inf", "null", "none"];

/// Words that make a line the caption of a block.
const CAPTIONS: [&str; 10] =
    ["player", "payoff", "payoffs", "utility", "profit", "cost", "costs", "matrix", "table", "="];

/// How a header stands to the cells below it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fit {
    /// A name for each cell.
    Plain,
    /// The first column of numbers holds the labels of the rows.
    Indexed,
    /// A name for each two cells, which make a pair.
    Spread,
}

pub(super) struct Header {
    /// Its index in the grid.
    pub(super) index: usize,
    pub(super) fit: Fit,
    pub(super) names: Vec<String>,
    /// What stands above the labels.
    pub(super) corner: String,
}

impl Header {
    /// The row `index` as a header of `rows`, unless it is a title or a faulty row of payoffs.
    pub(super) fn of(cells: &Cells, index: usize, body: &Body, rows: &[Row]) -> Option<Self> {
        let aligned = cells.are_aligned().then(|| by_column(cells, index, body, rows[0])).flatten();
        let is_aligned = aligned.is_some();
        let (fit, corner, names) = aligned.or_else(|| by_count(cells, index, body, rows))?;
        let numbers = names.iter().filter(|name| is_number(name)).count();
        let has_corner = fit == Fit::Indexed || cells.is_labelled(rows[0]) && corner.is_empty();
        let is_mixed = 0 < numbers && numbers < names.len() && !(is_aligned && has_corner);
        let has_pair =
            body.kind == Kind::Pairs && names.iter().any(|name| Pair::of(name).is_some());
        let is_uniform = names.len() > 1 && names.iter().all(|name| *name == names[0]);
        let names = names.iter().map(|name| cell::name(name).to_owned()).collect();
        (!is_mixed && !has_pair && !is_uniform).then(|| Self {
            index,
            fit,
            names,
            corner: corner.to_owned(),
        })
    }

    /// The two names of a header such as `A, B, A, B`, which stands below that of the pairs.
    pub(super) fn halves(&self) -> Option<[String; 2]> {
        let (pairs, []) = self.names.as_chunks::<2>() else { return None };
        let repeats = pairs.len() > 1 && pairs.iter().all(|pair| *pair == pairs[0]);
        (repeats && pairs[0][0] != pairs[0][1]).then(|| pairs[0].clone())
    }

    /// Whether its names are numbers that could as well be a row of payoffs.
    pub(super) fn is_doubtful(&self, is_labelled: bool) -> bool {
        self.names.iter().all(|name| is_number(name))
            && !counts(self.names.iter().map(String::as_str))
            && (!is_labelled || !self.corner.is_empty() && !is_corner(&self.corner))
    }
}

type Parts<'a> = (Fit, &'a str, Vec<String>);

/// Takes each name from the cell above its column.
fn by_column<'a>(cells: &Cells<'a>, index: usize, body: &Body, first: Row) -> Option<Parts<'a>> {
    let cell = |column: usize| cells.grid.cell(index, column);
    let above: Vec<&str> = (first.start..first.start + body.width).map(cell).collect();
    let corner = first.start.checked_sub(1).map_or("", cell);
    let names: Vec<String> =
        above.iter().filter(|name| !name.is_empty()).map(|&name| name.into()).collect();
    let singles = body.kind == Kind::Singles;
    // In `price, 10, 20`, the word stands above labels that are numbers too.
    let heads_numbers = above[0].starts_with(char::is_alphabetic)
        && !MISSING.contains(&above[0].to_lowercase().as_str())
        && above[1..].iter().all(|name| is_number(name));
    let is_corner = above[0].is_empty() || is_corner(above[0]) || heads_numbers;
    if singles && !cells.is_labelled(first) && is_corner {
        let names = above[1..].iter().map(|&name| (!name.is_empty()).then(|| name.into()));
        return Some((Fit::Indexed, above[0], names.collect::<Option<_>>()?))
            .filter(|_| body.width > 2);
    }
    if names.len() == body.width {
        return Some((Fit::Plain, corner, names));
    }
    // Each name is merged over two columns, or the commas of the pairs were left without quotes.
    let merged = above.iter().step_by(2).all(|name| !name.is_empty());
    let unquoted = above[..names.len()].iter().all(|name| !name.is_empty());
    let is_spread = singles && names.len() > 1 && 2 * names.len() == body.width;
    (is_spread && (merged || unquoted)).then_some((Fit::Spread, corner, names))
}

/// Takes the names in order, where the cells do not line up.
fn by_count<'a>(cells: &Cells<'a>, index: usize, body: &Body, rows: &[Row]) -> Option<Parts<'a>> {
    let words: Vec<&str> = cells.filled(index).map(|(_, cell)| cell).collect();
    if is_caption(cells, index)
        || cells.grid.after_blank(index + 1)
        || words.len() == 1 && body.width > 1
    {
        return None;
    }
    let owned = |words: &[&str]| words.iter().map(|&word| word.to_owned()).collect();
    let labelled = cells.is_labelled(rows[0]);
    let leading = rows.iter().map(|row| cells.grid.cell(row.index, row.start));
    if words.len() == body.width {
        Some((Fit::Plain, "", owned(&words)))
    } else if words.len() == body.width + 1 && labelled {
        Some((Fit::Plain, words[0], owned(&words[1..])))
    } else if words.len() + 1 == body.width && body.kind == Kind::Singles && !labelled {
        counts(leading).then(|| (Fit::Indexed, "", owned(&words)))
    } else if words.len() == 2 * body.width && words.iter().step_by(2).all(|word| *word == words[0])
    {
        Some((Fit::Plain, "", words.chunks(2).map(|name| name.join(" ")).collect()))
    } else {
        None
    }
}

/// Whether a row is such as `Player 1`, `Rival:` or `A =`.
pub(super) fn is_caption(cells: &Cells, index: usize) -> bool {
    let text = cells.text(index).to_lowercase();
    text.split_whitespace().filter(|word| is_number(word)).count() < 2
        && (text.ends_with(':') || text.split_whitespace().any(|word| CAPTIONS.contains(&word)))
}

fn is_corner(cell: &str) -> bool {
    players(cell).is_some() || CORNERS.contains(&cell.to_lowercase().as_str())
}

/// The two players of a corner such as `Shop \ Rival`.
pub(super) fn players(corner: &str) -> Option<[String; 2]> {
    let (rows, columns) = corner.split_once(['\\', '/']).filter(|_| !is_number(corner))?;
    let names = [rows, columns].map(|name| cell::name(name).to_owned());
    names.iter().all(|name| !name.is_empty()).then_some(names)
}

/// Whether cells count up from 0 or from 1.
pub(super) fn counts<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    let from = |first: usize| cells.clone().zip(first..).all(|(cell, at)| cell.parse() == Ok(at));
    from(0) || from(1)
}
