//! Excel's `.xlsx`, read cell by cell so that a far corner costs no memory.

mod muted;

use std::io::{Cursor, Read};

use calamine::{DataRef, Dimensions, Reader, SheetType, Xlsx, XlsxFormulaMetadata};

use super::cells::{Cells, text};
use super::{Archive, MAX_SHEETS, XLSX_PART, damaged};
use crate::error::InputError;
use crate::formats::Limits;
use crate::formats::grid::Grid;
use crate::formats::limits::at_most;

/// What stands for a formula that has no value. It is no number, and must not pass for empty.
const UNCOMPUTED: &str = "=…";

pub(super) fn read(
    bytes: &[u8],
    archive: &mut Archive,
    limits: &Limits,
) -> Result<Vec<Grid>, InputError> {
    let is_stale = asks_to_be_computed(archive)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let sheets = workbook.sheets_metadata().to_vec();
    at_most(sheets.len(), MAX_SHEETS, "sheets")?;
    let (mut grids, mut cells) = (Vec::new(), Cells::new(limits));
    let (parts, mut strikes) = (muted::parts(archive, limits)?, None);
    for sheet in sheets.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet) {
        let mut reader = workbook.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
        let (mut zeros, mut is_computed) = (Vec::new(), !is_stale);
        while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
            // Scripts write formulas without their values, or with 0 for every one.
            let shown = match (cell.value, cell.formula) {
                (DataRef::Empty, Some(XlsxFormulaMetadata::Normal { formula })) => {
                    format!("={formula}")
                }
                (DataRef::Empty, Some(_)) => UNCOMPUTED.to_owned(),
                (DataRef::Float(0.0) | DataRef::Int(0), Some(_)) if !is_computed => {
                    zeros.push(cell.pos);
                    continue;
                }
                (value, formula) => {
                    is_computed |= formula.is_some();
                    text(value.into())
                }
            };
            cells.add(cell.pos, shown)?;
        }
        let strikes = strikes.get_or_insert_with(|| muted::strikes(reader.styles()));
        drop(reader);
        for at in zeros {
            cells.add(at, if is_computed { "0" } else { UNCOMPUTED }.to_owned())?;
        }
        let mut grid = cells.finish(sheet)?;
        for Dimensions { start, end } in
            workbook.merge_cells_by_sheet_name(&sheet.name).map_err(damaged)?
        {
            let [top, left, bottom, right] = [start.0, start.1, end.0, end.1].map(|at| at as usize);
            grid.merge([top + 1..bottom + 2, left..right + 1]);
        }
        if let Some(part) = parts.get(&sheet.name) {
            grid.muted = muted::find(archive, part, strikes, limits)?;
        }
        grids.push(grid);
    }
    Ok(grids)
}

/// Whether the workbook has the flag by which a script leaves its formulas to the spreadsheet program.
fn asks_to_be_computed(archive: &mut Archive) -> Result<bool, InputError> {
    let mut settings = Vec::new();
    archive.by_name(XLSX_PART).map_err(damaged)?.read_to_end(&mut settings).map_err(damaged)?;
    let flags = [r#"fullCalcOnLoad="1""#, r#"fullCalcOnLoad="true""#];
    Ok(flags.iter().any(|flag| memchr::memmem::find(&settings, flag.as_bytes()).is_some()))
}
