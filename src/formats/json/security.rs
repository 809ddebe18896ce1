//! The targets and attackers of a security game.

use super::scanner::Scanner;
use super::{Within, missing};
use crate::formats::lists::{List, Names};
use crate::game::{Attacker, InputError, Rational, Security, Target};

/// An attacker whose lists may still be keyed by the names of targets that come later.
pub(super) struct AttackerDraft {
    attacker: Attacker,
    covered: List,
    uncovered: List,
    defender_covered: Option<List>,
    defender_uncovered: Option<List>,
}

pub(super) fn read_target(scanner: &mut Scanner<'_>, index: usize) -> Result<Target, InputError> {
    let mut target = Target::new(format!("target {index}"), Rational::ZERO, Rational::ZERO);
    let known = ["name", "covered", "uncovered", "min_coverage", "max_coverage"];
    let given = scanner.fields(&known, |scanner, field| {
        match field {
            "name" => target.name = scanner.name()?,
            "covered" => target.covered = scanner.rational()?,
            "uncovered" => target.uncovered = scanner.rational()?,
            "min_coverage" => target.min_coverage = scanner.rational()?,
            _ => target.max_coverage = scanner.rational()?,
        }
        Ok(())
    })?;
    match ["covered", "uncovered"].into_iter().find(|field| !given.contains(field)) {
        Some(field) => Err(missing(field)),
        None => Ok(target),
    }
}

pub(super) fn read_attacker(
    scanner: &mut Scanner<'_>,
    index: usize,
) -> Result<AttackerDraft, InputError> {
    let mut attacker = Attacker::new(format!("attacker {index}"), Vec::new(), Vec::new());
    let [mut covered, mut uncovered, mut defender_covered, mut defender_uncovered] =
        [const { None }; 4];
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
            "abstain" => attacker.abstain = Some(scanner.rational()?),
            "weight" => attacker.weight = scanner.rational()?,
            "covered" => covered = Some(scanner.numbers()?),
            "uncovered" => uncovered = Some(scanner.numbers()?),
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
        Ok(Attacker {
            covered: names.arrange(draft.covered, |_| None).within("covered")?,
            uncovered: names.arrange(draft.uncovered, |_| None).within("uncovered")?,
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
