//! What each heading of a sheet means in the light of the others.

use std::collections::{HashMap, HashSet};

use super::heading::{LONGEST, Meaning, PLACES};
use super::payoff::{self, Clarity, Payoff, Side, State};
use super::role::{End, Role};
use super::words::{self, among};

/// Words that name what is at stake only where no heading says more.
const STAKES: &str = "v payoff utility score priority weight impact consequence consequences risk \
                      criticality reward";

/// The meaning of each column.
pub(super) fn interpret(headings: &[&str]) -> Vec<Meaning> {
    let mut exact = exact(headings).unwrap_or_default();
    let meaning = |(column, heading): (usize, &&str)| {
        exact.remove(&column).map_or_else(|| Meaning::of(heading), Meaning::Payoff)
    };
    let mut meanings: Vec<Meaning> = headings.iter().enumerate().map(meaning).collect();
    drop_shared_unit(headings, &mut meanings);
    let payoffs = || meanings.iter().filter_map(Meaning::payoff);
    let symbols = payoffs().filter(|payoff| payoff.is_symbol).count();
    let key = |payoff: &Payoff, end: usize| (payoff.who.clone(), payoff.state, end);
    let ends: HashSet<_> = payoffs().filter_map(|payoff| Some(key(payoff, payoff.end?))).collect();
    for (meaning, heading) in meanings.iter_mut().zip(headings) {
        let Some(payoff) = meaning.payoff() else { continue };
        let is_alone = payoff.end.is_some_and(|end| !ends.contains(&key(payoff, 1 - end)));
        let last = words::split(heading).pop().map(|word| word.lower).unwrap_or_default();
        if payoff.is_symbol && symbols == 1 {
            // By itself, PA is more likely a protected area than the attacker's penalty.
            *meaning = Meaning::Unknown;
        } else if is_alone && (!payoff::is_end(&last) || payoff.clarity <= Clarity::Vague) {
            *meaning = Payoff::of(heading, false).map_or(Meaning::Unknown, Meaning::Payoff);
        }
    }
    find_probabilities(headings, &mut meanings);
    find_stakes(headings, &mut meanings);
    meanings
}

/// `P(thief)` is a penalty only beside the reward `R(thief)`, and otherwise a probability.
fn find_probabilities(headings: &[&str], meanings: &mut [Meaning]) {
    if !headings.iter().any(|heading| heading.starts_with(['p', 'P'])) {
        return;
    }
    let plain: Vec<String> = headings.iter().map(|heading| words::plain(heading)).collect();
    let rewarded: HashSet<&str> = plain.iter().filter_map(|text| text.strip_prefix("r ")).collect();
    for (meaning, text) in meanings.iter_mut().zip(&plain) {
        let whom = text.strip_prefix("p ").filter(|whom| !rewarded.contains(whom));
        if let Some(whom) = whom.filter(|whom| payoff::is_foe(whom)) {
            *meaning = Meaning::Weight(payoff::who(whom));
        }
    }
}

/// Takes a heading such as `priority` for the targets' values, if no other is about a payoff.
fn find_stakes(headings: &[&str], meanings: &mut [Meaning]) {
    let is_stake = |heading: &str| {
        let plain = words::plain(&words::without_unit(heading).0);
        let mut telling = plain.split(' ').filter(|w| !among(PLACES, w) && !among("t i of", w));
        telling.clone().next().is_some() && telling.all(|word| among(STAKES, word))
    };
    if meanings.iter().zip(headings).any(|(m, heading)| m.payoff().is_some() && !is_stake(heading))
    {
        return;
    }
    for (meaning, heading) in meanings.iter_mut().zip(headings) {
        if heading.len() <= LONGEST && is_stake(heading) {
            *meaning = Meaning::of("value");
        }
    }
}

/// Brackets that end every payoff's heading hold a unit, whatever it is: `covered (lives)`.
fn drop_shared_unit(headings: &[&str], meanings: &mut [Meaning]) {
    let is_plain = |meaning: &Meaning| meaning.payoff().is_some_and(|p| p.clarity > Clarity::Vague);
    let columns: Vec<usize> = (0..headings.len()).filter(|&at| is_plain(&meanings[at])).collect();
    let parts = |&at: &usize| headings[at].strip_suffix([')', ']'])?.rsplit_once(['(', '[']);
    let Some(parts) = columns.iter().map(parts).collect::<Option<Vec<_>>>() else { return };
    if parts.len() < 3 || parts.iter().any(|(_, unit)| *unit != parts[0].1) {
        return;
    }
    for (at, (stem, _)) in columns.into_iter().zip(parts) {
        if let Some(payoff) = Payoff::of(stem, true) {
            meanings[at] = Meaning::Payoff(payoff);
        }
    }
}

/// The payoffs by column, if those in the form that firstmover writes make a whole game.
///
/// There, all that stands beside `covered` is an attacker's name, be it `leader` or `high`. Only a
/// pair makes an interval, since `covered (Max)` alone is about an attacker of that name.
pub(super) fn exact(headings: &[&str]) -> Option<HashMap<usize, Payoff>> {
    let ends: HashSet<(Role, usize)> = headings
        .iter()
        .filter_map(|h| End::of(h))
        .map(|end| (end.payoff.key(), end.side))
        .collect();
    let mut payoffs = HashMap::new();
    let mut states: HashMap<Option<String>, [bool; 2]> = HashMap::new();
    for (column, heading) in headings.iter().enumerate() {
        let (role, end) = match End::of(heading) {
            Some(end) if ends.contains(&(end.payoff.key(), 1 - end.side)) => {
                (Some(end.payoff), Some(end.side))
            }
            _ => (Role::of(heading), None),
        };
        let (side, name, slot) = match role {
            Some(Role::Defender(slot)) => (Side::Defender, String::new(), slot),
            Some(Role::Attacker(name, slot)) => (Side::Attacker, name, slot),
            _ => continue,
        };
        let who = name.to_lowercase();
        states.entry((side == Side::Attacker).then(|| who.clone())).or_default()[slot] = true;
        let payoff = Payoff {
            side: Some(side),
            state: [State::Covered, State::Uncovered][slot],
            clarity: Clarity::Stated,
            unit: String::new(),
            is_loss: false,
            is_symbol: false,
            who,
            name,
            end,
        };
        payoffs.insert(column, payoff);
    }
    // "defender vs thief covered" is the defender's payoff, if there is a thief.
    let others = states.keys().flatten().filter(|name| !name.contains("defender"));
    let others: HashSet<String> = others.map(|name| payoff::who(name)).collect();
    let is_against =
        |name: &String| name.contains("defender") && others.contains(&payoff::who(name));
    let is_whole = states.contains_key(&None)
        && states.len() > 1
        && states.values().all(|found| *found == [true; 2])
        && !states.keys().flatten().any(is_against);
    is_whole.then_some(payoffs)
}
