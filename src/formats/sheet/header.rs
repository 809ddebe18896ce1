//! Finding the header of a sheet: its rows, or its columns if the sheet is transposed.

use std::collections::{HashMap, HashSet};

use super::heading::{Meaning, Naming};
use super::mapping::Mapping;
use super::payoff::{self, Clarity, Payoff, State};
use super::table::Table;
use super::{cell, context, weights, words};
use crate::formats::ReadOptions;
use crate::formats::grid::Grid;

/// The header is looked for among this many rows, of which only so many are tried.
const SEARCHED_ROWS: usize = 5_000;
const TRIED_ROWS: usize = 40;
const TRIED_COLUMNS: usize = 4;

/// A row is judged by this many cells, and by the numbers in this many rows below it.
const JUDGED_CELLS: usize = 120;
const JUDGED_ROWS: usize = 12;

/// The most rows that a header may take.
const TALLEST: usize = 3;

/// The headings of a table.
pub(super) struct Header<'a> {
    pub(super) table: Table<'a>,
    /// Its rows, from the top down.
    pub(super) rows: Vec<usize>,
    pub(super) score: Score,
}

/// How much some rows look like a header. The fields come in the order of their weight.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Score {
    /// Different payoffs that come in pairs, and have numbers below them.
    pub(super) payoffs: usize,
    /// Headings with `covered` in them, whatever is below.
    stated: usize,
    /// Headings that could give a zero-sum game by themselves.
    pub(super) values: usize,
    sided: usize,
    names: usize,
    /// Headings of any kind with numbers below them.
    numeric: usize,
}

impl<'a> Header<'a> {
    /// The likeliest header. A sheet is transposed only if it makes no sense as it stands.
    pub(super) fn find(grid: &'a Grid, mapping: &Mapping) -> Option<Self> {
        let upright = Self::best(Table::new(grid, false), mapping);
        let score = upright.as_ref().map_or(Score::default(), |header| header.score);
        if score.payoffs >= 2 || score.stated >= 2 {
            return upright;
        }
        let is_better = |Self { score: other, rows, table }: &Self| {
            // Several columns of words and one of numbers make a list, and not a single target.
            let is_list = rows.len() > 1 && rows[rows.len() - 1] + 2 == table.height;
            !is_list
                && (other.payoffs > if score.values > 0 { 2 } else { 1 }
                    || (score.values == 0 && other.values > 0))
        };
        Self::best(Table::new(grid, true), mapping).filter(is_better).or(upright)
    }

    fn best(table: Table<'a>, mapping: &Mapping) -> Option<Self> {
        let searched = if table.is_transposed { TRIED_COLUMNS } else { SEARCHED_ROWS };
        let texts = (0..table.height.min(searched)).filter(|&row| is_text(table, row));
        let is_likely = |&(tried, row): &(usize, usize)| {
            tried < TRIED_ROWS || table.row(row).any(|cell| cell.to_lowercase().contains("covered"))
        };
        let mut best: Option<Self> = None;
        for (_, row) in texts.enumerate().filter(is_likely).take(2 * TRIED_ROWS) {
            let mut header = Self { table, rows: vec![row], score: Score::default() };
            loop {
                let headings = header.headings_up_to(JUDGED_CELLS);
                header.score = header.judge(&headings, mapping);
                let is_better = |best: &Self| match header.rows.len() {
                    1 => header.score > best.score,
                    // A second row must add to the payoffs, or it is a title or a first target.
                    _ => header.score.of_payoffs() > best.score.of_payoffs(),
                };
                if best.as_ref().is_none_or(is_better) {
                    best = Some(Self { rows: header.rows.clone(), ..header });
                }
                let headings: Vec<&str> = headings.iter().map(String::as_str).collect();
                let is_whole = header.score.payoffs == header.score.stated
                    && context::exact(&headings).is_some();
                match header.row_above().filter(|_| !is_whole && header.rows.len() < TALLEST) {
                    Some(above) => header.rows.insert(0, above),
                    None => break,
                }
            }
        }
        best
    }

    /// The row that may hold the upper part of these headings. One cell at the left is a title.
    fn row_above(&self) -> Option<usize> {
        let (table, top) = (self.table, self.rows[0]);
        let above = (0..top).rev().take(2).find(|&row| !weights::is_row(table, row))?;
        let first = |row| table.row(row).position(|cell| !cell.is_empty());
        let is_title = table.filled(above).count() == 1 && first(above) <= first(self.last());
        (is_text(table, above) && !is_title).then_some(above)
    }

    pub(super) fn last(&self) -> usize {
        self.rows[self.rows.len() - 1]
    }

    pub(super) fn headings(&self) -> Vec<String> {
        self.headings_up_to(usize::MAX)
    }

    /// An upper heading holds until the next one, as a merged cell does.
    fn headings_up_to(&self, most: usize) -> Vec<String> {
        let (table, uppers) = (self.table, &self.rows[..self.rows.len() - 1]);
        let width = self.rows.iter().map(|&row| table.width(row)).max().unwrap_or(0);
        let mut held = vec![""; uppers.len()];
        let heading = |column: usize| {
            let own = |row: &usize| Some(table.cell(*row, column)).filter(|cell| !is_unnamed(cell));
            for (level, cell) in uppers.iter().map(own).enumerate() {
                let Some(cell) = cell.filter(|cell| *cell != held[level]) else { continue };
                held[level..].fill("");
                held[level] = cell;
            }
            let Some(lowest) = self.rows.iter().rposition(|row| own(row).is_some()) else {
                return String::new();
            };
            let lower = table.cell(self.rows[lowest], column);
            let parts = held[..lowest].iter().copied().chain([lower]).filter(|p| !p.is_empty());
            let joined = parts.collect::<Vec<_>>().join(" ");
            if joined == lower || stands_alone(lower, &joined) { lower.to_owned() } else { joined }
        };
        (0..width.min(most)).map(heading).collect()
    }

    fn judge(&self, headings: &[String], mapping: &Mapping) -> Score {
        let applied = mapping.apply(headings);
        let read = applied.read(headings);
        let meanings = context::interpret(&read);
        let below = self.last() + 1..self.last() + 1 + JUDGED_ROWS;
        let (mut score, mut owners) = (Score::default(), HashMap::<_, HashSet<_>>::new());
        for (column, meaning) in meanings.iter().enumerate() {
            let is_backed =
                !read[column].is_empty() && self.table.has_numbers(column, below.clone());
            score.numeric += usize::from(is_backed);
            score.names +=
                usize::from(matches!(meaning, Meaning::Name(how) if *how <= Naming::Place));
            let Some(Payoff { side, who, state, end, clarity, .. }) = meaning.payoff() else {
                continue;
            };
            score.stated += usize::from(read[column].to_lowercase().contains("covered"));
            if is_backed {
                score.sided += usize::from(side.is_some());
                let is_value = *state == State::Value || *clarity == Clarity::Vague;
                score.values += usize::from(is_value || side.is_some());
                owners.entry((side, who)).or_default().insert((state, end));
            }
        }
        score.payoffs = owners.values().map(HashSet::len).filter(|&count| count > 1).sum();
        score
    }

    /// Whether this is a sheet of targets, and not a matrix or some other text.
    ///
    /// Where the payoffs' headings leave that open, the caller's options or a column of names tell.
    pub(super) fn is_of_targets(&self, options: &ReadOptions) -> bool {
        let Score { payoffs, stated, values, names, numeric, .. } = self.score;
        if options.leader.is_some() {
            return payoffs >= 4;
        }
        let is_asked = options.resources.is_some() || options.columns.is_some();
        payoffs >= 2
            || (stated >= 2 && (is_asked || names > 0))
            || (names > 0 && (stated > 0 || is_asked))
            || (numeric > 0 && (is_asked || names > 0 || (values > 0 && numeric == 1)))
    }
}

impl Score {
    fn of_payoffs(self) -> [usize; 2] {
        [self.payoffs, self.sided]
    }
}

/// Whether most of a row's cells are words.
fn is_text(table: Table, row: usize) -> bool {
    let cells = table.filled(row).take(JUDGED_CELLS);
    let numbers = cells.clone().filter(|cell| cell::is_number(cell)).count();
    2 * numbers < cells.count() && !weights::is_row(table, row)
}

/// Whether a cell is empty, or what pandas puts for an empty heading.
fn is_unnamed(cell: &str) -> bool {
    cell.is_empty() || cell.starts_with("Unnamed: ")
}

/// Whether a lower heading has nothing to do with the one that reaches over it.
fn stands_alone(lower: &str, joined: &str) -> bool {
    match (Meaning::of(lower), Meaning::of(joined)) {
        (Meaning::Limit(_), Meaning::Payoff(_)) => !payoff::is_end(&words::plain(lower)),
        (Meaning::Name(_) | Meaning::Position(_) | Meaning::Notes, _) => true,
        (_, Meaning::Payoff(_) | Meaning::Weight(_)) => false,
        _ => true,
    }
}
