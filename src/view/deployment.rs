//! Deployments by name, as results give them and as callers state them.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::evaluation::{FLOAT_ROUNDING, TOTAL_ROUNDING};
use super::{Approach, Germ, Lottery};
use crate::error::InputError;
use crate::game::{Fleet, Game, Paths, Security};
use crate::halt::{Halt, Halted};
use crate::number::{self, Rational};

/// What every unit does on one day, and the chance of such a day.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Deployment {
    /// The chance of this deployment.
    pub probability: f64,
    /// The same as a fraction.
    pub exact_probability: String,
    /// One for each unit that is not idle.
    pub assignments: Vec<Assignment>,
}

/// One unit's schedule.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Assignment {
    /// The name of the unit's kind.
    pub resource: String,
    /// Which unit of its kind it is, from 1.
    pub unit: usize,
    /// The schedule's name. A route, or a target alone, is named by its targets.
    pub schedule: String,
    /// The targets that it covers. On a route they are in the order of the visits.
    pub targets: Vec<String>,
    /// What the schedule costs.
    pub cost: f64,
    /// On a route, the places in order, from the base and back; otherwise left out.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub path: Option<Vec<String>>,
}

// A cost is never NaN.
impl Eq for Assignment {}

/// A deployment as a caller states it: its chance, and each unit's kind and schedule.
pub(crate) struct Stated {
    pub chance: Rational,
    pub units: Vec<StatedUnit>,
}

/// The schedule is told by its name, its targets, or both.
pub(crate) struct StatedUnit {
    pub resource: String,
    pub schedule: Option<String>,
    pub targets: Option<Vec<String>>,
}

fn fault(place: String, message: impl Into<String>) -> InputError {
    InputError::new("invalid_strategy", message).at(place)
}

impl Stated {
    pub fn all(deployments: &[Deployment]) -> Result<Vec<Self>, InputError> {
        let unit = |own: &Assignment| StatedUnit {
            resource: own.resource.clone(),
            schedule: Some(own.schedule.clone()),
            targets: Some(own.targets.clone()),
        };
        let stated = |(index, own): (usize, &Deployment)| {
            let chance = number::parse(&own.exact_probability).map_err(|error| {
                fault(format!("/deployments/{index}/exact_probability"), error.message)
            })?;
            Ok(Self { chance, units: own.assignments.iter().map(unit).collect() })
        };
        deployments.iter().enumerate().map(stated).collect()
    }
}

/// Puts tours into words.
pub(crate) struct Namer<'a> {
    game: &'a Security,
    fleet: &'a Fleet,
    /// None if they are too long to list.
    paths: Option<Paths>,
}

impl<'a> Namer<'a> {
    /// For routes without their paths.
    pub fn plain(game: &'a Game) -> Self {
        let (game, fleet) = with_kinds(game).expect("a game with a lottery has kinds of resource");
        Self { game, fleet, paths: None }
    }

    /// With the paths of some tours, each listed as often as it will be named. That takes searches of the
    /// map.
    pub fn new(game: &'a Game, tours: &[usize], halt: Halt) -> Result<Self, Halted> {
        let plain = Self::plain(game);
        Ok(Self { paths: plain.fleet.paths(tours, halt)?, ..plain })
    }

    pub fn has_paths(&self) -> bool {
        self.paths.is_some()
    }

    pub fn assignment(&self, tour: usize, unit: usize) -> Assignment {
        let (own, targets) = (&self.fleet.tours[tour], self.game.targets());
        Assignment {
            resource: self.fleet.kinds[own.kind].name.clone(),
            unit,
            schedule: self.fleet.name(tour, targets),
            targets: own.targets.iter().map(|&at| targets[at].name.clone()).collect(),
            cost: number::nearest(&own.cost),
            path: self.paths.as_ref().and_then(|paths| paths.get(&tour).cloned()),
        }
    }

    pub fn day(&self, tours: &[usize]) -> Vec<Assignment> {
        let kinds = tours.chunk_by(|&a, &b| self.fleet.tours[a].kind == self.fleet.tours[b].kind);
        let units = kinds.flat_map(|tours| tours.iter().zip(1..));
        units.map(|(&tour, unit)| self.assignment(tour, unit)).collect()
    }

    pub fn deployments(&self, lottery: &Lottery) -> Vec<Deployment> {
        let deployment = |(tours, chance): &(Vec<usize>, Germ)| Deployment {
            probability: number::nearest(&chance.value),
            exact_probability: chance.value.to_string(),
            assignments: self.day(tours),
        };
        lottery.draws.iter().map(deployment).collect()
    }
}

/// The deployments of a lottery, in its order.
pub(crate) fn describe(
    game: &Game,
    lottery: &Lottery,
    halt: Halt,
) -> Result<Vec<Deployment>, Halted> {
    Namer::new(game, &lottery.tours(), halt).map(|namer| namer.deployments(lottery))
}

fn with_kinds(game: &Game) -> Option<(&Security, &Fleet)> {
    let Game::Security(game) = game else { return None };
    Some((game, game.fleet()?))
}

/// The lottery that a caller states. Chances that miss 1 by no more than rounding are scaled.
pub(crate) fn resolve(game: &Game, stated: &[Stated]) -> Result<Approach, InputError> {
    let whole = |message: String| fault("/deployments".into(), message);
    let (game, fleet) = with_kinds(game)
        .ok_or_else(|| whole("only a game with kinds of resource has deployments".into()))?;
    let (directory, mut draws) = (Directory::new(game, fleet), Vec::new());
    for (index, Stated { chance, units }) in stated.iter().enumerate() {
        let (place, float) = (format!("/deployments/{index}"), number::nearest(chance));
        if !(-FLOAT_ROUNDING..=1.0 + FLOAT_ROUNDING).contains(&float) {
            return Err(fault(place + "/probability", format!("{float} is not from 0 to 1")));
        }
        let find = |(at, unit)| {
            directory.find(unit).map_err(|cause| fault(format!("{place}/assignments/{at}"), cause))
        };
        let tours = units.iter().enumerate().map(find).collect::<Result<Vec<_>, _>>()?;
        if let Some(kind) = fleet.overdrawn(&tours).map(|kind| &fleet.kinds[kind]) {
            let message =
                format!("this needs more units of {:?} than its {}", kind.name, kind.count);
            return Err(fault(place + "/assignments", message));
        }
        draws.push((tours, chance.clone().max(Rational::ZERO)));
    }
    let total = number::sum(draws.iter().map(|(_, chance)| chance));
    if (number::nearest(&total) - 1.0).abs() > TOTAL_ROUNDING {
        let total = number::nearest(&total);
        return Err(whole(format!(
            "the probabilities sum to {total}, not to 1; list idle days too"
        )));
    }
    let scaled = draws.into_iter().map(|(tours, chance)| (tours, Germ::fixed(chance / &total)));
    Ok(Lottery::approach(game, scaled))
}

/// Finds tours by what callers know of them.
struct Directory<'a> {
    game: &'a Security,
    fleet: &'a Fleet,
    kinds: FxHashMap<&'a str, usize>,
    /// By kind and name, and by kind and the names of their targets in order.
    named: FxHashMap<(usize, String), Vec<usize>>,
    covering: FxHashMap<(usize, Vec<&'a str>), Vec<usize>>,
}

impl<'a> Directory<'a> {
    fn new(game: &'a Security, fleet: &'a Fleet) -> Self {
        let kinds = fleet.kinds.iter().enumerate().map(|(at, kind)| (&*kind.name, at)).collect();
        let (named, covering) = Default::default();
        let mut directory = Self { game, fleet, kinds, named, covering };
        for (tour, own) in fleet.tours.iter().enumerate() {
            let targets = set(own.targets.iter().map(|&at| &game.targets()[at].name));
            directory
                .named
                .entry((own.kind, fleet.name(tour, game.targets())))
                .or_default()
                .push(tour);
            directory.covering.entry((own.kind, targets)).or_default().push(tour);
        }
        directory
    }

    /// The cheapest tour that fits, or why there is none.
    fn find(
        &self,
        StatedUnit { resource, schedule, targets }: &'a StatedUnit,
    ) -> Result<usize, String> {
        let kind = self.kinds.get(&**resource).copied();
        let kind = kind.ok_or_else(|| format!("no kind of resource is named {resource:?}"))?;
        let named = schedule.as_ref().map(|name| {
            let found = self.named.get(&(kind, name.clone()));
            found.ok_or_else(|| format!("{resource:?} has no schedule named {name:?}"))
        });
        let covering = targets.as_ref().map(|targets| {
            let found = self.covering.get(&(kind, set(targets.iter())));
            found.ok_or_else(|| format!("{resource:?} has no schedule of just these targets"))
        });
        let (first, second) = match (named.transpose()?, covering.transpose()?) {
            (Some(named), Some(covering)) => (named, covering),
            (Some(only), None) | (None, Some(only)) => (only, only),
            (None, None) => return Err("an assignment needs \"schedule\" or \"targets\"".into()),
        };
        let both = first.iter().copied().filter(|tour| second.binary_search(tour).is_ok());
        both.min_by_key(|&tour| &self.fleet.tours[tour].cost).ok_or_else(|| {
            let name = self.fleet.name(first[0], self.game.targets());
            format!("the schedule {name:?} has other targets than these")
        })
    }
}

fn set<'a>(names: impl Iterator<Item = &'a String>) -> Vec<&'a str> {
    let mut names: Vec<_> = names.map(String::as_str).collect();
    names.sort_unstable();
    names.dedup();
    names
}
