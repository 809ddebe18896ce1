//! Rows of payoffs into one block or two, with the names around them.

use std::collections::HashSet;

use super::body::{Body, Row};
use super::cell::Kind;
use super::header::{Fit, Header};
use super::{Cells, fault};
use crate::error::InputError;
use crate::formats::Reading;
use crate::formats::reading::counted;
use crate::formats::text::quoted;

/// Labels that no action has, and labels that few have.
const TOTALS: [&str; 5] = ["total", "totals", "subtotal", "sum", "summe"];
const SUMMARIES: [&str; 10] = [
    "average",
    "avg",
    "mean",
    "min",
    "max",
    "minimum",
    "maximum",
    "maximin",
    "minimax",
    "probability",
];

/// A matrix as it stands in the file.
pub(super) struct Block {
    pub(super) rows: Vec<Row>,
    pub(super) header: Option<Header>,
    /// The names in a second header, of the two cells of each pair.
    pub(super) halves: Option<[String; 2]>,
    /// The index in the grid of its first row, headers included.
    pub(super) top: usize,
    /// The index of the row above that, if nothing else has a use for it.
    pub(super) caption: Option<usize>,
}

impl Block {
    pub(super) fn fit(&self) -> Fit {
        self.header.as_ref().map_or(Fit::Plain, |header| header.fit)
    }

    /// The names of its rows, if it has them.
    pub(super) fn labels(&self, cells: &Cells) -> Option<Vec<String>> {
        cells
            .is_labelled(self.rows[0])
            .then(|| self.rows.iter().map(|&row| cells.label(row)).collect())
    }

    /// Warns if two blocks have a heading for their first column, which may hold their labels.
    pub(super) fn warn_of_shared_column(&self, cells: &Cells, other: &Self, reading: &mut Reading) {
        let header = self.header.as_ref().filter(|_| !cells.is_labelled(self.rows[0]));
        let Some([heading, _, _, ..]) = header.map(|header| &header.names[..]) else { return };
        let first = |row: &Row| cells.grid.cell(row.index, row.start);
        let mut seen = HashSet::new();
        let mut rows = self.rows.iter().map(first).zip(other.rows.iter().map(first));
        if self.rows.len() > 1 && rows.all(|(upper, lower)| upper == lower && seen.insert(upper)) {
            let message = format!(
                "the column {} is the same in both blocks, and is read as payoffs; if it names the \
                 rows, leave its heading empty",
                quoted(heading)
            );
            reading.warn("ambiguous_layout", message);
        }
    }

    /// Refuses labels that repeat, and rows or columns that sum up the others.
    pub(super) fn check_names(
        &self,
        cells: &Cells,
        reading: &mut Reading,
    ) -> Result<(), InputError> {
        let labels = self.labels(cells).unwrap_or_default();
        let mut seen = HashSet::new();
        if let Some((label, row)) =
            labels.iter().zip(&self.rows).find(|(label, _)| !seen.insert(*label))
        {
            let message = format!(
                "the label {} repeats: a matrix has one row for each action, and a second block \
                 follows a blank line",
                quoted(label)
            );
            return Err(fault(message).at(cells.grid.place(row.index)));
        }
        let rows = labels.iter().zip(&self.rows).map(|(label, row)| (label, row.index));
        let columns =
            self.header.iter().flat_map(|top| top.names.iter().map(|name| (name, top.index)));
        let last = [labels.last(), self.header.as_ref().and_then(|header| header.names.last())];
        for (name, index) in rows.chain(columns) {
            let plain = name.to_lowercase();
            let mut words = plain
                .split(|c: char| !c.is_alphanumeric())
                .filter(|word| !["", "row", "col", "column", "grand", "sub"].contains(word));
            let (Some(word), None) = (words.next(), words.next()) else { continue };
            if TOTALS.contains(&word) {
                let message = format!(
                    "{} looks like a total: remove it, or give the action another name",
                    quoted(name)
                );
                return Err(fault(message).at(cells.grid.place(index)));
            }
            if SUMMARIES.contains(&word) && last.contains(&Some(name)) {
                let message = format!(
                    "{} is read as an action; remove it if it sums up the others",
                    quoted(name)
                );
                reading.warn("possible_total", message);
            }
        }
        Ok(())
    }
}

/// The stretches of rows with nothing between them, each with its headers.
pub(super) fn find(cells: &Cells, body: &mut Body) -> Vec<Block> {
    let blocks = stretches(cells, body);
    if blocks[0].fit() != Fit::Indexed {
        return blocks;
    }
    body.take_labels();
    stretches(cells, body)
}

fn stretches(cells: &Cells, body: &Body) -> Vec<Block> {
    let touch = |a: &Row, b: &Row| a.index + 1 == b.index && !cells.grid.after_blank(b.index);
    let mut free = body.size.map_or(0, |size| size.index + 1);
    let block = |rows: &[Row]| {
        let above = |index: usize| index.checked_sub(1).filter(|&above| above >= free);
        let header_above = |index| Header::of(cells, above(index)?, body, rows);
        let mut header = header_above(rows[0].index);
        let halves =
            header.as_ref().filter(|_| body.kind == Kind::Singles).and_then(Header::halves);
        if let (Some(lower), Some(_)) = (&mut header, &halves) {
            let upper = header_above(lower.index).filter(|upper| upper.fit == Fit::Spread);
            (lower.fit, lower.names) = (Fit::Spread, Vec::new());
            header = upper.or(header);
        }
        let top = header.as_ref().map_or(rows[0].index, |header| header.index);
        let block = Block { rows: rows.to_vec(), header, halves, top, caption: above(top) };
        free = rows[rows.len() - 1].index + 1;
        block
    };
    body.rows.chunk_by(touch).map(block).collect()
}

/// Joins what only a stray blank line divides, and divides what the size line says is two.
pub(super) fn arrange(
    cells: &Cells,
    body: &Body,
    blocks: Vec<Block>,
    reading: &mut Reading,
) -> Result<Vec<Block>, InputError> {
    let is_headed = |block: &Block| block.header.is_some() || block.caption.is_some();
    let place = |block: &Block| cells.grid.place(block.caption.unwrap_or(block.top));
    let has_pairs = body.kind == Kind::Pairs || blocks[0].fit() == Fit::Spread;
    let labelled = cells.is_labelled(body.rows[0]);
    let labels: HashSet<String> =
        body.rows.iter().map(|&row| cells.label(row).to_lowercase()).collect();
    let height = match body.size {
        Some(size) => size.rows,
        None if has_pairs => body.rows.len(),
        // A transposed block has other labels than the first.
        None if blocks.len() == 2 && blocks[1].header.is_some() => blocks[0].rows.len(),
        None if labels.len() == body.rows.len() && labelled => body.rows.len(),
        None if labelled && blocks.len() > 1 && 2 * labels.len() == body.rows.len() => labels.len(),
        None => blocks[0].rows.len(),
    };
    let mut joined: Vec<Block> = Vec::new();
    for block in blocks {
        let count = joined.len();
        match joined.last_mut().filter(|last| last.rows.len() < height) {
            Some(last) if !is_headed(&block) => {
                if !labelled && body.size.is_none() {
                    let message = format!(
                        "the rows from {} on are joined to those above the blank line",
                        place(&block)
                    );
                    reading.warn("ambiguous_layout", message);
                }
                last.rows.extend(block.rows);
            }
            Some(_) => {
                let message = "this line breaks the matrix: a file holds one table of pairs, or \
                               two blocks of numbers whose rows have the same labels";
                return Err(fault(message).at(place(&block)));
            }
            None if count == 2 => {
                let message = "a third block starts here, and two players need two: remove any \
                               blank line inside a block, and use JSON for more players";
                return Err(fault(message).at(place(&block)));
            }
            None => joined.push(block),
        }
    }
    if let [only] = &mut joined[..]
        && only.rows.len() > height
    {
        let rows = only.rows.split_off(height);
        joined.push(Block { top: rows[0].index, rows, header: None, halves: None, caption: None });
    }
    if let [first, second] = &joined[..]
        && first.rows.len() != second.rows.len()
    {
        let message = format!(
            "this block has {}, and the one above has {}: each player needs a block of the same \
             shape, with no blank line inside it",
            counted(second.rows.len(), "row"),
            first.rows.len()
        );
        return Err(fault(message).at(cells.grid.place(second.top)));
    }
    Ok(joined)
}
