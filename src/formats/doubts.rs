//! Payoffs that are valid, and the reverse of what a security game usually has.

use std::cmp::Ordering;

use super::Reading;
use super::text::{listed, quoted};
use crate::game::Security;
use crate::number;

/// Warns where coverage helps an attacker, or hurts the defender, at most targets.
pub(super) fn warn_of_reversals(game: &Security, reading: &mut Reading) {
    let targets = game.targets().len();
    // Targets where coverage changes nothing have no say.
    let mostly = |reversed: &dyn Fn(usize) -> Ordering| {
        let orders: Vec<_> = (0..targets).map(reversed).collect();
        let count = |wanted| orders.iter().filter(|&&order| order == wanted).count();
        let found = count(Ordering::Greater);
        (found > count(Ordering::Less)).then_some(found)
    };
    let hurt = (0..game.attackers().len()).find_map(|index| {
        mostly(&|target| {
            let [covered, uncovered] = game.defender_payoffs(index, target);
            number::compare(uncovered, covered)
        })
    });
    if let Some(count) = hurt {
        let message = format!(
            "coverage hurts the defender at {count} of {targets} targets: its covered and \
             uncovered payoffs may be swapped, or its losses may lack their minus signs"
        );
        reading.warn("coverage_hurts_defender", message);
    }
    let helped = game.attackers().iter().filter_map(|attacker| {
        let count = mostly(&|target| {
            let [covered, uncovered] = attacker.payoffs(target, false);
            number::compare(covered, uncovered)
        })?;
        Some(format!("{} at {count} of {targets} targets", quoted(&attacker.name)))
    });
    let helped = listed(helped);
    if !helped.is_empty() {
        let message = format!(
            "coverage helps the attacker {helped}: its covered and uncovered payoffs may be \
             swapped, or its penalties may lack their minus signs"
        );
        reading.warn("coverage_helps_attacker", message);
    }
}
