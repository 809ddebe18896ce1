//! Games of targets, resources and attackers.

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::number::{self, Rational};
use super::{Constraint, InputError, constraint};

/// How attackers on the same target affect each other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Interaction {
    /// They do not.
    #[default]
    Independent,
    /// The uncovered payoffs of a target are divided by the number of attackers on it.
    Shared,
}

/// Something to defend.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Target {
    /// The target's name, unique in its game.
    pub name: String,
    /// The defender's payoff from an attack while the target is covered.
    pub covered: Rational,
    /// The defender's payoff from an attack while it is not.
    pub uncovered: Rational,
    /// The least coverage allowed.
    pub min_coverage: Rational,
    /// The most coverage allowed.
    pub max_coverage: Rational,
}

impl Target {
    /// A target whose coverage may be anything from 0 to 1.
    pub fn new(name: impl Into<String>, covered: Rational, uncovered: Rational) -> Self {
        let (min_coverage, max_coverage) = (Rational::ZERO, Rational::ONE);
        Self { name: name.into(), covered, uncovered, min_coverage, max_coverage }
    }
}

/// A follower who picks one target. Each list has an entry for each target.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Attacker {
    /// The attacker's name.
    pub name: String,
    /// Its payoffs at covered targets.
    pub covered: Vec<Rational>,
    /// Its payoffs at uncovered targets.
    pub uncovered: Vec<Rational>,
    /// Its payoff from not attacking, if it may do that.
    pub abstain: Option<Rational>,
    /// The factor on the defender's payoff from this attacker.
    pub weight: Rational,
    /// Replaces the targets' `covered` against this attacker.
    pub defender_covered: Option<Vec<Rational>>,
    /// Replaces the targets' `uncovered` against this attacker.
    pub defender_uncovered: Option<Vec<Rational>>,
}

impl Attacker {
    /// An attacker of weight 1 who always attacks.
    pub fn new(name: impl Into<String>, covered: Vec<Rational>, uncovered: Vec<Rational>) -> Self {
        Self {
            name: name.into(),
            covered,
            uncovered,
            abstain: None,
            weight: Rational::ONE,
            defender_covered: None,
            defender_uncovered: None,
        }
    }
}

/// A defender who spreads resources over targets, against attackers who see the coverage.
#[derive(Clone, Debug, PartialEq)]
pub struct Security {
    title: Option<String>,
    resources: usize,
    interaction: Interaction,
    targets: Vec<Target>,
    attackers: Vec<Attacker>,
    constraints: Vec<Constraint>,
}

/// Payoffs are multiplied by weights and resources, and the products must stay finite doubles.
const MAX_MAGNITUDE: f64 = 1e100;

impl Security {
    /// A game whose attackers are independent.
    pub fn new(
        resources: usize,
        targets: Vec<Target>,
        attackers: Vec<Attacker>,
    ) -> Result<Self, InputError> {
        validate_targets(&targets, resources)?;
        if attackers.is_empty() {
            return Err(InputError::game("/attackers", "a security game needs an attacker"));
        }
        for (index, attacker) in attackers.iter().enumerate() {
            validate_attacker(attacker, index, targets.len())?;
        }
        let (interaction, constraints) = (Interaction::Independent, Vec::new());
        Ok(Self { title: None, resources, interaction, targets, attackers, constraints })
    }

    /// Sets the title.
    pub fn with_title(mut self, title: impl Into<String>) -> Self {
        self.title = Some(title.into());
        self
    }

    /// Sets how attackers on the same target affect each other.
    pub fn with_interaction(mut self, interaction: Interaction) -> Self {
        self.interaction = interaction;
        self
    }

    /// Sets the number of resources.
    pub fn with_resources(mut self, resources: usize) -> Result<Self, InputError> {
        validate_targets(&self.targets, resources)?;
        self.resources = resources;
        Ok(self)
    }

    /// Restricts the coverage.
    pub fn with_constraints(mut self, constraints: Vec<Constraint>) -> Result<Self, InputError> {
        constraint::validate(&constraints, self.targets.len())?;
        self.constraints = constraints;
        Ok(self)
    }

    /// The title, if any.
    pub fn title(&self) -> Option<&str> {
        self.title.as_deref()
    }

    /// The most that the coverage may sum to.
    pub fn resources(&self) -> usize {
        self.resources
    }

    /// How attackers on the same target affect each other.
    pub fn interaction(&self) -> Interaction {
        self.interaction
    }

    /// The targets.
    pub fn targets(&self) -> &[Target] {
        &self.targets
    }

    /// The attackers.
    pub fn attackers(&self) -> &[Attacker] {
        &self.attackers
    }

    /// The side constraints on the coverage.
    pub fn constraints(&self) -> &[Constraint] {
        &self.constraints
    }

    /// The defender's covered and uncovered payoffs against one attacker, before its weight.
    pub(crate) fn defender_payoffs(&self, attacker: usize, target: usize) -> [&Rational; 2] {
        let (attacker, usual) = (&self.attackers[attacker], &self.targets[target]);
        [
            attacker.defender_covered.as_ref().map_or(&usual.covered, |own| &own[target]),
            attacker.defender_uncovered.as_ref().map_or(&usual.uncovered, |own| &own[target]),
        ]
    }
}

fn validate_size(value: &Rational, place: impl FnOnce() -> String) -> Result<(), InputError> {
    if number::nearest(value).abs() <= MAX_MAGNITUDE {
        return Ok(());
    }
    let message = "a number in a security game must be at most 1e100 in size";
    Err(InputError::new("invalid_number", message).at(place()))
}

fn validate_targets(targets: &[Target], resources: usize) -> Result<(), InputError> {
    if targets.is_empty() {
        return Err(InputError::game("/targets", "a security game needs a target"));
    }
    let mut names = FxHashSet::default();
    let mut floors = Rational::ZERO;
    for (index, target) in targets.iter().enumerate() {
        let place = |field| format!("/targets/{index}/{field}");
        let Target { name, min_coverage: floor, max_coverage: cap, .. } = target;
        if !names.insert(name) {
            return Err(InputError::game(place("name"), format!("two targets are named {name:?}")));
        }
        validate_size(&target.covered, || place("covered"))?;
        validate_size(&target.uncovered, || place("uncovered"))?;
        for (field, share) in [("min_coverage", floor), ("max_coverage", cap)] {
            if *share < Rational::ZERO || *share > Rational::ONE {
                let message = format!("{field} of {name:?} must be from 0 to 1, found {share}");
                return Err(InputError::game(place(field), message));
            }
        }
        if floor > cap {
            let message = format!("min_coverage {floor} of {name:?} is above max_coverage {cap}");
            return Err(InputError::game(place("min_coverage"), message));
        }
        floors += floor;
    }
    if floors > Rational::from(resources) {
        let floors = number::nearest(&floors);
        let message = format!("min_coverage sums to {floors}, more than {resources} resources");
        return Err(InputError::new("infeasible_constraints", message).at("/resources"));
    }
    Ok(())
}

fn validate_attacker(attacker: &Attacker, index: usize, targets: usize) -> Result<(), InputError> {
    let place = |field| format!("/attackers/{index}/{field}");
    let lists = [
        ("covered", Some(&attacker.covered)),
        ("uncovered", Some(&attacker.uncovered)),
        ("defender_covered", attacker.defender_covered.as_ref()),
        ("defender_uncovered", attacker.defender_uncovered.as_ref()),
    ];
    for (field, list) in lists {
        let Some(list) = list else { continue };
        if list.len() != targets {
            let message = format!("expected {targets} payoffs, one a target, found {}", list.len());
            return Err(InputError::game(place(field), message));
        }
        for (target, payoff) in list.iter().enumerate() {
            validate_size(payoff, || format!("{}/{target}", place(field)))?;
        }
    }
    if attacker.weight < Rational::ZERO {
        return Err(InputError::game(place("weight"), "a weight cannot be negative"));
    }
    validate_size(&attacker.weight, || place("weight"))?;
    attacker.abstain.iter().try_for_each(|payoff| validate_size(payoff, || place("abstain")))
}
