//! OpenDocument's `.ods`.

mod muted;

use std::io::{BufReader, Cursor};

use calamine::{Ods, Reader};
use quick_xml::events::{BytesStart, Event};

use super::cells::{Cells, text};
use super::{Archive, MAX_SHEETS, Muted, ODS_PART, damaged};
use crate::error::InputError;
use crate::formats::Limits;
use crate::formats::grid::{Block, Grid};
use crate::formats::limits::at_most;

/// What calamine takes for a cell beside its text: a value and a formula, each held twice.
const BYTES_A_CELL: usize = 128;

/// The attributes that make a cell other than empty.
const FILLED: [&str; 7] = [
    "office:value-type",
    "office:value",
    "office:string-value",
    "office:date-value",
    "office:time-value",
    "office:boolean-value",
    "table:formula",
];

pub(super) fn read(
    bytes: &[u8],
    archive: &mut Archive,
    limits: &Limits,
) -> Result<Vec<Grid>, InputError> {
    let Survey { merged, muted } = survey(archive, limits)?;
    let mut workbook = Ods::new(Cursor::new(bytes)).map_err(damaged)?;
    let sheets = workbook.sheets_metadata().to_vec();
    let (mut grids, mut cells) = (Vec::new(), Cells::new(limits));
    for sheet in &sheets {
        let range = workbook.worksheet_range(&sheet.name).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            cells.add((top + row as u32, left + column as u32), text(value.clone()))?;
        }
        grids.push(cells.finish(sheet)?);
    }
    for (sheet, block) in merged {
        grids.get_mut(sheet).into_iter().for_each(|grid| grid.merge(block.clone()));
    }
    grids.iter_mut().zip(muted).for_each(|(grid, muted)| grid.muted = muted);
    Ok(grids)
}

/// What calamine does not give.
struct Survey {
    /// The merged cells, each with its sheet.
    merged: Vec<(usize, Block)>,
    muted: Vec<Muted>,
}

/// Measures the sheets before calamine fills them in, since a few bytes can repeat a cell a
/// billion times.
fn survey(archive: &mut Archive, limits: &Limits) -> Result<Survey, InputError> {
    let content = archive.by_name(ODS_PART).map_err(damaged)?;
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(content));
    reader.config_mut().expand_empty_elements = true;
    let (mut buffer, mut extent) = (Vec::new(), Extent::default());
    let mut finder = muted::Finder::default();
    loop {
        limits.effort.proceed()?;
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) => {
                extent.open(&tag)?;
                finder.open(&tag, &extent);
                at_most(extent.sheets, MAX_SHEETS, "sheets")?;
            }
            Event::End(tag) => extent.close(tag.name().as_ref()),
            Event::Eof => return Ok(Survey { merged: extent.merged, muted: finder.sheets }),
            other => extent.add_text(other.len()),
        }
        at_most(extent.bytes(), limits.fraction_bytes, "bytes in the workbook's cells")?;
    }
}

/// An upper bound on the memory for the sheets so far, and their merged cells.
#[derive(Default)]
struct Extent {
    /// Rows and columns of the sheet so far, empty ones included.
    row: usize,
    column: usize,
    /// How often the current row stands, and the current cell if it holds anything.
    row_copies: usize,
    cell_copies: usize,
    /// The height and the width of what is filled. The sheets count as one below the other.
    height: usize,
    width: usize,
    above: usize,
    text: usize,
    open_cells: usize,
    sheets: usize,
    merged: Vec<(usize, Block)>,
}

impl Extent {
    fn open(&mut self, tag: &BytesStart) -> Result<(), InputError> {
        let count = |name: &str| {
            let given = tag.try_get_attribute(name).map_err(damaged)?;
            given.map_or(Ok(1), |given| given.value.parse::<usize>().map_err(damaged))
        };
        match tag.name().as_ref() {
            "table:table" | "table:table-row" if self.open_cells > 0 => {}
            "table:table" => {
                (self.above, self.row, self.sheets) = (self.height, 0, self.sheets + 1)
            }
            "table:table-row" => {
                self.row_copies = count("table:number-rows-repeated")?.max(1);
                (self.row, self.column) = (self.row.saturating_add(self.row_copies), 0);
            }
            "table:table-cell" | "table:covered-table-cell" => {
                let copies = count("table:number-columns-repeated")?;
                self.column = self.column.saturating_add(copies);
                self.open_cells += 1;
                let mut attributes = tag.attributes();
                if attributes.any(|at| at.is_ok_and(|at| FILLED.contains(&at.key.as_ref()))) {
                    self.cell_copies = self.cell_copies.max(copies);
                    self.height = self.height.max(self.above.saturating_add(self.row));
                    self.width = self.width.max(self.column);
                    self.add_text(tag.len());
                    let spans = [
                        count("table:number-rows-spanned")?,
                        count("table:number-columns-spanned")?,
                    ];
                    if spans != [1, 1] && self.open_cells == 1 {
                        let starts = [self.row, self.column.saturating_sub(1)];
                        let block =
                            [0, 1].map(|at| starts[at]..starts[at].saturating_add(spans[at]));
                        self.merged.push((self.sheets.saturating_sub(1), block));
                    }
                }
            }
            "text:s" => self.add_text(count("text:c")?),
            _ => self.add_text(1),
        }
        Ok(())
    }

    fn close(&mut self, name: &str) {
        if matches!(name, "table:table-cell" | "table:covered-table-cell") {
            self.open_cells = self.open_cells.saturating_sub(1);
            if self.open_cells == 0 {
                self.cell_copies = 0;
            }
        }
    }

    fn add_text(&mut self, bytes: usize) {
        let copies = self.row_copies.saturating_mul(self.cell_copies);
        self.text = self.text.saturating_add(bytes.saturating_mul(copies).saturating_mul(2));
    }

    fn bytes(&self) -> usize {
        let cells = self.height.saturating_mul(self.width);
        cells.saturating_mul(BYTES_A_CELL).saturating_add(self.text)
    }
}
