//! The sets of targets that one round trip can cover.
//!
//! Leaving out a target never lengthens a trip. So the sets are grown a target at a time, as in
//! Held and Karp's method, and only from sets that fit. The work follows the number of sets found.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::Routes;
use super::map::{Map, Steps};
use crate::error::InputError;

/// Asked between steps whether to go on.
pub(crate) type Proceed<'a> = &'a dyn Fn() -> Result<(), InputError>;

/// The bases of one kind may find the same sets, up to so many times the limit on schedules.
const REPEATS: usize = 10;

/// The shortest round trip through a set of targets.
pub(super) struct Trip {
    pub base: usize,
    /// The targets, in the order of the visits.
    pub stops: Vec<usize>,
    pub travel: Steps,
}

/// The trips of a kind, smaller sets first, and otherwise in the order of their targets. None if
/// there are more than `most`. An error's place starts below the kind's `routes`.
pub(super) fn trips(
    map: &Map,
    targets: usize,
    routes: &Routes,
    most: usize,
    proceed: Proceed,
) -> Result<Option<Vec<Trip>>, InputError> {
    let (mut shortest, mut left) = (BTreeMap::<_, Trip>::new(), most.saturating_mul(REPEATS));
    for (index, name) in routes.bases.iter().enumerate() {
        proceed()?;
        let place = if routes.bases.len() > 1 { format!("/base/{index}") } else { "/base".into() };
        let base =
            locate(map, targets, name).map_err(|message| InputError::game(place, message))?;
        let mut survey = Survey::new(map, targets, base, routes, proceed)?;
        if !survey.grow(most.min(left), proceed)? {
            return Ok(None);
        }
        left -= survey.ends.len();
        for set in survey.ends.keys() {
            proceed()?;
            let (trip, targets) = (survey.trip(set), set.iter().map(|&at| survey.near[at].0));
            let key = (set.len(), targets.collect::<Vec<_>>());
            if shortest.get(&key).is_none_or(|known| trip.travel < known.travel) {
                shortest.insert(key, trip);
            }
        }
        if shortest.len() > most {
            return Ok(None);
        }
    }
    Ok(Some(shortest.into_values().collect()))
}

/// The place of a base, if the edges lead from it to some target.
fn locate(map: &Map, targets: usize, name: &str) -> Result<usize, String> {
    let unknown = || format!("the base {name:?} is not a target, and no edge ends there");
    let (base, mut is_joined) = (map.place(name).ok_or_else(unknown)?, false);
    map.spread(base, |place, _, _| {
        is_joined = place < targets;
        !is_joined
    });
    is_joined
        .then_some(base)
        .ok_or_else(|| format!("no edges lead from the base {name:?} to a target"))
}

/// The trips from one base. A set lists places in `near`, in rising order.
struct Survey {
    base: usize,
    length: Steps,
    dwell: Steps,
    /// The targets that a trip can cover, in order, each with its distance from the base.
    near: Vec<(usize, Steps)>,
    /// The distances between those. One that no trip can afford is the largest number.
    between: Vec<Vec<Steps>>,
    /// For each set that fits and each member, the shortest way through the set that ends there.
    ends: FxHashMap<Vec<usize>, Vec<Steps>>,
}

impl Survey {
    fn new(
        map: &Map,
        targets: usize,
        base: usize,
        routes: &Routes,
        proceed: Proceed,
    ) -> Result<Self, InputError> {
        let (length, dwell) = (map.steps(&routes.length), map.steps(&routes.dwell));
        // No two places of a round trip are further apart than half of it.
        let around = |start| {
            let mut found = vec![Steps::MAX; targets];
            map.spread(start, |place, distance, _| {
                let fits = distance.saturating_mul(2).saturating_add(dwell) <= length;
                found.get_mut(place).filter(|_| fits).into_iter().for_each(|own| *own = distance);
                fits
            });
            found
        };
        let near: Vec<_> =
            around(base).into_iter().enumerate().filter(|at| at.1 <= length).collect();
        let row = |&(start, _): &(usize, Steps)| {
            let found = proceed().map(|()| around(start))?;
            Ok(near.iter().map(|&(target, _)| found[target]).collect())
        };
        let between = near.iter().map(row).collect::<Result<_, InputError>>()?;
        Ok(Self { base, length, dwell, near, between, ends: FxHashMap::default() })
    }

    /// Finds every set that fits, unless there are more than `most`.
    fn grow(&mut self, most: usize, proceed: Proceed) -> Result<bool, InputError> {
        let mut level: Vec<_> = (0..self.near.len()).map(|at| vec![at]).collect();
        self.ends.extend(level.iter().map(|set| (set.clone(), vec![self.near[set[0]].1])));
        while !level.is_empty() && self.ends.len() <= most {
            let mut larger = Vec::new();
            // A set is the union of two smaller ones that differ only in their last members.
            for siblings in level.chunk_by(|a, b| a[..a.len() - 1] == b[..b.len() - 1]) {
                for (index, set) in siblings.iter().enumerate() {
                    proceed()?;
                    for sibling in &siblings[index + 1..] {
                        larger.extend(self.extend(set, sibling[set.len() - 1]));
                    }
                    if self.ends.len() > most {
                        return Ok(false);
                    }
                }
            }
            level = larger;
        }
        Ok(self.ends.len() <= most)
    }

    /// Adds the set with one more member, if it fits.
    fn extend(&mut self, set: &[usize], next: usize) -> Option<Vec<usize>> {
        let room = self.length.checked_sub(self.dwell.saturating_mul(set.len() as Steps + 1))?;
        let last = set[set.len() - 1];
        if self.between[last][next].saturating_add(self.near[last].1 + self.near[next].1) > room {
            return None;
        }
        let set = [set, &[next]].concat();
        let ends = (0..set.len()).map(|at| Some(self.way(&without(&set, at), set[at])?.0));
        let ends: Vec<Steps> = ends.collect::<Option<_>>()?;
        (self.closed(&set, &ends).0 <= room).then(|| {
            self.ends.insert(set.clone(), ends);
            set
        })
    }

    /// The shortest way through a set and on to `goal`, and where in the set its last stop is.
    fn way(&self, set: &[usize], goal: usize) -> Option<(Steps, usize)> {
        let ends = self.ends.get(set)?;
        (0..set.len()).map(|at| (ends[at].saturating_add(self.between[set[at]][goal]), at)).min()
    }

    /// The same for a way back to the base.
    fn closed(&self, set: &[usize], ends: &[Steps]) -> (Steps, usize) {
        let ways = (0..set.len()).map(|at| (ends[at].saturating_add(self.near[set[at]].1), at));
        ways.min().expect("a set has a member")
    }

    /// Traces the trip from its end. Edges run both ways, so that order serves as well.
    fn trip(&self, set: &[usize]) -> Trip {
        let (travel, mut last) = self.closed(set, &self.ends[set]);
        let (mut rest, mut stops) = (set.to_vec(), Vec::new());
        loop {
            let stop = rest.remove(last);
            stops.push(self.near[stop].0);
            match self.way(&rest, stop) {
                Some((_, before)) => last = before,
                None => return Trip { base: self.base, stops, travel },
            }
        }
    }
}

fn without(set: &[usize], at: usize) -> Vec<usize> {
    [&set[..at], &set[at + 1..]].concat()
}
