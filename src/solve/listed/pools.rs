//! Bounds on the anchors of attackers who share, from the LPs of other anchors.
//!
//! An LP's weights on the deviations say that the resources cannot bring all the attackers' payoffs
//! low at once. That holds at any anchor, since a deviation pays the same at all of them unless another
//! attacker is on its target. So those weights, a *pool*, bound an anchor in a few steps.

use std::sync::Mutex;

use super::proof;
use super::region::{Condition, Region};
use crate::certificate::format::{self, tag};
use crate::game::{Attacker, Game, Security};
use crate::lp::Multipliers;
use crate::number;
use crate::solve::run::{Run, lock};
use crate::solve::search::{Archive, Pen};
use crate::view::{Budget, Line, Listed, Side, Stakes, View};

/// A search that ends within so many anchors' LPs needs no pools.
const FIRST_ANCHORS: usize = 16;

/// A thread keeps so many pools, the most lately useful first.
const KEPT: usize = 64;

/// Added to a size, this covers the error in numbers that are too small for a normal double.
const TINY: f64 = 1e-290;

/// What the threads share.
pub(super) struct Pooling<'a> {
    game: &'a Security,
    view: &'a Listed<'a>,
    budget: &'a Budget,
    stakes: Stakes<'a>,
    /// By attacker and action, what the defender gets with the weight.
    harms: Vec<Vec<Line>>,
    archive: &'a Archive,
    /// How many pools the proof has.
    count: Mutex<usize>,
}

/// A sum of rows without the payoffs of staying, for attackers who are alone, and with a price on
/// the resources.
struct Pool {
    number: usize,
    /// The weight on each attacker's deviations, and their total.
    weights: Vec<Vec<f64>>,
    totals: Vec<f64>,
    /// Its slope in each coverage, and its largest value from the floors to the caps.
    slopes: Vec<f64>,
    most: f64,
    /// More than the rounding error in the sum at any anchor.
    noise: f64,
}

/// A rigorous bound on an anchor, by a pool's rows times a factor.
#[derive(Clone, Copy)]
pub(super) struct Pooled {
    pub bound: f64,
    number: usize,
    factor: f64,
}

impl Pooled {
    pub fn write(self, pen: &mut Pen) {
        pen.tag(tag::POOLED);
        pen.number(self.number);
        pen.double(self.factor);
    }
}

/// An action that some attackers take at an anchor.
struct Site {
    action: usize,
    crowd: usize,
    /// The slopes in its coverage of the defender's payoff, and of the pool's rows.
    pays: f64,
    pooled: f64,
}

/// A payoff when so many split the uncovered part.
fn crowded(line: Line, crowd: usize) -> Line {
    let base = line.base / crowd as f64;
    Line { base, slope: line.slope + (line.base - base) }
}

impl<'a> Pooling<'a> {
    /// None unless the game has attackers who share.
    pub fn new(run: &'a Run<'a>, archive: &'a Archive) -> Option<Self> {
        let (Game::Security(game), view) = (run.game, run.view) else { return None };
        let (budget, stakes, count) = (view.polytope.budget()?, Stakes::new(game), Mutex::new(0));
        // Each product is rounded once, since either factor alone may be too small for a double.
        let harms = |(index, attacker): (usize, &Attacker)| {
            let harm = |action| {
                let ends = stakes.ends(index, Side::Leader, action);
                let [covered, base] = ends.map(|own| number::nearest(&(own * &attacker.weight)));
                Line { base, slope: covered - base }
            };
            (0..view.profiles.actions(index)).map(harm).collect()
        };
        let harms = game.attackers().iter().enumerate().map(harms).collect();
        Some(Self { game, view, budget, stakes, harms, archive, count })
    }

    /// The largest value of a multiple of an action's coverage. Abstaining has none.
    fn most(&self, action: usize, slope: f64) -> f64 {
        let ends = if slope > 0.0 { &self.budget.float_caps } else { &self.budget.float_floors };
        ends.get(action).map_or(0.0, |end| slope * end)
    }

    /// The price at which the last of the spare coverage is worth spending.
    fn price(&self, slopes: &[f64]) -> f64 {
        let Budget { float_floors: floors, float_caps: caps, float_spare, .. } = self.budget;
        let (mut order, mut left) = (Vec::from_iter(0..slopes.len()), *float_spare);
        order.sort_unstable_by(|&a, &b| slopes[b].total_cmp(&slopes[a]));
        let last = order.into_iter().find(|&target| {
            left -= caps[target] - floors[target];
            left < 0.0
        });
        last.map_or(0.0, |target| slopes[target].max(0.0))
    }

    /// The pool of an anchor's own LP. None once the proof has all that it may.
    fn pool(&self, region: &Region, multipliers: &Multipliers) -> Option<Pool> {
        let (view, targets) = (self.view, self.game.targets().len());
        let actions = (0..view.leader()).map(|attacker| view.profiles.actions(attacker));
        let mut weights: Vec<_> = actions.map(|count| vec![0.0; count]).collect();
        let (mut slopes, mut constant, mut size) = (vec![0.0; targets], 0.0, 0.0);
        let rows = multipliers.iter().map(|&own| (region.condition(own.0).0, region.weight(own)));
        let rows: Vec<_> = rows.filter(|row| !matches!(row.0, Condition::Pays(_))).collect();
        for &(condition, weight) in &rows {
            if let Condition::Stays(_, deviation) = condition {
                let (attacker, action) = (deviation.follower, deviation.action);
                let (line, (low, high)) =
                    (self.stakes.lines(attacker, Side::Own)[action], view.range(attacker));
                weights[attacker][action] += weight;
                slopes.get_mut(action).into_iter().for_each(|slope| *slope -= weight * line.slope);
                constant += weight * (view.float_tolerance - line.base);
                size += 16.0 * weight * (high - low + view.float_tolerance + TINY);
            } else if let Condition::Side(side) = condition
                && let Some(end) = view.polytope.constraint_end(side)
            {
                let own = &self.game.constraints()[end / 2];
                let (limit, signed) = [(&own.min, weight), (&own.max, -weight)][end % 2];
                let part = |number| signed * number::nearest(number);
                for (slope, part) in slopes.iter_mut().zip(own.coefficients.iter().map(part)) {
                    (*slope, size) = (*slope + part, size + 4.0 * part.abs());
                }
                let limit = part(limit.as_ref()?);
                (constant, size) = (constant - limit, size + limit.abs() + weight * TINY);
            }
        }
        let (price, resources) = (self.price(&slopes), self.game.resources() as f64);
        slopes.iter_mut().for_each(|slope| *slope -= price);
        let parts = slopes.iter().enumerate().map(|(target, &slope)| self.most(target, slope));
        let most = constant + price * resources + parts.sum::<f64>();
        let roundings = (rows.len() + targets + view.leader().pow(2) + 32) as f64;
        size += price * (resources + 4.0 * targets as f64) + TINY;
        let noise = roundings * f64::EPSILON * size + 1e-280;
        let number = noise.is_finite().then(|| self.record(price, &rows))??;
        let totals = weights.iter().map(|own| own.iter().sum()).collect();
        Some(Pool { number, weights, totals, slopes, most, noise })
    }

    /// Adds a pool to the proof, and returns its number there.
    fn record(&self, price: f64, rows: &[(Condition, f64)]) -> Option<usize> {
        let actions: usize = self.game.attackers().len() * (self.game.targets().len() + 1);
        let mut count = lock(&self.count);
        if *count * actions > format::MAX_POOLED {
            return None;
        }
        self.archive.add_shortcut(tag::POOL, |pen| proof::pool(pen, self.view, price, rows));
        *count += 1;
        Some(*count - 1)
    }
}

/// One thread's pools.
pub(super) struct Pools<'a> {
    pooling: &'a Pooling<'a>,
    pools: Vec<Pool>,
    /// How many anchors' LPs it has seen.
    solved: usize,
    /// The current anchor: its sites, the site of each attacker, and what it pays with no coverage.
    sites: Vec<Site>,
    places: Vec<usize>,
    uncovered: f64,
}

impl<'a> Pools<'a> {
    pub fn new(pooling: &'a Pooling<'a>) -> Self {
        let (pools, solved, sites, places, uncovered) = Default::default();
        Self { pooling, pools, solved, sites, places, uncovered }
    }

    /// Takes in the multipliers of an anchor's own LP, and returns how many it has seen.
    pub fn learn(&mut self, region: &Region, multipliers: &Multipliers) -> usize {
        self.solved += 1;
        if self.solved > FIRST_ANCHORS {
            self.pools.splice(0..0, self.pooling.pool(region, multipliers));
            self.pools.truncate(KEPT);
        }
        self.solved
    }

    /// The first bound on an anchor that is below `goal`, or else the lowest.
    pub fn bound(&mut self, anchor: usize, goal: f64) -> Option<Pooled> {
        self.visit(anchor);
        let mut best = None::<Pooled>;
        for at in 0..self.pools.len() {
            let found = self.by_pool(at);
            best = best.into_iter().chain(found).min_by(|a, b| a.bound.total_cmp(&b.bound));
            if best.is_some_and(|best| best.bound < goal) {
                self.pools[..=at].rotate_right(1);
                break;
            }
        }
        best
    }

    fn visit(&mut self, anchor: usize) {
        let Pooling { view, harms, .. } = self.pooling;
        self.sites.clear();
        self.places.clear();
        for action in (0..view.leader()).map(|attacker| view.profiles.action(anchor, attacker)) {
            let known = self.sites.iter().position(|site| site.action == action);
            let place = known.unwrap_or(self.sites.len());
            self.sites.extend(known.is_none().then_some(Site {
                action,
                crowd: 0,
                pays: 0.0,
                pooled: 0.0,
            }));
            // Those who abstain share nothing.
            let most = if action < view.polytope.entries() { usize::MAX } else { 1 };
            self.sites[place].crowd = most.min(self.sites[place].crowd + 1);
            self.places.push(place);
        }
        self.uncovered = 0.0;
        for (attacker, &place) in self.places.iter().enumerate() {
            let site = &mut self.sites[place];
            let harm = crowded(harms[attacker][site.action], site.crowd);
            self.uncovered += harm.base;
            site.pays += harm.slope;
        }
    }

    /// The bound is convex in the factor, and bends where a site's coverage changes ends.
    fn by_pool(&mut self, at: usize) -> Option<Pooled> {
        let (pooling, pool, mut constant) = (self.pooling, &self.pools[at], self.pools[at].most);
        for site in &mut self.sites {
            site.pooled = pool.slopes.get(site.action).copied().unwrap_or(0.0);
            constant -= pooling.most(site.action, site.pooled);
        }
        for (attacker, &own) in self.places.iter().enumerate() {
            let [low, high] =
                [Side::Own, Side::High].map(|side| pooling.stakes.lines(attacker, side));
            for (place, site) in self.sites.iter_mut().enumerate() {
                if place == own {
                    let staying = crowded(high[site.action], site.crowd);
                    constant += pool.totals[attacker] * staying.base;
                    site.pooled += pool.totals[attacker] * staying.slope;
                }
                if site.action < pool.slopes.len() {
                    let (alone, crowd) = (low[site.action], site.crowd + usize::from(place != own));
                    let lost = alone.base - crowded(alone, crowd).base;
                    constant += pool.weights[attacker][site.action] * lost;
                    site.pooled -= pool.weights[attacker][site.action] * lost;
                }
            }
        }
        let sum = |own: f64, factor: f64| {
            let part =
                |site: &Site| pooling.most(site.action, own * site.pays + factor * site.pooled);
            own * (self.uncovered + pooling.view.leader_noise())
                + factor * (constant + pool.noise)
                + self.sites.iter().map(part).sum::<f64>()
        };
        // If the pool's rows fail by themselves, this factor takes the bound below every payoff.
        let far = -2.0 * pooling.view.leader_spread() / sum(0.0, 1.0);
        let factors = self.sites.iter().map(|site| -site.pays / site.pooled).chain([far]);
        let bounded = |factor| Pooled { bound: sum(1.0, factor), number: pool.number, factor };
        let found = factors.filter(|&factor| factor > 0.0).map(bounded);
        found.filter(|own| own.bound.is_finite()).min_by(|a, b| a.bound.total_cmp(&b.bound))
    }
}
