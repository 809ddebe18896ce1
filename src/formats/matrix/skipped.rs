//! The lines that are no part of a matrix: titles and notes, or rows with a slip in them.

use std::collections::HashSet;

use super::blocks::Block;
use super::body::Body;
use super::cell::{Kind, Pair, is_number, is_payoff};
use super::header::is_caption;
use super::{Cells, fault};
use crate::error::InputError;
use crate::formats::Reading;
use crate::formats::reading::counted;
use crate::formats::text::{listed, quoted};

/// Refuses a line that seems meant as a row of payoffs, and warns of any other that might be one.
///
/// Returns the indices of all such lines.
pub(super) fn check(
    cells: &Cells,
    body: &Body,
    blocks: &[Block],
    reading: &mut Reading,
) -> Result<Vec<usize>, InputError> {
    let grid = cells.grid;
    let mut used = vec![false; grid.height()];
    for block in blocks {
        used[block.top..=block.rows[block.rows.len() - 1].index].fill(true);
    }
    body.size.iter().for_each(|size| used[size.index] = true);
    let is_row = |index: usize| body.rows.binary_search_by_key(&index, |row| row.index).is_ok();
    let captions: HashSet<usize> = blocks.iter().filter_map(|block| block.caption).collect();
    let mut doubtful = Vec::new();
    let skipped: Vec<usize> = (0..grid.height()).filter(|&index| !used[index]).collect();
    for &index in &skipped {
        if cells.text(index).strip_suffix(" *").is_some_and(is_number) {
            let message = "MATLAB has set a factor apart from the numbers below: print them after \
                           `format long g`, or save them with writematrix";
            return Err(fault(message).at(grid.place(index)));
        }
        let filled = || cells.filled(index).map(|(_, cell)| cell);
        let (count, payoffs) = (filled().count(), filled().filter(|cell| is_payoff(cell)).count());
        let has_pair = body.kind == Kind::Pairs && filled().any(|cell| Pair::of(cell).is_some());
        let caption = is_caption(cells, index) && !has_pair;
        let mostly_payoffs =
            2 * payoffs >= count && (payoffs > 1 || payoffs == count || count >= body.width);
        if !caption && (has_pair && count <= 2 * body.width + 1 || mostly_payoffs) {
            return Err(faulty_row(cells, body, index));
        }
        let follows_a_row = index > 0 && is_row(index - 1) && !grid.after_blank(index);
        let has_digit = filled().any(|cell| cell.contains(|c: char| c.is_ascii_digit()));
        let heads_a_block = captions.contains(&index);
        // Between spaces, any title has as many words as a row.
        let leads_to_a_row = is_row(index + 1) && !grid.after_blank(index + 1);
        let is_wide = count > 1 && count >= body.width && (cells.are_aligned() || leads_to_a_row);
        if (has_digit || is_wide) && !(caption && heads_a_block) || follows_a_row && !heads_a_block
        {
            doubtful.push(index);
        }
    }
    if !doubtful.is_empty() {
        let line = |index| format!("{} at {}", quoted(&cells.text(index)), grid.place(index));
        let message =
            format!("skipped as no part of the matrix: {}", listed(doubtful.into_iter().map(line)));
        reading.warn("skipped_lines", message);
    }
    Ok(skipped)
}

/// Names the cell that is wrong, or else the length of the row.
fn faulty_row(cells: &Cells, body: &Body, index: usize) -> InputError {
    let (grid, first, kind) = (cells.grid, body.rows[0], body.kind);
    let example = if kind == Kind::Pairs { "a pair such as 3,2 or (3, 2)" } else { "a number" };
    let wrong = (first.start..grid.width(index).min(first.start + body.width))
        .find(|&column| !kind.admits(grid.cell(index, column)));
    let Some(column) = wrong else {
        let message = format!(
            "this row has {}, and that at {} has {}; every row needs a payoff for each column, in \
             both players' blocks",
            counted(cells.filled(index).filter(|(_, cell)| kind.admits(cell)).count(), kind.noun()),
            grid.place(first.index),
            body.width
        );
        return fault(message).at(grid.place(index));
    };
    let found = match grid.cell(index, column) {
        "" => "an empty cell".to_owned(),
        cell => quoted(cell),
    };
    fault(format!("expected {example}, found {found}")).at(cells.place(index, column))
}
