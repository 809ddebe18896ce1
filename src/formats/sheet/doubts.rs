//! Warnings that a sheet may mean something other than it says.

use std::collections::HashSet;

use super::arrangement::Arrangement;
use super::cells::Cells;
use super::labels::Hint;
use super::rows::Line;
use super::sides::Party;
use super::{cell, payoff, words};
use crate::formats::Reading;
use crate::formats::text::{listed, quoted};
use crate::game::{Attacker, Target};

/// Warns of the payoffs that the sheet does not state, or may state with the wrong sign.
pub(super) fn of_payoffs(cells: &Cells, rows: &[usize], reading: &mut Reading) {
    let (columns, sides) = (cells.columns, &cells.columns.sides);
    let pairs = || sides.attackers.iter().map(|party| party.own).chain([sides.defender]);
    let has_stake = pairs().any(|pair| pair[0].low.is_none());
    if sides.is_zero_sum {
        let given =
            if has_stake { "one value for each target" } else { "only the defender's payoffs" };
        let message = format!(
            "the sheet has {given}, so the game is taken as zero-sum: the attacker gains what the \
             defender loses"
        );
        reading.warn("zero_sum", message);
    } else if has_stake {
        let message = "a side with one value for each target is taken to get 0 at a covered target";
        reading.warn("assumed_payoffs", message);
    }
    if let Some(name) = &sides.presumed {
        let message = format!(
            "no heading names the defender, so {} is taken for it; to say so, give --columns or \
             ?columns= {}",
            quoted(name),
            quoted(&format!("{name}=defender"))
        );
        reading.warn("assumed_defender", message);
    }
    let is_gain = |&column: &usize| {
        let mut texts = rows.iter().map(|&row| cells.table.cell(row, column));
        columns.meanings[column].payoff().is_some_and(|payoff| payoff.is_loss)
            && texts.clone().any(cell::is_positive)
            && !texts.any(cell::is_negative)
    };
    let stated = pairs().filter(|pair| pair[0].low.is_some()).flatten();
    let mut gains: Vec<usize> = stated.filter_map(|source| source.low).filter(is_gain).collect();
    gains.sort_unstable();
    gains.dedup();
    if !gains.is_empty() {
        let message = format!(
            "the numbers under {} are positive, and so count as gains: write a loss with a minus sign",
            listed(gains.into_iter().map(|column| quoted(&columns.headings[column])))
        );
        reading.warn("positive_losses", message);
    }
    // "low thief covered" and "high thief covered" make two attackers, and may be meant as one.
    let mut stems = HashSet::new();
    let is_twin = |name: &&str| {
        let (ends, stem): (Vec<_>, Vec<_>) =
            words::split(name).into_iter().map(|word| word.lower).partition(|w| payoff::is_end(w));
        !ends.is_empty() && !stem.is_empty() && !stems.insert(stem)
    };
    if let Some(name) = sides.attackers.iter().map(|party| party.name.as_str()).find(is_twin) {
        let message = format!(
            "{} is taken for an attacker of its own; for an interval, end the headings in low and high",
            quoted(name)
        );
        reading.warn("possible_interval", message);
    }
}

/// Warns of attackers such as `average` or `thief sd`, which may be figures about the others.
pub(super) fn of_attackers(attackers: &[Attacker], reading: &mut Reading) {
    const FIGURES: &str = "all overall combined sd se normalised normalized scaled area";
    let is_figure = |name: &&str| {
        Hint::of(name).names_total()
            || words::split(name).iter().any(|word| words::among(FIGURES, &word.lower))
    };
    let names = attackers.iter().map(|attacker| attacker.name.as_str());
    let names = listed(names.filter(is_figure).map(quoted));
    if attackers.len() > 1 && !names.is_empty() {
        let message = format!(
            "these were read as attackers, but look like totals or other figures: {names}; remove \
             them if they are"
        );
        reading.warn("possible_total", message);
    }
}

/// Warns of attackers who have no probabilities, and are named for years, scenarios or drafts.
pub(super) fn of_alternatives(
    cells: &Cells,
    arrangement: &Arrangement,
    attackers: &[Attacker],
    reading: &mut Reading,
) {
    const REVISIONS: &str = "old previous revised updated optimistic pessimistic";
    let is_variant = |text: &str| {
        words::split(text).iter().any(|word| {
            let is_year = word.lower.parse().is_ok_and(|year: u32| (1990..2100).contains(&year));
            is_year || words::among("scenario case year version", &word.lower)
        })
    };
    let is_revision = |name: &str| {
        let is_it = |word: &words::Word| words::among(REVISIONS, &word.lower);
        words::split(name).iter().any(is_it)
    };
    let names = || attackers.iter().map(|attacker| attacker.name.as_str());
    let heading = arrangement.type_column.map(|column| cells.columns.headings[column].as_str());
    if attackers.len() > 1
        && attackers.iter().all(|attacker| attacker.weight.is_one())
        && (heading.is_some_and(is_variant) || names().all(is_variant) || names().any(is_revision))
    {
        let message = format!(
            "these were read as attackers who all strike, but look like alternatives: {}; keep \
             one, or give each a probability",
            listed(names().map(quoted))
        );
        reading.warn("possible_alternatives", message);
    }
}

/// Warns of attackers who have no weights, and each a number such as `30%` in its name or heading.
pub(super) fn of_probabilities(cells: &Cells, attackers: &[Attacker], reading: &mut Reading) {
    let has_share = |text: &str| {
        let mut percent = text.split('%').rev().skip(1);
        text.contains("0.") || percent.any(|before| before.trim_end().ends_with(char::is_numeric))
    };
    let (columns, parties) = (cells.columns, &cells.columns.sides.attackers);
    let is_headed =
        |party: &Party| party.own[1].low.is_some_and(|at| has_share(&columns.headings[at]));
    if attackers.len() > 1
        && attackers.iter().all(|attacker| attacker.weight.is_one())
        && (attackers.iter().all(|attacker| has_share(&attacker.name))
            || parties.iter().all(is_headed))
    {
        let message = "the numbers in the attackers' names are not used: to weigh the attackers, \
                       give them as \"probability\"";
        reading.warn("possible_probabilities", message);
    }
}

/// Warns of a column `floor` that has only whole numbers, as the storeys of a building are.
pub(super) fn of_floors(cells: &Cells, targets: &[Target], reading: &mut Reading) {
    let Some(heading) = cells.columns.limits[0].map(|at| &cells.columns.headings[at]) else {
        return;
    };
    let floors = || targets.iter().map(|target| &target.min_coverage);
    if heading.eq_ignore_ascii_case("floor")
        && floors().any(|floor| floor.is_one())
        && floors().all(|floor| floor.is_one() || floor.is_zero())
    {
        let message = format!(
            "{} is read as the least coverage, so a target with 1 is always covered; call it \
             \"min coverage\" if so, and \"storey\" if it is one",
            quoted(heading)
        );
        reading.warn("ambiguous_cells", message);
    }
}

/// Whether a row's name says that it stands for making no attack.
pub(super) fn is_abstention(label: &str) -> bool {
    const NAMES: &str = "noattack notattack nonattack dontattack donotattack notarget abstain \
                         abstains abstention donothing nothing none stayhome stayaway optout \
                         outsideoption";
    let plain = words::plain(label).replace(' ', "");
    !plain.is_empty() && words::among(NAMES, &plain)
}

/// Those of the last rows that may be figures such as a budget, by their names or by standing
/// apart. Where a target has few payoffs, its row looks the same.
pub(super) fn figures(lines: &[Line]) -> Vec<usize> {
    const MOST: usize = 3;
    let (body, last) = lines.split_at(lines.len() - MOST.min(lines.len() / 3));
    let is_one_group = body.iter().skip(1).all(|line| !line.starts_group);
    let mut is_apart = false;
    let is_figure = |line: &&Line| {
        let says = |word: &words::Word| words::among("budget resources available", &word.lower);
        is_apart |= is_one_group && line.starts_group;
        line.numbers.len() <= 2
            && line.hint != Hint::Kept
            && (is_apart || words::split(line.label).iter().any(says))
    };
    last.iter().filter(is_figure).map(|line| line.row).collect()
}
