//! Excel's `.xlsx`, read cell by cell so that a far corner costs no memory.

use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, Xlsx, XlsxFormulaMetadata};

use super::cells::{Cells, text};
use super::{MAX_SHEETS, damaged};
use crate::error::InputError;
use crate::formats::Limits;
use crate::formats::grid::Grid;
use crate::formats::limits::at_most;

pub(super) fn read(bytes: &[u8], limits: &Limits) -> Result<Vec<Grid>, InputError> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let sheets = workbook.sheets_metadata().to_vec();
    at_most(sheets.len(), MAX_SHEETS, "sheets")?;
    let (mut grids, mut cells) = (Vec::new(), Cells::new(limits));
    for sheet in sheets.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet) {
        let mut reader = workbook.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
        while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
            // Scripts write formulas without their values. Such a cell must not pass for empty.
            let shown = match (cell.value, cell.formula) {
                (DataRef::Empty, Some(XlsxFormulaMetadata::Normal { formula })) => {
                    format!("={formula}")
                }
                (DataRef::Empty, Some(_)) => "=…".to_owned(),
                (value, _) => text(value.into()),
            };
            cells.add(cell.pos, shown)?;
        }
        grids.push(cells.finish(sheet)?);
    }
    Ok(grids)
}
