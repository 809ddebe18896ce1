//! Kinds of resource, as users state them.

use rustc_hash::FxHashSet;

use crate::error::InputError;
use crate::number::{self, Rational};

/// The most units of all kinds together. A roster has a line for each.
const MAX_UNITS: usize = 10_000;

/// Some units that are alike. Each takes one schedule, or stays idle at no cost.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Resource {
    /// The kind's name, unique in its game.
    pub name: String,
    /// How many units there are.
    pub count: usize,
    /// What a unit can do.
    pub duties: Duties,
}

/// The schedules that a kind of resource can take.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Duties {
    /// Any one target.
    AnyTarget,
    /// One of these targets, by index.
    Targets(Vec<usize>),
    /// One of these schedules, whole.
    Schedules(Vec<Schedule>),
    /// Any round trip on the map that is short enough.
    Routes(Routes),
}

/// Targets that one unit covers together.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Schedule {
    /// The schedule's name, unique in its kind.
    pub name: String,
    /// The targets, by index.
    pub targets: Vec<usize>,
    /// What it takes off the defender's payoff.
    pub cost: Rational,
}

/// Round trips from a base. A target is covered by dwelling there, and not by passing it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Routes {
    /// The places of which a unit picks one, to start and end at.
    pub bases: Vec<String>,
    /// The most that travel and dwelling may add up to.
    pub length: Rational,
    /// What covering a target adds to the length.
    pub dwell: Rational,
    /// The cost of each unit of travel.
    pub cost: Rational,
}

/// A way between two places, in both directions. A place is a target if it has a target's name.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Edge {
    /// One end.
    pub from: String,
    /// The other end.
    pub to: String,
    /// The distance, or the time that it takes.
    pub length: Rational,
}

impl Resource {
    /// A kind with so many units.
    pub fn new(name: impl Into<String>, count: usize, duties: Duties) -> Self {
        Self { name: name.into(), count, duties }
    }
}

impl Schedule {
    /// A schedule that costs nothing.
    pub fn new(name: impl Into<String>, targets: Vec<usize>) -> Self {
        Self { name: name.into(), targets, cost: Rational::ZERO }
    }
}

impl Routes {
    /// Trips with no dwelling, which cost nothing.
    pub fn new(bases: Vec<String>, length: Rational) -> Self {
        Self { bases, length, dwell: Rational::ZERO, cost: Rational::ZERO }
    }
}

impl Edge {
    /// An edge between two places.
    pub fn new(from: impl Into<String>, to: impl Into<String>, length: Rational) -> Self {
        Self { from: from.into(), to: to.into(), length }
    }
}

/// Checks all that can be checked without the map.
pub(super) fn validate(
    kinds: &[Resource],
    edges: &[Edge],
    targets: usize,
) -> Result<(), InputError> {
    let (mut names, mut units) = (FxHashSet::default(), 0usize);
    for (index, Resource { name, count, duties }) in kinds.iter().enumerate() {
        let place = format!("/resources/{index}");
        if !names.insert(name) {
            let message = format!("two kinds of resource are named {name:?}");
            return Err(InputError::game(format!("{place}/name"), message));
        }
        units = units.saturating_add(*count);
        if units > MAX_UNITS {
            let message =
                format!("the kinds of resource may have at most {MAX_UNITS} units in all");
            return Err(InputError::new("game_too_large", message).at(format!("{place}/count")));
        }
        match duties {
            Duties::AnyTarget => {}
            Duties::Targets(listed) => validate_targets(listed, targets, &place)?,
            Duties::Schedules(schedules) => validate_schedules(schedules, targets, &place)?,
            Duties::Routes(Routes { bases, length, dwell, cost }) => {
                if bases.is_empty() {
                    let place = format!("{place}/routes/base");
                    return Err(InputError::game(place, "routes need a base"));
                }
                for (field, amount) in [("length", length), ("dwell", dwell), ("cost", cost)] {
                    validate_amount(amount, field, &format!("{place}/routes"))?;
                }
            }
        }
    }
    let mut edges = edges.iter().enumerate();
    edges
        .try_for_each(|(at, edge)| validate_amount(&edge.length, "length", &format!("/edges/{at}")))
}

fn validate_schedules(list: &[Schedule], targets: usize, kind: &str) -> Result<(), InputError> {
    let mut names = FxHashSet::default();
    for (index, schedule) in list.iter().enumerate() {
        let place = format!("{kind}/schedules/{index}");
        if !names.insert(&schedule.name) {
            let message = format!("two schedules of one kind are named {:?}", schedule.name);
            return Err(InputError::game(format!("{place}/name"), message));
        }
        validate_targets(&schedule.targets, targets, &place)?;
        validate_amount(&schedule.cost, "cost", &place)?;
    }
    Ok(())
}

fn validate_targets(listed: &[usize], targets: usize, owner: &str) -> Result<(), InputError> {
    let Some(at) = listed.iter().position(|&target| target >= targets) else { return Ok(()) };
    let message = format!("there is no target {}: the game has {targets}", listed[at]);
    Err(InputError::game(format!("{owner}/targets/{at}"), message))
}

fn validate_amount(amount: &Rational, field: &str, owner: &str) -> Result<(), InputError> {
    let (place, float) = (|| format!("{owner}/{field}"), number::nearest(amount));
    if *amount < Rational::ZERO {
        return Err(InputError::game(
            place(),
            format!("a {field} cannot be negative, found {float}"),
        ));
    }
    super::validate_size(float, place)
}
