//! Cells that a workbook merges over several items, and that hold for each of them.

use super::table::Table;
use crate::error::InputError;
use crate::formats::Limits;
use crate::formats::grid::Grid;
use crate::formats::limits::at_most;

/// The table's grid with each merged cell below the header repeated for the rows that it spans.
/// None if it has no such cell.
pub(super) fn repeated(
    table: Table,
    header: usize,
    limits: &Limits,
) -> Result<Option<Grid>, InputError> {
    let grid = table.grid;
    let spans = grid.merged().iter().filter_map(|[rows, columns]| {
        let (along, across) = if table.is_transposed { (columns, rows) } else { (rows, columns) };
        let below = along.start + 1..along.end.min(table.height);
        let text = grid.cell(rows.start, columns.start);
        let is_shared = along.start > header && !below.is_empty() && !text.is_empty();
        is_shared.then_some((below, across.start, text))
    });
    if spans.clone().next().is_none() {
        return Ok(None);
    }
    let mut rows: Vec<Vec<&str>> = (0..grid.height()).map(|row| grid.row(row).collect()).collect();
    let mut bytes = 0;
    for (below, across, text) in spans {
        for along in below {
            limits.effort.proceed()?;
            let (row, column) = if table.is_transposed { (across, along) } else { (along, across) };
            let cells = &mut rows[row];
            let width = cells.len().max(column + 1);
            bytes += text.len() + size_of::<&str>() * (1 + width - cells.len());
            at_most(bytes, limits.fraction_bytes / 2, "bytes in a sheet's merged cells")?;
            cells.resize(width, "");
            cells[column] = text;
        }
    }
    Ok(Some(grid.rearranged(rows.into_iter().enumerate())))
}
