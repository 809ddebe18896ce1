//! The strategies that the leader may play, as a simplex cut by side rows.
//!
//! The corners of the simplex are the leader's actions in a normal-form game. In a security game
//! they start from the coverage floors and put all that is spare on one target, or leave it idle;
//! the caps are then side rows like the constraints.

use super::Approach;
use crate::game::{Constraint, Game};
use crate::number::{self, Rational, sum};

/// The leader's strategy in floats.
#[derive(Clone, Debug, Default)]
pub(crate) struct Point {
    /// The entries that are not zero; in a security game, every entry.
    pub entries: Vec<(usize, f64)>,
}

/// One end of a constraint, as a row over the corners that must not be negative.
struct Side {
    /// Twice the constraint's index, plus one for its `max`.
    number: usize,
    exact: Vec<Rational>,
    floats: Vec<f64>,
    /// The largest of the floats in size, or infinity if they cannot be trusted.
    size: f64,
}

impl Side {
    fn new(number: usize, exact: Vec<Rational>) -> Self {
        // Clamping keeps sums finite. The size then rules out any conclusion from floats.
        let floats: Vec<f64> =
            exact.iter().map(|entry| number::nearest(entry).clamp(-1e301, 1e301)).collect();
        let size = floats.iter().fold(0.0, |size: f64, entry| size.max(entry.abs()));
        Self { number, exact, floats, size: if size < 1e301 { size } else { f64::INFINITY } }
    }
}

/// The part of a security game's polytope that is not side constraints.
pub(crate) struct Budget {
    pub floors: Vec<Rational>,
    pub caps: Vec<Rational>,
    pub resources: Rational,
    /// The most coverage that can be added to the floors.
    pub spare: Rational,
    pub float_floors: Vec<f64>,
    pub float_caps: Vec<f64>,
    pub float_spare: f64,
}

/// The leader's strategies.
pub(crate) struct Polytope<'a> {
    corners: usize,
    budget: Option<Budget>,
    constraints: &'a [Constraint],
    sides: Vec<Side>,
    /// With kinds of resource, a coverage in here may still be out of reach.
    needs_lottery: bool,
}

/// The constrained quantity at each corner.
fn at_corners(constraint: &Constraint, budget: Option<&Budget>) -> Vec<Rational> {
    let Some(budget) = budget else { return constraint.coefficients.clone() };
    let idle = constraint.total(&budget.floors);
    let spent =
        constraint.coefficients.iter().map(|coefficient| &idle + coefficient * &budget.spare);
    spent.chain([idle.clone()]).collect()
}

impl<'a> Polytope<'a> {
    pub fn new(game: &'a Game) -> Self {
        let (corners, budget) = match game {
            Game::NormalForm(game) => (game.players()[game.leader()].actions.len(), None),
            Game::Bayesian(game) => (game.actions().len(), None),
            Game::Security(game) => {
                let floors: Vec<_> =
                    game.targets().iter().map(|t| t.min_coverage.clone()).collect();
                let caps: Vec<_> = game.targets().iter().map(|t| t.max_coverage.clone()).collect();
                let resources = Rational::from(game.resources());
                let spare = sum(&caps).min(resources.clone()) - sum(&floors);
                let budget = Budget {
                    float_floors: floors.iter().map(number::nearest).collect(),
                    float_caps: caps.iter().map(number::nearest).collect(),
                    float_spare: number::nearest(&spare),
                    floors,
                    caps,
                    resources,
                    spare,
                };
                (game.targets().len() + 1, Some(budget))
            }
        };
        let constraints = game.constraints();
        let mut sides = Vec::new();
        for (index, constraint) in constraints.iter().enumerate() {
            let totals = at_corners(constraint, budget.as_ref());
            if let Some(min) = &constraint.min {
                sides.push(Side::new(2 * index, totals.iter().map(|total| total - min).collect()));
            }
            if let Some(max) = &constraint.max {
                sides.push(Side::new(
                    2 * index + 1,
                    totals.iter().map(|total| max - total).collect(),
                ));
            }
        }
        Self { corners, budget, constraints, sides, needs_lottery: game.fleet().is_some() }
    }

    pub fn corners(&self) -> usize {
        self.corners
    }

    /// The length of a strategy.
    pub fn entries(&self) -> usize {
        self.corners - usize::from(self.budget.is_some())
    }

    /// The floors, caps and resources, in a security game.
    pub fn budget(&self) -> Option<&Budget> {
        self.budget.as_ref()
    }

    pub fn constraints(&self) -> &[Constraint] {
        self.constraints
    }

    /// How many side rows there are: the ends of the constraints, then any caps.
    pub fn sides(&self) -> usize {
        self.sides.len() + self.budget.as_ref().map_or(0, |budget| budget.caps.len())
    }

    /// Twice the index of the constraint behind a side row, plus one for a `max`. None for a cap.
    pub fn constraint_end(&self, side: usize) -> Option<usize> {
        self.sides.get(side).map(|side| side.number)
    }

    fn cap(&self, side: usize) -> Option<(&Budget, usize)> {
        self.budget.as_ref().zip(side.checked_sub(self.sides.len()))
    }

    /// Writes a side row, which must not be negative, at each corner. Returns its size.
    pub fn side_row(&self, side: usize, row: &mut [f64]) -> f64 {
        if let Some((budget, target)) = self.cap(side) {
            row.fill(budget.float_caps[target] - budget.float_floors[target]);
            row[target] -= budget.float_spare;
            return 2.0 + budget.float_spare;
        }
        let Side { floats, size, .. } = &self.sides[side];
        row.copy_from_slice(floats);
        *size
    }

    pub fn exact_side_row(&self, side: usize) -> Vec<Rational> {
        let Some((budget, target)) = self.cap(side) else {
            return self.sides[side].exact.clone();
        };
        let mut row = vec![&budget.caps[target] - &budget.floors[target]; self.corners];
        row[target] -= &budget.spare;
        row
    }

    /// A side row times shares of corners that sum to `total`: 1 for a mixture, 0 for a change.
    fn exact_side_value(&self, side: usize, shares: &[(usize, Rational)], total: u8) -> Rational {
        let Some((budget, target)) = self.cap(side) else {
            let row = &self.sides[side].exact;
            return shares.iter().fold(Rational::ZERO, |sum, (at, share)| sum + &row[*at] * share);
        };
        let room = (&budget.caps[target] - &budget.floors[target]) * Rational::from(total);
        let own = shares.iter().find(|(corner, _)| *corner == target);
        own.map_or(room.clone(), |(_, share)| room - share * &budget.spare)
    }

    /// Whether a side row is negative at a mixture of corners, or just off it along a direction.
    pub fn breaks(&self, side: usize, [limit, direction]: [&[(usize, Rational)]; 2]) -> bool {
        let value = self.exact_side_value(side, limit, 1);
        value < Rational::ZERO
            || value.is_zero() && self.exact_side_value(side, direction, 0) < Rational::ZERO
    }

    /// A side row's value at a mixture of corners and at the point that it gives, over its size.
    pub fn side_slack(&self, side: usize, mixture: &[(usize, f64)], point: &Point) -> f64 {
        if let Some((budget, target)) = self.cap(side) {
            return budget.float_caps[target] - point.entries[target].1;
        }
        let Side { floats: row, size, .. } = &self.sides[side];
        let slack: f64 = mixture.iter().map(|&(corner, share)| row[corner] * share).sum();
        slack / size.max(1e-290)
    }

    /// Sets `point` to the strategy that a mixture of corners gives.
    pub fn locate(&self, mixture: &[(usize, f64)], point: &mut Point) {
        point.entries.clear();
        let Some(budget) = &self.budget else {
            return point.entries.extend(mixture.iter().filter(|(_, share)| *share > 0.0));
        };
        point.entries.extend(budget.float_floors.iter().copied().enumerate());
        for &(corner, share) in mixture {
            if let Some((_, coverage)) = point.entries.get_mut(corner) {
                *coverage += share * budget.float_spare;
            }
        }
    }

    /// How a strategy moves when the shares of the corners move by `change`.
    pub fn displacement(&self, change: &[(usize, Rational)]) -> Vec<Rational> {
        let mut moved = vec![Rational::ZERO; self.corners];
        for (corner, share) in change {
            moved[*corner] =
                self.budget.as_ref().map_or_else(|| share.clone(), |b| share * &b.spare);
        }
        moved.truncate(self.entries());
        moved
    }

    /// The approach to a mixture of corners from a direction in their shares, which may be 0.
    pub fn approach(
        &self,
        limit: &[(usize, Rational)],
        direction: &[(usize, Rational)],
    ) -> Approach {
        let moves = direction.iter().any(|(_, change)| !change.is_zero());
        Approach::new(self.strategy(limit), moves.then(|| self.displacement(direction)))
    }

    /// The strategy that an exact mixture of corners gives.
    pub fn strategy(&self, mixture: &[(usize, Rational)]) -> Vec<Rational> {
        let mut strategy = self.displacement(mixture);
        if let Some(budget) = &self.budget {
            strategy.iter_mut().zip(&budget.floors).for_each(|(share, floor)| *share += floor);
        }
        strategy
    }

    /// The strategy whose entries are as equal as the floors and caps allow. It may break side
    /// constraints.
    pub fn even(&self) -> Vec<Rational> {
        let Some(budget) = &self.budget else {
            return vec![Rational::from_parts(1.into(), self.corners.into()); self.corners];
        };
        // Raise every target from its floor together, and leave each behind at its cap.
        let ends = budget
            .floors
            .iter()
            .map(|floor| (floor, 1))
            .chain(budget.caps.iter().map(|cap| (cap, -1)));
        let mut ends: Vec<(&Rational, isize)> = ends.collect();
        ends.sort();
        let (mut height, mut rising, mut left) = (Rational::ZERO, 0, budget.spare.clone());
        for same in ends.chunk_by(|a, b| a.0 == b.0) {
            let cost = (same[0].0 - &height) * Rational::from(rising);
            if cost > left {
                height += left / Rational::from(rising);
                break;
            }
            (height, left) = (same[0].0.clone(), left - cost);
            rising += same.iter().map(|end| end.1).sum::<isize>();
        }
        budget
            .floors
            .iter()
            .zip(&budget.caps)
            .map(|(floor, cap)| (&height).clamp(floor, cap).clone())
            .collect()
    }

    /// The most that can move from one entry of a point to another. The point must list every
    /// entry. In a security game, the entry after the last is what is idle.
    pub fn movable(&self, point: &Point, from: usize, to: usize) -> f64 {
        let Some(budget) = &self.budget else { return point.entries[from].1 };
        let added = |&(target, share): &(usize, f64)| share - budget.float_floors[target];
        let idle = || budget.float_spare - point.entries.iter().map(added).sum::<f64>();
        let room =
            point.entries.get(to).map_or(1.0, |&(target, share)| budget.float_caps[target] - share);
        point.entries.get(from).map_or_else(idle, added).min(room)
    }

    /// Whether floats find that a point keeps the side constraints.
    pub fn seems_to_keep_constraints(&self, point: &Point) -> bool {
        self.sides.iter().all(|Side { floats, .. }| {
            let Some(budget) = &self.budget else {
                return point.entries.iter().map(|&(at, share)| floats[at] * share).sum::<f64>()
                    >= 0.0;
            };
            let idle = floats[self.corners - 1];
            let change = |&(at, share): &(usize, f64)| {
                (floats[at] - idle) * (share - budget.float_floors[at])
            };
            idle * budget.float_spare + point.entries.iter().map(change).sum::<f64>() >= 0.0
        })
    }

    /// The nearest floats of a strategy.
    pub fn point(&self, strategy: &[Rational]) -> Point {
        let listed = |(_, share): &(usize, &Rational)| self.budget.is_some() || !share.is_zero();
        let entries = strategy.iter().enumerate().filter(listed);
        Point { entries: entries.map(|(index, share)| (index, number::nearest(share))).collect() }
    }

    /// Whether the leader may play the limit of an approach.
    pub fn allows(&self, approach: &Approach) -> bool {
        approach.lottery.as_ref().map_or(!self.needs_lottery, |lottery| lottery.is_playable())
            && self.contains(&approach.limit)
    }

    /// Whether a strategy keeps the floors, the caps, its total and the constraints.
    pub fn contains(&self, strategy: &[Rational]) -> bool {
        let within = || match &self.budget {
            None => strategy.iter().all(|s| *s >= Rational::ZERO) && sum(strategy).is_one(),
            Some(Budget { floors, caps, resources, .. }) => {
                (0..floors.len()).all(|t| floors[t] <= strategy[t] && strategy[t] <= caps[t])
                    && sum(strategy) <= *resources
            }
        };
        strategy.len() == self.entries()
            && within()
            && self.constraints.iter().all(|constraint| constraint.holds(strategy))
    }

    /// The entries of a point in whole parts of `unit`. It keeps the total, by rounding up the
    /// entries that lose most.
    fn in_units(&self, point: &Point, unit: u64) -> Vec<(usize, u64)> {
        let scale = |&(index, share): &(usize, f64)| (index, share.clamp(0.0, 1.0) * unit as f64);
        let scaled: Vec<_> = point.entries.iter().map(scale).collect();
        let mut parts: Vec<_> =
            scaled.iter().map(|&(index, share)| (index, share as u64)).collect();
        let loss = |at: usize| scaled[at].1 - parts[at].1 as f64;
        let missing = match &self.budget {
            None => unit.saturating_sub(parts.iter().map(|part| part.1).sum()),
            Some(_) => (0..parts.len()).map(loss).sum::<f64>().round() as u64,
        };
        let mut order: Vec<(f64, usize)> = (0..parts.len()).map(|at| (-loss(at), at)).collect();
        if (missing as usize) < order.len() {
            order.select_nth_unstable_by(missing as usize, |a, b| {
                a.0.total_cmp(&b.0).then(a.1.cmp(&b.1))
            });
        }
        order.iter().take(missing as usize).for_each(|&(_, at)| parts[at].1 += 1);
        parts
    }

    /// A nearby strategy with at most 15 `decimals`, or at its floors and caps. It keeps the
    /// total, but may break side constraints.
    pub fn rounded(&self, point: &Point, decimals: u32) -> Vec<Rational> {
        let unit = 10u64.pow(decimals);
        let mut strategy = vec![Rational::ZERO; self.entries()];
        for (index, units) in self.in_units(point, unit) {
            strategy[index] = Rational::from_parts(units.into(), unit.into());
        }
        if let Some(Budget { floors, caps, .. }) = &self.budget {
            for (target, share) in strategy.iter_mut().enumerate() {
                *share = (&*share).clamp(&floors[target], &caps[target]).clone();
            }
        }
        strategy
    }

    /// The floats of [`Self::rounded`], at far less cost.
    pub fn rounded_point(&self, point: &Point, decimals: u32) -> Point {
        let unit = 10u64.pow(decimals);
        let entry = |(index, units): (usize, u64)| {
            let share = units as f64 / unit as f64;
            match &self.budget {
                None => (units > 0).then_some((index, share)),
                Some(b) => Some((index, share.clamp(b.float_floors[index], b.float_caps[index]))),
            }
        };
        Point { entries: self.in_units(point, unit).into_iter().filter_map(entry).collect() }
    }
}
