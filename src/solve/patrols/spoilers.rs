//! Finding the equilibria that pay less than an optimum counts on.

use std::cmp::Ordering;

use super::Setting;
use super::case::{Case, Ruling};
use super::master::Master;
use super::outlook::{self, Stake};
use super::rows::Row;
use crate::halt::Halted;
use crate::lp::sparse::Form;
use crate::lp::sparse::exact::Solution;
use crate::number::Rational;
use crate::view::{Approach, Germ, View};

/// A group and one of its profiles.
pub(super) type Spoiler = (usize, usize);

/// What a target's coverage must be off by for floats to tell.
const CLEAR: f64 = 1e-7;

/// The clear spoilers of the last optimum that have no ruling, worst first. Each has the ruling that
/// seems to take less coverage.
pub(super) fn clear<V: View>(setting: &Setting<V>, case: &Case, master: &Master) -> Vec<Ruling> {
    let attackers = setting.attackers;
    // Without a tolerance or intervals, a reply other than the anchor is a tie, which floats cannot see.
    if !attackers.anchors_top() || attackers.tolerance.is_zero() && !attackers.game.has_intervals()
    {
        return Vec::new();
    }
    let ([coverage, yields], mut found) = (master.point(), Vec::new());
    let at = |line, action| outlook::at(line, action, &coverage);
    for (group, stakes) in setting.outlook.stakes.iter().enumerate().take(case.ranks.len()) {
        let anchor = case.anchor(setting, group);
        let top = stakes[anchor].low;
        for (profile, &Stake { reach, harm, .. }) in stakes.iter().enumerate() {
            let lure = at(reach, profile) - at(top, anchor);
            let loss = yields[group] - at(harm, profile);
            let is_clear = lure > CLEAR * (reach.slope.abs() + top.slope.abs())
                && loss > CLEAR * setting.run.view.leader_spread();
            if is_clear && !case.is_ruled(group, profile) {
                let is_kept = loss / harm.slope.max(0.0) < lure / (-reach.slope).max(0.0);
                found.push((loss, Ruling { group, profile, child: usize::from(is_kept) }));
            }
        }
    }
    found.sort_by(|a, b| b.0.total_cmp(&a.0));
    found.into_iter().map(|(_, ruling)| ruling).collect()
}

/// A spoiler of an exact optimum, if it has any. One whose tie with the anchor has a price comes first,
/// since the case in which it is out is then bounded by the same weights.
pub(super) fn of<V: View>(
    setting: &Setting<V>,
    case: &Case,
    master: &Master,
    solution: &Solution,
) -> Result<Option<Spoiler>, Halted> {
    let (attackers, run) = (setting.attackers, setting.run);
    if !attackers.is_pessimistic {
        return Ok(None);
    }
    let [coverage, yields] = master.exact_point(solution);
    let at = |form: Form| {
        let terms = form.terms.iter().map(|(target, term)| coverage[*target].times(term));
        terms.fold(Germ::fixed(form.constant.clone()), |sum, term| sum.plus(&term))
    };
    let falls_short =
        |&(group, profile): &Spoiler| at(attackers.pays(group, profile)) < yields[group];
    let tied = master.priced().into_iter().filter_map(|row| match row {
        Row::Tops(_, spoiler) if at(row.form(attackers).0) == Germ::default() => Some(spoiler),
        _ => None,
    });
    let loss = |&(group, profile): &Spoiler| {
        &yields[group].value - at(attackers.pays(group, profile)).value
    };
    if let Some(spoiler) = tied.filter(falls_short).max_by_key(loss) {
        return Ok(Some(spoiler));
    }
    let part = |part: fn(&Germ) -> &Rational| coverage.iter().map(part).cloned().collect();
    let along = Approach::new(part(|own| &own.value), Some(part(|own| &own.slope)));
    let worst = run.view.extreme(&along, Ordering::Less, &|| run.halt())?;
    let response = worst.expect("the anchor is an equilibrium").response;
    let profiles = (0..attackers.groups_among(case.ranks.len()))
        .map(|group| (group, attackers.profile(group, |attacker| response[attacker])));
    Ok(profiles.filter(falls_short).max_by_key(loss))
}
