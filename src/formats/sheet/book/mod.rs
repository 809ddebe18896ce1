//! A workbook: its sheet of targets, and the sheets that add to it.

mod attackers;
mod form;
mod list;
mod resources;
mod targets;
mod zones;

use form::Form;
use list::List;
use targets::Targets;

use super::header::Header;
use super::mapping::Mapping;
use super::payoff::{Side, side_of};
use super::read::Draft;
use super::{ONE_TABLE, cell, merged, reshape, words};
use crate::error::InputError;
use crate::formats::grid::Grid;
use crate::formats::text::quoted;
use crate::formats::{ReadOptions, Reading, overrides, workbook};
use crate::game::Security;

/// The further sheets that a workbook may have.
const FORMS: [&Form; 5] =
    [&resources::SCHEDULES, &resources::EDGES, &zones::FORM, &resources::KINDS, &attackers::FORM];

/// Reads the security game in a workbook, unless it has no sheet of targets.
pub(in crate::formats) fn read(
    sheets: &[Grid],
    options: &ReadOptions,
    reading: &mut Reading,
) -> Result<Option<Security>, InputError> {
    let mapping = Mapping::new(options)?;
    let Some(header) = choose(sheets, &mapping, options)? else { return Ok(None) };
    let main = header.table.grid;
    let filled = merged::repeated(header.table, header.last(), &options.limits)?;
    let wide =
        reshape::widened(filled.as_ref().unwrap_or(main), &options.limits, reading)?.or(filled);
    let header = wide.as_ref().and_then(|wide| Header::find(wide, &mapping)).unwrap_or(header);
    reading.say(format!("The targets are on the sheet {}.", workbook::names([main])));
    workbook::warn_of_muted(main, reading);
    let others = sheets.iter().filter(|sheet| !std::ptr::eq(*sheet, main));
    let mut unread = Vec::new();
    let [schedules, edges, mut limits, kinds, weights] =
        further(others, &mut unread, options, reading)?;
    let mut draft = Draft::new(&header, &mapping, limits.is_some(), options, reading)?;
    if draft.is_zero_sum && options.sheet.is_none() {
        refuse_attackers_sheet(sheets, main, &mapping)?;
    }
    if let Some(list) = &weights {
        attackers::apply(list, &mut draft.attackers, reading)?;
    }
    let targets = Targets::new(&draft.targets);
    warn_of_unread(unread, &targets, reading);
    let constraints =
        limits.as_mut().map(|list| zones::read(list, &targets, &draft.zones, reading));
    let constraints = constraints.transpose()?.unwrap_or_default();
    let mut sheets = resources::Sheets { kinds, schedules, edges };
    let fleet = sheets.read(&targets, draft.resources, options, reading)?;
    let count = match fleet {
        Some(_) => draft.targets.len(),
        None => overrides::resources(draft.resources, options)?,
    };
    let game = draft.finish(&header, count, options)?.with_constraints(constraints);
    let game = game.map_err(|error| list::relocate(limits.as_ref(), error))?;
    let Some((kinds, edges)) = fleet else { return Ok(Some(game)) };
    let game = overrides::with_kinds(game, kinds, edges, options);
    let game = game.map_err(|error| sheets.relocate(error))?;
    resources::account(&game, reading);
    Ok(Some(game))
}

/// The sheet that the caller names, or else the one that looks most like a sheet of targets.
fn choose<'a>(
    sheets: &'a [Grid],
    mapping: &Mapping,
    options: &ReadOptions,
) -> Result<Option<Header<'a>>, InputError> {
    let header = |sheet| Header::find(sheet, mapping).filter(|found| found.is_of_targets(options));
    if let Some(name) = &options.sheet {
        return Ok(header(&sheets[workbook::find(sheets, name)?]));
    }
    let mut found = Vec::new();
    for sheet in sheets {
        options.limits.effort.proceed()?;
        found.extend(header(sheet));
    }
    let rank = |Header { table, score, .. }: &Header| {
        let name = words::plain(table.grid.name.as_deref().unwrap_or(""));
        let is_further = FORMS.iter().any(|form| form.is_named(table.grid));
        let is_named = words::among("targets target", &name);
        (!table.grid.hidden, is_named, score.payoffs >= 2, !is_further, score.values > 0)
    };
    let best = found.iter().map(rank).max();
    found.retain(|header| Some(rank(header)) == best);
    let is_clear = best.is_some_and(|(_, named, paired, _, valued)| named || paired || valued);
    if found.len() > 1 && (is_clear || options.resources.is_some()) {
        let message = format!(
            "the sheets {} each look like the sheet of targets: name one with --sheet or ?sheet=",
            workbook::names(found.iter().map(|header| header.table.grid))
        );
        return Err(InputError::new("invalid_workbook", message));
    }
    Ok(found.pop().filter(|_| found.is_empty()))
}

/// A game is not zero-sum if an attacker's payoffs are on a sheet of their own.
fn refuse_attackers_sheet(
    sheets: &[Grid],
    main: &Grid,
    mapping: &Mapping,
) -> Result<(), InputError> {
    let is_attackers = |sheet: &&Grid| {
        let name = words::split(sheet.name.as_deref().unwrap_or(""));
        !sheet.hidden
            && name.iter().any(|word| side_of(&word.lower) == Some(Side::Attacker))
            && Header::find(sheet, mapping).is_some_and(|header| header.score.payoffs >= 2)
    };
    let Some(sheet) = sheets.iter().find(is_attackers) else { return Ok(()) };
    let message = format!(
        "the sheet {} has an attacker's payoffs: {ONE_TABLE}, or read {} by itself as zero-sum \
         with --sheet or ?sheet=",
        workbook::names([sheet]),
        workbook::names([main])
    );
    Err(InputError::new("invalid_workbook", message))
}

/// The further sheets, in the order of [`FORMS`]. Those that are not read go to `unread`.
fn further<'a>(
    sheets: impl Iterator<Item = &'a Grid>,
    unread: &mut Vec<&'a Grid>,
    options: &'a ReadOptions,
    reading: &mut Reading,
) -> Result<[Option<List<'a>>; 5], InputError> {
    let mut lists = [const { None::<List> }; 5];
    for sheet in sheets {
        let index = form_of(sheet).filter(|&at| !sheet.hidden && FORMS[at].is_meant(sheet));
        let Some(index) = index else {
            unread.push(sheet);
            continue;
        };
        let list = List::new(sheet, FORMS[index], &options.limits, reading)?;
        if list.rows.is_empty() {
            continue;
        }
        let (what, name) = (FORMS[index].holds, quoted(sheet.name.as_deref().unwrap_or("")));
        reading.say(format!("The {what} are on the sheet {name}."));
        workbook::warn_of_muted(sheet, reading);
        if let Some(earlier) = lists[index].replace(list) {
            let earlier = workbook::names([&*earlier.grid]);
            let message = format!("the sheets {earlier} and {name} both hold {what}: keep one");
            return Err(InputError::new("invalid_workbook", message));
        }
    }
    Ok(lists)
}

fn form_of(sheet: &Grid) -> Option<usize> {
    let named = FORMS.iter().position(|form| form.is_named(sheet));
    named.or_else(|| FORMS.iter().position(|form| form.fits(sheet)))
}

/// Reports the sheets that were not read, unless they are only text for people.
fn warn_of_unread(mut unread: Vec<&Grid>, targets: &Targets, reading: &mut Reading) {
    let is_data = |text: &str| {
        cell::is_number(text)
            || targets.items(text).next().and_then(|name| targets.find(name)).is_some()
    };
    unread.retain(|sheet| {
        form_of(sheet).is_some() || (0..sheet.height()).any(|row| sheet.row(row).any(is_data))
    });
    if !unread.is_empty() {
        let message = format!("these sheets were not read: {}", workbook::names(unread));
        reading.warn("ignored_sheets", message);
    }
}
