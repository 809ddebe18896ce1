//! Lotteries and rosters in words, for a person.

use std::io::{self, Write};

use super::figures;
use super::output::printable;
use crate::{Assignment, Deployment};

/// A longer lottery is left to `--json`.
const LISTED: usize = 20;

pub(super) fn lottery(out: &mut dyn Write, lottery: &[Deployment], cost: f64) -> io::Result<()> {
    writeln!(out, "\nIt deploys as follows, at an expected cost of {}:", figures::decimal(cost))?;
    for deployment in lottery.iter().take(LISTED) {
        let chance = figures::share(deployment.probability, &deployment.exact_probability);
        writeln!(out, "  with probability {chance}")?;
        units(out, &deployment.assignments, "    ")?;
    }
    match lottery.len().saturating_sub(LISTED) {
        0 => Ok(()),
        more => writeln!(out, "  and in {more} more ways, which --json lists"),
    }
}

pub(super) fn roster(out: &mut dyn Write, days: &[Vec<Assignment>]) -> io::Result<()> {
    days.iter().zip(1..).try_for_each(|(assignments, day)| {
        writeln!(out, "day {day}")?;
        units(out, assignments, "  ")
    })
}

fn units(out: &mut dyn Write, assignments: &[Assignment], indent: &str) -> io::Result<()> {
    if assignments.is_empty() {
        return writeln!(out, "{indent}all stay idle");
    }
    for Assignment { resource, unit, schedule, targets, path, .. } in assignments {
        let covered = targets.join(", ");
        let duty = match path {
            Some(path) => format!("covers {covered}, by {}", path.join(" > ")),
            None if *schedule == covered => format!("covers {covered}"),
            None => format!("takes {schedule}, and covers {covered}"),
        };
        writeln!(out, "{indent}{}", printable(&format!("{resource} {unit} {duty}")))?;
    }
    Ok(())
}
