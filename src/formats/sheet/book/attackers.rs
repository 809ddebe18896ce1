//! The sheet of what holds for an attacker at all targets: its probability, and what abstaining pays.

use std::collections::HashMap;

use super::form::Form;
use super::list::{List, fault};
use crate::error::InputError;
use crate::formats::Reading;
use crate::formats::sheet::weights;
use crate::formats::text::{listed, quoted};
use crate::game::Attacker;

pub(super) const FORM: Form = Form {
    holds: "attackers' probabilities",
    names: "attackers attacker types priors probabilities",
    fields: &[
        "attacker|name|type|attacker type",
        "probability|prior|prob|likelihood",
        "weight",
        "abstain",
    ],
    telling: &["attacker|type|attacker type", "probability|prior|weight"],
    may_be_prose: true,
};

/// Each attacker needs one row, since a weight of 1 by default would outweigh all the others.
pub(super) fn apply(
    list: &List,
    attackers: &mut [Attacker],
    reading: &mut Reading,
) -> Result<(), InputError> {
    list.require(&["attacker"])?;
    let field = ["probability", "weight"].into_iter().find(|field| list.require(&[field]).is_ok());
    let names = listed(attackers.iter().map(|attacker| quoted(&attacker.name)));
    let mut waiting: HashMap<String, usize> =
        attackers.iter().map(|attacker| attacker.name.to_lowercase()).zip(0..).collect();
    for &row in &list.rows {
        let name = list.text(row, "attacker");
        let index = waiting.remove(&name.to_lowercase()).ok_or_else(|| {
            let message = format!("{} is repeated, or is not among {names}", quoted(name));
            list.locate(fault(message), row, "attacker")
        })?;
        attackers[index].abstain = list.number(row, "abstain")?;
        if let Some(field) = field {
            attackers[index].weight =
                list.amount(row, field)?.ok_or_else(|| list.missing(row, field))?;
        }
    }
    let Some(field) = field else { return Ok(()) };
    if let Some(&index) = waiting.values().min() {
        let message = format!("there is no row for {}", quoted(&attackers[index].name));
        return Err(fault(message).at(list.grid.place(list.rows[list.rows.len() - 1])));
    }
    weights::check_sum(list.heading(field), attackers, reading);
    Ok(())
}
