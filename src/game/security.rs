//! Games of targets, resources and attackers.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::routes::Proceed;
use super::{Constraint, Edge, Fleet, Resource, constraint};
use crate::error::InputError;
use crate::number::{self, Rational};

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
    /// Where it is, as x and y or as longitude and latitude. Only pictures use it.
    pub position: Option<[f64; 2]>,
}

impl Target {
    /// A target whose coverage may be anything from 0 to 1.
    pub fn new(name: impl Into<String>, covered: Rational, uncovered: Rational) -> Self {
        let (min_coverage, max_coverage) = (Rational::ZERO, Rational::ONE);
        Self { name: name.into(), covered, uncovered, min_coverage, max_coverage, position: None }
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
    /// If its payoffs at covered targets are only known to lie in intervals, their high ends.
    /// `covered` then holds the low ones.
    pub covered_high: Option<Vec<Rational>>,
    /// The same for `uncovered`.
    pub uncovered_high: Option<Vec<Rational>>,
    /// The same for `abstain`.
    pub abstain_high: Option<Rational>,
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
            covered_high: None,
            uncovered_high: None,
            abstain_high: None,
            weight: Rational::ONE,
            defender_covered: None,
            defender_uncovered: None,
        }
    }

    /// Whether any of its payoffs is an interval.
    pub fn has_intervals(&self) -> bool {
        self.covered_high.is_some() || self.uncovered_high.is_some() || self.abstain_high.is_some()
    }

    /// Its covered and uncovered payoffs from an action, at their low ends or their high ones. The
    /// action after the last target is abstaining.
    pub(crate) fn payoffs(&self, action: usize, high: bool) -> [&Rational; 2] {
        if action == self.covered.len() {
            let abstain = self.abstain_high.as_ref().filter(|_| high).or(self.abstain.as_ref());
            return [abstain.expect("the attacker may abstain"); 2];
        }
        [(&self.covered, &self.covered_high), (&self.uncovered, &self.uncovered_high)]
            .map(|(low, highs)| &highs.as_ref().filter(|_| high).unwrap_or(low)[action])
    }
}

/// A defender who spreads resources over targets, against attackers who see the coverage.
#[derive(Clone, Debug, PartialEq)]
pub struct Security {
    title: Option<String>,
    resources: usize,
    fleet: Option<Arc<Fleet>>,
    interaction: Interaction,
    targets: Vec<Target>,
    attackers: Vec<Attacker>,
    constraints: Vec<Constraint>,
}

impl Security {
    /// A game whose attackers are independent.
    pub fn new(
        resources: usize,
        targets: Vec<Target>,
        mut attackers: Vec<Attacker>,
    ) -> Result<Self, InputError> {
        validate_targets(&targets, resources)?;
        if attackers.is_empty() {
            return Err(InputError::game("/attackers", "a security game needs an attacker"));
        }
        for (index, attacker) in attackers.iter_mut().enumerate() {
            validate_attacker(attacker, index, targets.len())?;
            validate_intervals(attacker, index)?;
            // Intervals without width are plain numbers.
            attacker.covered_high.take_if(|high| *high == attacker.covered);
            attacker.uncovered_high.take_if(|high| *high == attacker.uncovered);
            attacker.abstain_high.take_if(|high| Some(&*high) == attacker.abstain.as_ref());
        }
        let (interaction, constraints) = (Interaction::Independent, Vec::new());
        Ok(Self {
            title: None,
            resources,
            fleet: None,
            interaction,
            targets,
            attackers,
            constraints,
        })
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

    /// Sets the number of resources, each of which covers any one target. They replace any kinds.
    pub fn with_resources(mut self, resources: usize) -> Result<Self, InputError> {
        validate_targets(&self.targets, resources)?;
        (self.resources, self.fleet) = (resources, None);
        Ok(self)
    }

    /// Replaces the resources by kinds. `edges` are the map for those that have routes.
    pub fn with_kinds(self, kinds: Vec<Resource>, edges: Vec<Edge>) -> Result<Self, InputError> {
        self.with_kinds_while(kinds, edges, &|| Ok(()))
    }

    /// Like [`Self::with_kinds`], for as long as `proceed` allows.
    pub(crate) fn with_kinds_while(
        mut self,
        kinds: Vec<Resource>,
        edges: Vec<Edge>,
        proceed: Proceed,
    ) -> Result<Self, InputError> {
        let fleet = Fleet::new(&self.targets, kinds, edges, proceed)?;
        self.resources = fleet.reach().min(self.targets.len());
        validate_floors(&self.targets, self.resources, "targets that the units can cover at once")?;
        self.fleet = Some(Arc::new(fleet));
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

    /// The most that the coverage may sum to. Kinds of resource may fall short of it.
    pub fn resources(&self) -> usize {
        self.resources
    }

    /// The kinds of resource, unless the resources are just a number.
    pub fn kinds(&self) -> Option<&[Resource]> {
        self.fleet().map(|fleet| &fleet.kinds[..])
    }

    /// The map that routes follow.
    pub fn edges(&self) -> &[Edge] {
        self.fleet().map_or(&[], |fleet| &fleet.edges)
    }

    pub(crate) fn fleet(&self) -> Option<&Fleet> {
        self.fleet.as_deref()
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

    /// Whether any payoff is an interval.
    pub fn has_intervals(&self) -> bool {
        self.attackers.iter().any(Attacker::has_intervals)
    }

    /// The same game with each interval replaced by its middle.
    pub(crate) fn without_intervals(&self) -> Self {
        let mut game = self.clone();
        for attacker in &mut game.attackers {
            let covered =
                attacker.covered.iter_mut().zip(attacker.covered_high.take().into_iter().flatten());
            let uncovered = attacker
                .uncovered
                .iter_mut()
                .zip(attacker.uncovered_high.take().into_iter().flatten());
            let abstain = attacker.abstain.iter_mut().zip(attacker.abstain_high.take());
            for (low, high) in covered.chain(uncovered).chain(abstain) {
                *low = (high + &*low) / Rational::from(2);
            }
        }
        game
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
    super::validate_size(number::nearest(value), place)
}

fn validate_targets(targets: &[Target], resources: usize) -> Result<(), InputError> {
    if targets.is_empty() {
        return Err(InputError::game("/targets", "a security game needs a target"));
    }
    let mut names = FxHashSet::default();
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
        if target.position.is_some_and(|position| !position.iter().all(|part| part.is_finite())) {
            return Err(InputError::game(place("position"), "a position is two finite numbers"));
        }
    }
    validate_floors(targets, resources, "resources")
}

fn validate_floors(targets: &[Target], resources: usize, what: &str) -> Result<(), InputError> {
    let floors = number::sum(targets.iter().map(|target| &target.min_coverage));
    if floors > Rational::from(resources) {
        let floors = number::nearest(&floors);
        let message = format!("min_coverage sums to {floors}, more than {resources} {what}");
        return Err(InputError::new("infeasible_constraints", message).at("/resources"));
    }
    Ok(())
}

fn validate_attacker(attacker: &Attacker, index: usize, targets: usize) -> Result<(), InputError> {
    let place = |field| format!("/attackers/{index}/{field}");
    let lists = [
        ("covered", Some(&attacker.covered)),
        ("uncovered", Some(&attacker.uncovered)),
        ("covered", attacker.covered_high.as_ref()),
        ("uncovered", attacker.uncovered_high.as_ref()),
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
    super::validate_weight(&attacker.weight, || place("weight"))?;
    attacker
        .abstain
        .iter()
        .chain(&attacker.abstain_high)
        .try_for_each(|payoff| validate_size(payoff, || place("abstain")))
}

fn validate_intervals(attacker: &Attacker, index: usize) -> Result<(), InputError> {
    let check = |low: &Rational, high: &Rational, field: &dyn Fn() -> String| {
        let message = || format!("an interval is [low, high], and {low} is above {high}");
        if low <= high {
            Ok(())
        } else {
            Err(InputError::game(format!("/attackers/{index}/{}", field()), message()))
        }
    };
    let lists = [
        ("covered", &attacker.covered, &attacker.covered_high),
        ("uncovered", &attacker.uncovered, &attacker.uncovered_high),
    ];
    for (field, lows, highs) in lists {
        for (target, (low, high)) in lows.iter().zip(highs.iter().flatten()).enumerate() {
            check(low, high, &|| format!("{field}/{target}"))?;
        }
    }
    match (&attacker.abstain, &attacker.abstain_high) {
        (Some(low), Some(high)) => check(low, high, &|| "abstain".into()),
        (None, Some(_)) => Err(InputError::game(
            format!("/attackers/{index}/abstain"),
            "an interval needs its low end",
        )),
        (_, None) => Ok(()),
    }
}
