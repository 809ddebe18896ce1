//! A sheet of targets, into a security game.

use std::collections::HashSet;

use super::arrangement::Arrangement;
use super::cells::Cells;
use super::columns::Columns;
use super::header::Header;
use super::heading::{Meaning, Naming};
use super::layout::Layout;
use super::mapping::Mapping;
use super::rows::Rows;
use super::totals::{self, Verdict};
use super::{account, build, cell, doubts, fault, reshape, scales, weights};
use crate::error::InputError;
use crate::formats::grid::{Grid, admit_cells};
use crate::formats::limits::at_most;
use crate::formats::text::{self, quoted};
use crate::formats::{ReadOptions, Reading, overrides, sums};
use crate::game::{Attacker, Security, Target};

/// What a sheet of targets gives, before the resources are settled.
pub(super) struct Draft {
    pub(super) targets: Vec<Target>,
    pub(super) attackers: Vec<Attacker>,
    pub(super) resources: Option<usize>,
    pub(super) is_zero_sum: bool,
    /// Each column of zones: its heading, and its cell for each target.
    pub(super) zones: Vec<(String, Vec<String>)>,
    /// The row of each target.
    rows: Vec<usize>,
}

/// Reads a CSV of targets.
pub(in crate::formats) fn read(
    text: &str,
    layout: &Layout,
    options: &ReadOptions,
    reading: &mut Reading,
) -> Result<Security, InputError> {
    let mapping = Mapping::new(options)?;
    let grid = Grid::from_csv(text, layout.start, layout.separator, &options.limits)?;
    let grid = reshape::with_corner(&grid).unwrap_or(grid);
    let grid = reshape::widened(&grid, &options.limits, reading)?.unwrap_or(grid);
    let header = Header::find(&grid, &mapping).ok_or_else(|| fault("the sheet has no header"))?;
    let draft = Draft::new(&header, &mapping, false, options, reading)?;
    let resources = overrides::resources(draft.resources, options)?;
    draft.finish(&header, resources, options)
}

impl Draft {
    /// With `zoned`, a column such as `zone` is kept for the limits that refer to it.
    pub(super) fn new(
        header: &Header,
        mapping: &Mapping,
        zoned: bool,
        options: &ReadOptions,
        reading: &mut Reading,
    ) -> Result<Self, InputError> {
        let (table, limits, headings) = (header.table, &options.limits, header.headings());
        let in_header = |error: InputError| match error.place {
            Some(_) => error,
            None => error.at(table.place(header.last())),
        };
        admit_cells(table.height.saturating_mul(headings.len()), limits).map_err(in_header)?;
        at_most(headings.len() / 2, limits.actions, "attackers").map_err(in_header)?;
        headings.iter().try_for_each(|text| text::check_name(text, limits)).map_err(in_header)?;
        let mapping = mapping.apply(&headings);
        mapping
            .check(&headings, |is_it| (0..table.height).any(|row| table.filled(row).any(is_it)))?;
        let columns = Columns::new(header, headings, &mapping).map_err(in_header)?;
        let cells = Cells::new(header, &columns, limits);
        let mut rows = Rows::sort(header, &cells, &mapping)?;
        let mut suspects = drop_totals(&cells, &mut rows)?;
        let lines = std::mem::take(&mut rows.lines);
        if lines.is_empty() {
            return Err(in_header(fault("there are no targets below the header")));
        }
        let arrangement = Arrangement::new(&cells, &lines)?;
        account::describe(&cells, &arrangement, reading);
        let targets = build::targets(&cells, &arrangement, reading)?;
        let mut attackers = build::attackers(&cells, &arrangement)?;
        let weighed = weights::apply(&cells, &mut rows, &arrangement, &mut attackers, reading);
        let is_zone = |meaning: &Meaning| zoned && matches!(meaning, Meaning::Name(Naming::Area));
        let zone_columns = (0..columns.meanings.len()).filter(|&at| is_zone(&columns.meanings[at]));
        let target_rows: Vec<usize> = arrangement.types[0].1.iter().map(|line| line.row).collect();

        let mut used: HashSet<usize> = weighed.map_err(in_header)?.into_iter().collect();
        used.extend(columns.payoffs.iter().chain(columns.position.iter().flatten()));
        used.extend([arrangement.name_column, arrangement.type_column].into_iter().flatten());
        used.extend(columns.limits.into_iter().flatten().chain(zone_columns.clone()));
        let all_rows: Vec<usize> = lines.iter().map(|line| line.row).collect();
        doubts::of_payoffs(&cells, &all_rows, reading);
        scales::check(&cells, &all_rows, reading);
        doubts::of_probabilities(&cells, &attackers, reading);
        doubts::of_floors(&cells, &targets, reading);
        doubts::of_attackers(&attackers, reading);
        doubts::of_alternatives(&cells, &arrangement, &attackers, reading);
        account::ignored_columns(&cells, &all_rows, &used, reading);
        let overridden =
            rows.resources.filter(|&(_, count)| options.resources.is_some_and(|n| n != count));
        rows.skipped.extend(overridden.map(|(row, _)| row));
        suspects.extend(doubts::figures(&lines));
        // Without names, a second table cannot be told from a second page.
        rows.headers.retain(|_| arrangement.name_column.is_none());
        let labelled = |is_it: fn(&str) -> bool| {
            lines.iter().filter(|line| is_it(line.label)).map(|line| line.row).collect()
        };
        for (found, warning) in [
            (
                labelled(is_remark),
                ["possible_comment", "these were read as targets, but start as comments do"],
            ),
            (
                labelled(doubts::is_abstention),
                [
                    "possible_abstain",
                    "these were read as targets that can be covered; if they stand for making no \
                     attack, give the attackers \"abstain\" instead",
                ],
            ),
            (rows.totals, ["total_rows", "these sum up other targets, and were left out"]),
            (
                suspects,
                [
                    "possible_total",
                    "these were read as targets, but look like totals or other figures",
                ],
            ),
            (
                rows.headers,
                ["ambiguous_layout", "the rows below a repeated header were read as more targets"],
            ),
            (rows.skipped, ["skipped_lines", "these are not targets, and were skipped"]),
        ] {
            account::warn_of_rows(table, found, warning, reading);
        }

        let zoning = |column: usize| {
            let names =
                target_rows.iter().map(|&row| cell::name(table.cell(row, column)).to_owned());
            (columns.headings[column].clone(), names.collect())
        };
        let zones = zone_columns.map(zoning).collect();
        let resources = rows.resources.map(|(_, count)| count);
        let is_zero_sum = columns.sides.is_zero_sum;
        Ok(Self { targets, attackers, resources, is_zero_sum, zones, rows: target_rows })
    }

    /// The game with so many resources. A fault in a target is placed at its row.
    pub(super) fn finish(
        self,
        header: &Header,
        resources: usize,
        options: &ReadOptions,
    ) -> Result<Security, InputError> {
        let Self { targets, attackers, rows, .. } = self;
        let in_header = |error: InputError| error.at(header.table.place(header.last()));
        sums::admit_coverage(&targets, &options.limits.effort).map_err(in_header)?;
        Security::new(resources, targets, attackers).map_err(|error| {
            // A pointer is like /targets/3/name, /attackers/0/covered/3 or /attackers/0/weight.
            let segments: Vec<&str> = error.place.as_deref().unwrap_or("").split('/').collect();
            let row = match segments[..] {
                [_, "targets", index, ..] | [_, "attackers", _, _, index] => {
                    index.parse().ok().and_then(|index: usize| rows.get(index))
                }
                _ => None,
            };
            InputError { place: row.map(|&row| header.table.place(row)), ..error }
        })
    }
}

/// Moves the lines that are totals to `rows.totals`, and returns the rows that only may be.
fn drop_totals(cells: &Cells, rows: &mut Rows) -> Result<Vec<usize>, InputError> {
    let verdicts = totals::judge(&rows.lines, cells.limits)?;
    let mut suspects = Vec::new();
    for (line, verdict) in std::mem::take(&mut rows.lines).into_iter().zip(verdicts) {
        match verdict {
            Verdict::Total => rows.totals.push(line.row),
            Verdict::Unclear => {
                let [ignore, keep] =
                    ["ignore", "keep"].map(|role| quoted(&format!("{}={role}", line.label)));
                let message = format!(
                    "this looks like a total, but does not add up: remove it, or say what it is \
                     with --columns or ?columns=, as {ignore} or {keep}"
                );
                return Err(fault(message).at(cells.table.place(line.row)));
            }
            Verdict::Suspect | Verdict::Target => {
                suspects.extend((verdict == Verdict::Suspect).then_some(line.row));
                rows.lines.push(line);
            }
        }
    }
    Ok(suspects)
}

/// Whether a row may have been commented out. `#1` is a name.
fn is_remark(label: &str) -> bool {
    label.strip_prefix('#').is_some_and(|rest| !rest.trim_start().starts_with(char::is_numeric))
}
