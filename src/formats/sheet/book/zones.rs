//! The sheet of limits on the coverage that each zone gets in all.

use std::collections::HashMap;

use super::form::Form;
use super::list::{List, fault};
use super::targets::{Targets, items};
use crate::error::InputError;
use crate::formats::Reading;
use crate::formats::limits::Budget;
use crate::formats::text::quoted;
use crate::formats::words;
use crate::game::Constraint;
use crate::number::Rational;

pub(super) const FORM: Form = Form {
    holds: "zone limits",
    names: "zones zone limits constraints regions",
    fields: &[
        "zone|name|zone name|region|area|sector|district",
        "targets|target|members|sites",
        "min|minimum|min coverage|minimum coverage|at least|floor",
        "max|maximum|max coverage|maximum coverage|at most|cap|limit",
    ],
    telling: &["zone|region", "min|max|minimum|maximum|min coverage|max coverage|at least|at most"],
    may_be_prose: true,
};

/// A column of the sheet of targets that names their zones.
struct Column<'a> {
    heading: &'a str,
    cells: &'a [String],
    /// By the zone's name in lower case. A cell may name several.
    members: HashMap<String, Vec<usize>>,
}

impl<'a> Column<'a> {
    /// Keeps only the `limited` zones, so that long cells take no more memory.
    fn new(
        (heading, cells): &'a (String, Vec<String>),
        limited: &HashMap<String, usize>,
        list: &List,
    ) -> Result<Self, InputError> {
        let mut members = HashMap::<_, Vec<usize>>::new();
        for (target, text) in cells.iter().enumerate().filter(|(_, text)| !text.is_empty()) {
            let parts = items(text, false).filter(|part| part != text);
            for name in parts.chain([text.as_str()]).map(str::to_lowercase) {
                list.limits.effort.proceed()?;
                if limited.contains_key(&name) {
                    let own = members.entry(name).or_default();
                    own.extend((own.last() != Some(&target)).then_some(target));
                }
            }
        }
        Ok(Self { heading, cells, members })
    }
}

/// A constraint for each zone, whose first row alone is left in the list. Rows with the same name
/// make one zone, and one that lists no targets has those that name it in one of `columns`.
pub(super) fn read(
    list: &mut List,
    targets: &Targets,
    columns: &[(String, Vec<String>)],
    reading: &mut Reading,
) -> Result<Vec<Constraint>, InputError> {
    list.require(&["min", "max"])?;
    let (mut zones, mut known) = (Vec::<Vec<usize>>::new(), HashMap::new());
    for &row in &list.rows {
        let name = list.text(row, "zone").to_lowercase();
        let at =
            if name.is_empty() { zones.len() } else { *known.entry(name).or_insert(zones.len()) };
        zones.resize(zones.len().max(at + 1), Vec::new());
        zones[at].push(row);
    }
    let columns = columns.iter().map(|column| Column::new(column, &known, list));
    let columns = columns.collect::<Result<Vec<_>, _>>()?;
    let (mut budget, mut constraints) = (Budget::new(list.limits), Vec::new());
    for rows in &zones {
        budget.spend(&Rational::ONE, targets.names.len())?;
        let mut members = Vec::new();
        for &row in rows {
            members.extend(list.targets(row, targets)?);
        }
        if members.is_empty() {
            members = named(list, rows[0], &columns, reading)?;
        }
        let (min, max) = (limit(list, rows, "min")?, limit(list, rows, "max")?);
        if max.as_ref().is_some_and(|max| *max > Rational::from(members.len())) {
            let message = format!(
                "the maximum at {} is above the zone's number of targets, so it limits nothing; it \
                 counts units of resource",
                list.grid.place(rows[0])
            );
            reading.warn("idle_limit", message);
        }
        let mut coefficients = vec![Rational::ZERO; targets.names.len()];
        members.into_iter().for_each(|target| coefficients[target] = Rational::ONE);
        constraints.push(Constraint::new(coefficients, min, max));
    }
    list.rows = zones.iter().map(|rows| rows[0]).collect();
    Ok(constraints)
}

/// The targets that name a row's zone. Of several columns that have it, the one headed alike counts.
fn named(
    list: &List,
    row: usize,
    columns: &[Column],
    reading: &mut Reading,
) -> Result<Vec<usize>, InputError> {
    let zone = list.text(row, "zone");
    let (key, shown) = (zone.to_lowercase(), quoted(zone));
    let refuse = |message: String| Err(list.locate(fault(message), row, "zone"));
    let found: Vec<_> = columns.iter().filter(|column| column.members.contains_key(&key)).collect();
    let is_alike =
        |column: &&&Column| words::plain(column.heading) == words::plain(list.heading("zone"));
    let column = match (&found[..], found.iter().find(is_alike)) {
        ([column], _) | (_, Some(column)) => column,
        ([], _) => {
            return refuse(format!(
                "no target is in the zone {shown}: list its targets here, or give them a column \"zone\""
            ));
        }
        ([one, other, ..], None) => {
            let [one, other] = [one, other].map(|column| quoted(column.heading));
            return refuse(format!(
                "{shown} is under both {one} and {other}: head this column as the one that is meant"
            ));
        }
    };
    let members = column.members[&key].clone();
    if let [only] = members[..]
        && column.cells.get(only + 1).is_some_and(String::is_empty)
    {
        let message = format!(
            "the zone {shown} has one target, since the next has no {}: name it for each target",
            quoted(column.heading)
        );
        reading.warn("ambiguous_layout", message);
    }
    Ok(members)
}

/// The one minimum or maximum in a zone's rows.
fn limit(list: &List, rows: &[usize], field: &str) -> Result<Option<Rational>, InputError> {
    let mut agreed = None;
    for &row in rows {
        let Some(number) = list.number(row, field)? else { continue };
        let wrong = if words::says_percent(list.heading(field))
            || list.text(row, field).contains('%')
        {
            "a percentage could be of one unit or of them all: give the zone's limit in units of \
             resource, such as 1.5"
        } else if *agreed.get_or_insert_with(|| number.clone()) != number {
            "this zone has another limit in an earlier row"
        } else {
            continue;
        };
        return Err(list.locate(fault(wrong), row, field));
    }
    Ok(agreed)
}
