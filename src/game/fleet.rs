//! Kinds of resource, with every schedule that they can take in one list.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::map::Map;
use super::routes::{self, Proceed};
use super::{Duties, Edge, Resource, Target, resources};
use crate::error::InputError;
use crate::halt::{Halt, Halted};
use crate::number::{self, Rational};

/// The search keeps a dense matrix with a row and a column for each target.
const MAX_TARGETS: usize = 2_000;

/// Of all kinds together: the schedules, and the targets in them.
const MAX_TOURS: usize = 100_000;
const MAX_STOPS: usize = 2_000_000;

const MAX_EDGES: usize = 100_000;

/// The most bits in the common denominator of all costs.
const MAX_COST_BITS: usize = 4096;

/// The names of the places on each of some tours.
pub(crate) type Paths = FxHashMap<usize, Vec<String>>;

/// A schedule of one kind, whether it was listed or follows from `targets` or `routes`.
#[derive(Debug, PartialEq)]
pub(crate) struct Tour {
    pub kind: usize,
    /// In the order of the visits, and each once.
    pub targets: Vec<usize>,
    pub cost: Rational,
    /// The place where a route starts and ends.
    base: Option<usize>,
}

/// A *deployment* is a list of tours by number, with no more of a kind than it has units.
#[derive(Debug, PartialEq)]
pub(crate) struct Fleet {
    pub kinds: Vec<Resource>,
    pub edges: Vec<Edge>,
    /// Kind by kind. Certificates rely on the order.
    pub tours: Vec<Tour>,
    map: Map,
}

impl Fleet {
    pub(super) fn new(
        targets: &[Target],
        kinds: Vec<Resource>,
        edges: Vec<Edge>,
        proceed: Proceed,
    ) -> Result<Self, InputError> {
        let sizes = [("targets", targets.len(), MAX_TARGETS), ("edges", edges.len(), MAX_EDGES)];
        if let Some((field, _, most)) = sizes.into_iter().find(|(_, count, most)| count > most) {
            let message = format!("a game with kinds of resource may have at most {most} {field}");
            return Err(InputError::new("game_too_large", message).at(format!("/{field}")));
        }
        resources::validate(&kinds, &edges, targets.len())?;
        let map = Map::new(targets, &kinds, &edges)?;
        let (mut fleet, mut stops) = (Self { kinds, edges, tours: Vec::new(), map }, 0);
        for kind in 0..fleet.kinds.len() {
            let tours = fleet.list(kind, targets.len(), proceed)?;
            stops += tours.iter().flatten().map(|tour| tour.targets.len()).sum::<usize>();
            let fits = |tours: &Vec<Tour>| fleet.tours.len() + tours.len() <= MAX_TOURS;
            let tours = tours.filter(|tours| fits(tours) && stops <= MAX_STOPS);
            let tours = tours.ok_or_else(|| too_many(kind, &fleet.kinds[kind]))?;
            fleet.tours.extend(tours);
        }
        let costs = fleet.tours.iter().map(|tour| &tour.cost);
        if number::common_denominator(costs, MAX_COST_BITS).is_none() {
            let message = "the costs have too long a common denominator; round them to decimals";
            return Err(InputError::new("limit_exceeded", message).at("/resources"));
        }
        Ok(fleet)
    }

    /// The tours of a kind. None if its routes are too many.
    fn list(
        &self,
        kind: usize,
        targets: usize,
        proceed: Proceed,
    ) -> Result<Option<Vec<Tour>>, InputError> {
        let alone = |target| Tour { kind, targets: vec![target], cost: Rational::ZERO, base: None };
        Ok(Some(match &self.kinds[kind].duties {
            Duties::AnyTarget => (0..targets).map(alone).collect(),
            Duties::Targets(listed) => distinct(listed).into_iter().map(alone).collect(),
            Duties::Schedules(schedules) => (schedules.iter())
                .map(|own| Tour {
                    kind,
                    targets: distinct(&own.targets),
                    cost: own.cost.clone(),
                    base: None,
                })
                .collect(),
            Duties::Routes(own) => {
                let trips =
                    routes::trips(&self.map, targets, own, MAX_TOURS - self.tours.len(), proceed);
                let trips = trips.map_err(|mut error| {
                    error.place = error.place.map(|at| format!("/resources/{kind}/routes{at}"));
                    error
                })?;
                let tour = |trip: routes::Trip| Tour {
                    kind,
                    targets: trip.stops,
                    cost: self.map.length(trip.travel) * &own.cost,
                    base: Some(trip.base),
                };
                return Ok(trips.map(|trips| trips.into_iter().map(tour).collect()));
            }
        }))
    }

    /// The numbers of a kind's tours.
    pub fn tours_of(&self, kind: usize) -> Range<usize> {
        let start = |kind| self.tours.partition_point(|tour| tour.kind < kind);
        start(kind)..start(kind + 1)
    }

    pub fn units(&self) -> usize {
        self.kinds.iter().map(|kind| kind.count).sum()
    }

    /// At least the number of targets that any deployment covers.
    pub(super) fn reach(&self) -> usize {
        let reach = |(kind, resource): (usize, &Resource)| {
            let sizes = self.tours[self.tours_of(kind)].iter().map(|tour| tour.targets.len());
            resource.count * sizes.max().unwrap_or(0)
        };
        self.kinds.iter().enumerate().map(reach).sum()
    }

    /// The first kind of which these tours ask for more units than there are.
    pub fn overdrawn(&self, deployment: &[usize]) -> Option<usize> {
        let mut kinds: Vec<usize> = deployment.iter().map(|&tour| self.tours[tour].kind).collect();
        kinds.sort_unstable();
        let mut runs = kinds.chunk_by(|a, b| a == b);
        runs.find(|run| run.len() > self.kinds[run[0]].count).map(|run| run[0])
    }

    /// Whether these are the numbers of tours that the units can take together.
    pub fn can_deploy(&self, tours: &[usize]) -> bool {
        tours.iter().all(|&tour| tour < self.tours.len()) && self.overdrawn(tours).is_none()
    }

    /// The targets that a deployment covers, in rising order.
    pub fn covered(&self, deployment: &[usize]) -> Vec<usize> {
        let stops = deployment.iter().flat_map(|&tour| &self.tours[tour].targets);
        let mut targets: Vec<usize> = stops.copied().collect();
        targets.sort_unstable();
        targets.dedup();
        targets
    }

    pub fn cost(&self, deployment: &[usize]) -> Rational {
        number::sum(deployment.iter().map(|&tour| &self.tours[tour].cost))
    }

    /// A listed schedule's own name. Any other is named by its targets.
    pub fn name(&self, tour: usize, targets: &[Target]) -> String {
        let own = &self.tours[tour];
        if let Duties::Schedules(schedules) = &self.kinds[own.kind].duties {
            return schedules[tour - self.tours_of(own.kind).start].name.clone();
        }
        own.targets.iter().map(|&target| &*targets[target].name).collect::<Vec<_>>().join(", ")
    }

    /// For each of some tours that is a route, the places in order, from the base and back. None if they
    /// are too long.
    pub fn paths(&self, tours: &[usize], halt: Halt) -> Result<Option<Paths>, Halted> {
        let trip = |&at: &usize| Some((at, (self.tours[at].base?, &self.tours[at].targets[..])));
        let (routes, trips): (Vec<_>, Vec<_>) = tours.iter().filter_map(trip).unzip();
        Ok(self.map.paths(&trips, halt)?.map(|paths| routes.into_iter().zip(paths).collect()))
    }
}

fn distinct(targets: &[usize]) -> Vec<usize> {
    let mut seen = FxHashSet::default();
    targets.iter().copied().filter(|&target| seen.insert(target)).collect()
}

fn too_many(kind: usize, resource: &Resource) -> InputError {
    let (field, advice) = match resource.duties {
        Duties::Routes(_) => ("/routes", "; shorten the length, or add a dwell"),
        _ => ("", ""),
    };
    let message = format!(
        "{:?} has too many schedules: all kinds together may have {MAX_TOURS}, with {MAX_STOPS} \
         targets in them{advice}",
        resource.name
    );
    InputError::new("game_too_large", message).at(format!("/resources/{kind}{field}"))
}
