//! The targets and attackers of a security game.

use super::interval::Interval;
use super::missing;
use super::scanner::Scanner;
use crate::error::InputError;
use crate::formats::lists::{List, Names};
use crate::formats::pointer::Within;
use crate::game::{Attacker, Security, Target};
use crate::number::{self, Rational};

/// An attacker whose lists may still be keyed by the names of targets that come later.
pub(super) struct AttackerDraft {
    attacker: Attacker,
    covered: List<Interval>,
    uncovered: List<Interval>,
    defender_covered: Option<List>,
    defender_uncovered: Option<List>,
}

pub(super) fn read_target(scanner: &mut Scanner<'_>, index: usize) -> Result<Target, InputError> {
    let mut target = Target::new(format!("target {index}"), Rational::ZERO, Rational::ZERO);
    let known = ["name", "covered", "uncovered", "min_coverage", "max_coverage", "position"];
    let given = scanner.fields(&known, |scanner, field| {
        match field {
            "name" => target.name = scanner.name()?,
            "covered" => target.covered = scanner.rational()?,
            "uncovered" => target.uncovered = scanner.rational()?,
            "min_coverage" => target.min_coverage = scanner.rational()?,
            "position" => target.position = Some(read_position(scanner)?),
            _ => target.max_coverage = scanner.rational()?,
        }
        Ok(())
    })?;
    super::require(&given, &["covered", "uncovered"]).map(|()| target)
}

fn read_position(scanner: &mut Scanner<'_>) -> Result<[f64; 2], InputError> {
    let parts = scanner.entries(scanner.limits.actions, "numbers in one list", |scanner, _| {
        number::in_range(&scanner.rational()?)
    })?;
    parts.try_into().map_err(|parts: Vec<_>| {
        let message = format!("a position is [x, y], and this has {} numbers", parts.len());
        InputError::new("invalid_game", message)
    })
}

pub(super) fn read_attacker(
    scanner: &mut Scanner<'_>,
    index: usize,
) -> Result<AttackerDraft, InputError> {
    let mut attacker = Attacker::new(format!("attacker {index}"), Vec::new(), Vec::new());
    let (mut covered, mut uncovered) = (None, None);
    let (mut defender_covered, mut defender_uncovered) = (None, None);
    let known = [
        "name",
        "covered",
        "uncovered",
        "abstain",
        "weight",
        "defender_covered",
        "defender_uncovered",
    ];
    scanner.fields(&known, |scanner, field| {
        match field {
            "name" => attacker.name = scanner.name()?,
            "abstain" => {
                let Interval { low, high } = Interval::read(scanner)?;
                (attacker.abstain, attacker.abstain_high) = (Some(low), high.map(|high| *high));
            }
            "weight" => attacker.weight = scanner.rational()?,
            "covered" => covered = Some(read_payoffs(scanner)?),
            "uncovered" => uncovered = Some(read_payoffs(scanner)?),
            "defender_covered" => defender_covered = Some(scanner.numbers()?),
            _ => defender_uncovered = Some(scanner.numbers()?),
        }
        Ok(())
    })?;
    Ok(AttackerDraft {
        attacker,
        covered: covered.ok_or_else(|| missing("covered"))?,
        uncovered: uncovered.ok_or_else(|| missing("uncovered"))?,
        defender_covered,
        defender_uncovered,
    })
}

fn read_payoffs(scanner: &mut Scanner<'_>) -> Result<List<Interval>, InputError> {
    let list = scanner.list_of(Interval::read)?;
    let payoffs: Vec<&Interval> = match &list {
        List::Ordered(payoffs) => payoffs.iter().collect(),
        List::Keyed(pairs) => pairs.iter().map(|(_, payoff)| payoff).collect(),
    };
    // Beside one interval, each plain number is held twice: it is its own high end.
    if payoffs.iter().any(|payoff| payoff.high.is_some()) {
        let mut plain = payoffs.iter().filter(|payoff| payoff.high.is_none());
        plain.try_for_each(|payoff| scanner.budget.spend(&payoff.low, 1))?;
    }
    Ok(list)
}

/// Puts each attacker's lists in the order of the targets.
pub(super) fn attackers(
    drafts: Vec<AttackerDraft>,
    targets: &[Target],
    names: &[String],
    resources: usize,
) -> Result<Vec<Attacker>, InputError> {
    let names = Names::new("target", names);
    let attacker = |draft: AttackerDraft| {
        let own = |list: Option<List>, usual: fn(&Target) -> &Rational| {
            let usual = |index: usize| Some(usual(&targets[index]).clone());
            list.map(|list| names.arrange(list, usual)).transpose()
        };
        let ends = |list| names.arrange(list, |_| None).map(Interval::split);
        let (covered, covered_high) = ends(draft.covered).within("covered")?;
        let (uncovered, uncovered_high) = ends(draft.uncovered).within("uncovered")?;
        Ok(Attacker {
            covered,
            uncovered,
            covered_high,
            uncovered_high,
            defender_covered: own(draft.defender_covered, |target| &target.covered)
                .within("defender_covered")?,
            defender_uncovered: own(draft.defender_uncovered, |target| &target.uncovered)
                .within("defender_uncovered")?,
            ..draft.attacker
        })
    };
    let arranged =
        drafts.into_iter().enumerate().map(|(index, draft)| attacker(draft).within(index));
    arranged.collect::<Result<_, _>>().within("attackers").map_err(|error| {
        // Missing or repeated targets make the lists look wrong, and are the better thing to say.
        let in_targets =
            |fault: &InputError| fault.place.iter().any(|at| at.starts_with("/targets"));
        Security::new(resources, targets.to_vec(), Vec::new())
            .err()
            .filter(in_targets)
            .unwrap_or(error)
    })
}
