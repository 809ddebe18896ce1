//! Draws with kinds of resource, as a sheet with a row for each day and unit.

use std::io::{self, Write};

use super::sheet::{guarded, write_rows};
use crate::view::Assignment;

const HEADER: [&str; 7] = ["day", "resource", "unit", "schedule", "targets", "path", "cost"];

/// A unit that stays idle has no row, and a day when all do has one with nothing but its number.
pub(super) fn write(days: &[Vec<Assignment>], out: impl Write) -> io::Result<()> {
    let text = |text: &str| guarded(text).into_owned();
    let row = |own: &Assignment| {
        let path = own.path.as_deref().unwrap_or_default().join(" > ");
        let (unit, targets) = (own.unit.to_string(), own.targets.join("; "));
        [
            text(&own.resource),
            unit,
            text(&own.schedule),
            text(&targets),
            text(&path),
            own.cost.to_string(),
        ]
    };
    let rows = days.iter().zip(1usize..).flat_map(|(units, day)| {
        let idle = units.is_empty().then(Default::default);
        units
            .iter()
            .map(row)
            .chain(idle)
            .map(move |cells| [&[day.to_string()][..], &cells].concat())
    });
    write_rows(out, std::iter::once(HEADER.map(String::from).to_vec()).chain(rows))
}
