//! The sheet of limits on the coverage that each zone gets in all.

use std::collections::HashMap;

use super::list::{Form, List, Targets, fault};
use crate::error::InputError;
use crate::formats::limits::Budget;
use crate::formats::text::quoted;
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

/// A constraint for each row. A zone that lists no targets has those that name it on their sheet.
pub(super) fn read(
    list: &List,
    targets: &Targets,
    zones: &HashMap<String, Vec<usize>>,
) -> Result<Vec<Constraint>, InputError> {
    list.require(&["min", "max"])?;
    let mut budget = Budget::new(list.limits);
    let constraint = |&row: &usize| {
        budget.spend(&Rational::ONE, targets.names.len())?;
        let (zone, mut members) = (list.text(row, "zone"), list.targets(row, targets)?);
        if members.is_empty() {
            let named = zones.get(&zone.to_lowercase()).filter(|_| !zone.is_empty());
            members.clone_from(named.ok_or_else(|| {
                let message = format!(
                    "no target is in the zone {}: list its targets here, or give them a column \"zone\"",
                    quoted(zone)
                );
                list.locate(fault(message), row, "zone")
            })?);
        }
        let mut coefficients = vec![Rational::ZERO; targets.names.len()];
        members.into_iter().for_each(|target| coefficients[target] = Rational::ONE);
        Ok(Constraint::new(coefficients, list.number(row, "min")?, list.number(row, "max")?))
    };
    list.rows.iter().map(constraint).collect()
}
