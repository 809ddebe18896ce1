//! What an `.ods` hides or strikes through.

use std::collections::HashSet;

use quick_xml::events::BytesStart;

use super::Extent;
use crate::formats::workbook::muted::{Muted, Runs};

/// Follows the tags of the content, in which the styles come first.
#[derive(Default)]
pub(super) struct Finder {
    pub(super) sheets: Vec<Muted>,
    /// The style that is being defined, and those that strike through.
    style: String,
    striking: HashSet<String>,
    /// How many of the sheet's columns have been declared, and those that are struck by default.
    columns: usize,
    struck_columns: Runs,
}

impl Finder {
    /// Takes a tag that `extent` has just taken.
    pub(super) fn open(&mut self, tag: &BytesStart, extent: &Extent) {
        let attribute = |name: &str| Some(tag.try_get_attribute(name).ok()??.value);
        let is_hidden = || attribute("table:visibility").is_some_and(|state| state != "visible");
        let has_line = || attribute("style:text-line-through-style").is_some_and(|it| it != "none");
        let strikes = |name| attribute(name).map(|style| self.striking.contains(&*style));
        let rows = extent.row.saturating_sub(extent.row_copies)..extent.row;
        match (tag.name().as_ref(), extent.open_cells, self.sheets.last_mut()) {
            ("style:style", ..) => self.style = attribute("style:name").unwrap_or_default().into(),
            ("style:text-properties", ..) if has_line() => {
                self.striking.insert(std::mem::take(&mut self.style));
            }
            ("table:table", 0, _) => {
                self.sheets.push(Muted::default());
                (self.columns, self.struck_columns) = Default::default();
            }
            ("table:table-column", 0, Some(sheet)) => {
                let copies = attribute("table:number-columns-repeated");
                let copies = copies.and_then(|copies| copies.parse().ok()).unwrap_or(1);
                let columns = self.columns..self.columns.saturating_add(copies);
                self.columns = columns.end;
                if is_hidden() {
                    sheet.columns.add(columns);
                } else if strikes("table:default-cell-style-name") == Some(true) {
                    self.struck_columns.add(columns);
                }
            }
            ("table:table-row", 0, Some(sheet)) if is_hidden() => sheet.rows.add(rows),
            ("table:table-cell", 1, Some(sheet)) if extent.cell_copies > 0 => {
                let by_default = || self.struck_columns.contains(extent.column.saturating_sub(1));
                if strikes("table:style-name").unwrap_or_else(by_default) {
                    sheet.rows.add(rows);
                }
            }
            _ => {}
        }
    }
}
