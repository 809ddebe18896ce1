//! Places and the shortest ways between them.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use dashu_int::UBig;
use rustc_hash::FxHashMap;

use super::{Duties, Edge, Resource, Target};
use crate::error::InputError;
use crate::halt::{Halt, Halted};
use crate::number::{self, Rational};

/// A length in whole steps of the map. Sums saturate, far beyond any trip that is allowed.
pub(super) type Steps = u128;

/// The most bits in the steps of a unit of length, and in those of a trip.
const MAX_BITS: usize = 120;

/// The most memory for the names in the paths that are traced at once.
const MAX_PATH_BYTES: usize = 64 << 20;

/// The targets are the first places, in their order.
#[derive(Debug, PartialEq)]
pub(super) struct Map {
    numbers: FxHashMap<String, usize>,
    names: Vec<String>,
    neighbours: Vec<Vec<(usize, Steps)>>,
    /// How many steps make a length of 1. Every length and dwell is a whole number of them.
    unit: UBig,
}

impl Map {
    pub fn new(targets: &[Target], kinds: &[Resource], edges: &[Edge]) -> Result<Self, InputError> {
        let routes = kinds.iter().filter_map(|kind| match &kind.duties {
            Duties::Routes(routes) => Some(routes),
            _ => None,
        });
        let too_fine = || {
            let message = "the lengths have too many digits between them; round them to decimals";
            InputError::new("limit_exceeded", message).at("/edges")
        };
        let own = routes.clone().flat_map(|routes| [&routes.length, &routes.dwell]);
        let lengths = edges.iter().map(|edge| &edge.length).chain(own);
        let unit = number::common_denominator(lengths, MAX_BITS).ok_or_else(too_fine)?;
        let (numbers, names, neighbours) = Default::default();
        let mut map = Self { numbers, names, neighbours, unit };
        if routes.clone().any(|routes| map.steps(&routes.length) >> MAX_BITS > 0) {
            return Err(too_fine());
        }
        targets.iter().for_each(|target| _ = map.add(&target.name));
        for edge in edges {
            let (from, to, steps) =
                (map.add(&edge.from), map.add(&edge.to), map.steps(&edge.length));
            map.neighbours[from].push((to, steps));
            map.neighbours[to].push((from, steps));
        }
        Ok(map)
    }

    fn add(&mut self, name: &str) -> usize {
        self.place(name).unwrap_or_else(|| {
            self.numbers.insert(name.to_owned(), self.names.len());
            self.names.push(name.to_owned());
            self.neighbours.push(Vec::new());
            self.names.len() - 1
        })
    }

    pub fn place(&self, name: &str) -> Option<usize> {
        self.numbers.get(name).copied()
    }

    pub fn steps(&self, length: &Rational) -> Steps {
        let steps = length.numerator() * (&self.unit / length.denominator());
        steps.try_into().unwrap_or(Steps::MAX)
    }

    pub fn length(&self, steps: Steps) -> Rational {
        Rational::from_parts(steps.into(), self.unit.clone())
    }

    /// Dijkstra's search. Shows `visit` each place, nearest first, with its distance and the place
    /// before it, for as long as `visit` returns true.
    pub fn spread(&self, start: usize, mut visit: impl FnMut(usize, Steps, usize) -> bool) {
        let mut known = vec![None::<Steps>; self.names.len()];
        let mut queue = BinaryHeap::from([Reverse((0, start, start))]);
        known[start] = Some(0);
        while let Some(Reverse((distance, place, before))) = queue.pop() {
            if known[place] != Some(distance) {
                continue;
            }
            if !visit(place, distance, before) {
                return;
            }
            for &(next, steps) in &self.neighbours[place] {
                let further = steps.saturating_add(distance);
                if known[next].is_none_or(|known| further < known) {
                    known[next] = Some(further);
                    queue.push(Reverse((further, next, place)));
                }
            }
        }
    }

    /// For each trip from a base, through some stops in order and back, the names of the places on its
    /// shortest way. None if they are too long.
    pub fn paths(
        &self,
        trips: &[(usize, &[usize])],
        halt: Halt,
    ) -> Result<Option<Vec<Vec<String>>>, Halted> {
        // One search serves all the legs at a place. A leg is traced to its base if it has one, and
        // otherwise to its lower end.
        let legs = |&(base, stops): &(usize, &[usize])| {
            let places = [&[base], stops, &[base]].concat();
            let leg = |ends: &[usize]| match ends[0] == base || ends[1] != base && ends[0] < ends[1]
            {
                true => (ends[0], ends[1], true),
                false => (ends[1], ends[0], false),
            };
            places.windows(2).map(leg).collect::<Vec<_>>()
        };
        let mut ways = BTreeMap::<usize, FxHashMap<usize, (usize, Vec<usize>)>>::new();
        for (root, end, _) in trips.iter().flat_map(legs) {
            ways.entry(root).or_default().entry(end).or_default().0 += 1;
        }
        let (mut next, mut bytes) = (vec![0; self.names.len()], 0);
        for (&root, ends) in &mut ways {
            halt()?;
            let mut left = ends.len();
            self.spread(root, |place, _, before| {
                (next[place], left) = (before, left - usize::from(ends.contains_key(&place)));
                left > 0
            });
            for (&end, (uses, way)) in ends {
                way.extend(std::iter::successors(Some(end), |&at| (at != root).then(|| next[at])));
                let size = |&at: &usize| size_of::<String>() + self.names[at].len();
                bytes += *uses * way.iter().map(size).sum::<usize>();
                if bytes > MAX_PATH_BYTES {
                    return Ok(None);
                }
            }
        }
        let path = |trip: &(usize, &[usize])| {
            let mut places = vec![trip.0];
            for (root, end, is_outward) in legs(trip) {
                let way = ways[&root][&end].1.iter();
                if is_outward {
                    places.extend(way.rev().skip(1))
                } else {
                    places.extend(way.skip(1))
                }
            }
            halt().map(|()| places.into_iter().map(|at| self.names[at].clone()).collect())
        };
        trips.iter().map(path).collect::<Result<_, _>>().map(Some)
    }
}
