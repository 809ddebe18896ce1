//! A convex set of the leader's strategies, and the best that the leader can get in it.
//!
//! A region is a stack of conditions. Those that make a *kept* profile an equilibrium, and the
//! polytope's side rows, become rows of the LP only once they are violated.

mod condition;
mod cycle;
mod settle;
mod summit;

pub(crate) use condition::Condition;
pub(crate) use settle::Optimum;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::halt::{Halt, Halted};
use crate::lp::exact::WholeRow;
use crate::lp::{Multipliers, Rows, Status, Tableau, Workspace};
use crate::view::{Deviation, Listed, Point};

/// How far inside a strict row floats stay, as a share of its largest entry. A region that only
/// its boundary keeps from being empty then looks empty, and the optimum is a point of the region.
const INSIDE: f64 = 1e-10;

/// The state of a region, to come back to.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    rows: usize,
    kept: usize,
}

/// A profile at which some followers must have no deviation that gains.
#[derive(Clone, Copy)]
struct Kept {
    profile: usize,
    /// None for all of them.
    follower: Option<usize>,
    depth: usize,
}

impl Kept {
    fn binds(self, follower: usize) -> bool {
        self.follower.is_none_or(|only| only == follower)
    }
}

pub(crate) struct Region<'a> {
    pub view: &'a Listed<'a>,
    /// The optimum of the last solve that ended as optimal.
    pub point: Point,
    rows: Rows,
    /// The condition behind each row, with the depth of the search that it belongs to.
    conditions: Vec<(Condition, usize)>,
    kept: Vec<Kept>,
    /// The distance kept from the followers' ties, as a share of their spread.
    margin: f64,
    /// The anchor, if no profile may pay the first follower more.
    summit: Option<usize>,
    exact_rows: FxHashMap<(Condition, bool), Rc<WholeRow>>,
    work: Workspace,
    mixture: Vec<(usize, f64)>,
    buffers: [Vec<f64>; 3],
}

impl<'a> Region<'a> {
    pub fn new(view: &'a Listed<'a>) -> Self {
        let (corners, leader) = (view.polytope.corners(), view.leader());
        Self {
            view,
            point: Point::default(),
            rows: Rows::new(corners, view.range(leader).1, view.spread(leader)),
            conditions: Vec::new(),
            kept: Vec::new(),
            margin: 0.0,
            summit: None,
            exact_rows: FxHashMap::default(),
            work: Workspace::default(),
            mixture: Vec::new(),
            buffers: [vec![0.0; corners], vec![0.0; corners], Vec::new()],
        }
    }

    /// Becomes the region where `anchor` is an equilibrium, at depth 0, and resets `tableau` for it.
    pub fn start(&mut self, anchor: usize, margin: f64, tableau: &mut Tableau) {
        self.restore(Mark { rows: 0, kept: 0 });
        (self.margin, self.summit) = (margin, None);
        self.keep(anchor, 0);
        self.reset(tableau);
    }

    /// Starts a tableau from the first row, which must be a payoff.
    pub fn reset(&self, tableau: &mut Tableau) {
        tableau.reset(&self.rows);
    }

    /// Requires a profile to be an equilibrium that pays at least the level.
    pub fn keep(&mut self, profile: usize, depth: usize) {
        self.kept.push(Kept { profile, follower: None, depth });
        self.push(Condition::Pays(profile), depth);
    }

    /// Requires one follower's action in a profile to be a best response.
    pub fn keep_follower(&mut self, profile: usize, follower: usize, depth: usize) {
        self.kept.push(Kept { profile, follower: Some(follower), depth });
    }

    /// The profiles that must be equilibria.
    pub fn kept(&self) -> impl Iterator<Item = usize> {
        self.kept.iter().filter(|kept| kept.follower.is_none()).map(|kept| kept.profile)
    }

    pub fn push(&mut self, condition: Condition, depth: usize) {
        let [row, spare, _] = &mut self.buffers;
        let size = condition.floats(self.view, row, spare);
        let margin = |deviation: Deviation| self.margin * self.view.spread(deviation.follower);
        match condition {
            Condition::Pays(_) => self.rows.push_roof(row, size),
            Condition::Stays(_, deviation) => {
                self.rows.push_wall(row, size, margin(deviation), 0.0)
            }
            Condition::Gains(_, deviation) => {
                self.rows.push_wall(row, size, margin(deviation), INSIDE)
            }
            Condition::Tops(..) | Condition::Side(_) => self.rows.push_wall(row, size, 0.0, 0.0),
        }
        self.conditions.push((condition, depth));
    }

    /// The condition behind a row, and its depth.
    pub fn condition(&self, row: usize) -> (Condition, usize) {
        self.conditions[row]
    }

    fn has(&self, condition: Condition) -> bool {
        self.conditions.iter().any(|(other, _)| *other == condition)
    }

    pub fn mark(&self) -> Mark {
        Mark { rows: self.rows.len(), kept: self.kept.len() }
    }

    /// Drops what was added since `mark`. Tableaux solved since then are no longer valid.
    pub fn restore(&mut self, mark: Mark) {
        self.rows.truncate(mark.rows);
        self.conditions.truncate(mark.rows);
        self.kept.truncate(mark.kept);
    }

    /// Sets `point` to about the middle of the part above `floor`, after a solve of `tableau`.
    pub fn centre(&mut self, tableau: &Tableau, floor: f64, point: &mut Point) {
        tableau.centre(&self.rows, floor, &mut self.work, &mut self.mixture);
        self.view.polytope.locate(&self.mixture, point);
    }

    /// Whether the support is large enough for each step to take noticeable time.
    pub fn is_costly(&self, tableau: &Tableau) -> bool {
        tableau.mixture(&self.rows).count() > 16
    }

    pub fn level(&self, tableau: &Tableau) -> f64 {
        tableau.level(&self.rows)
    }

    /// Solves in floats, until the level is optimal or below `cutoff`.
    pub fn solve(
        &mut self,
        tableau: &mut Tableau,
        cutoff: f64,
        halt: Halt,
    ) -> Result<Status, Halted> {
        // A pivot costs up to the corners squared, so a large LP asks to halt after fewer.
        let corners = self.view.polytope.corners();
        let pivots = ((1 << 23) / corners.pow(2)).clamp(1, 32);
        let mut patience = (128 + 16 * corners) / pivots;
        loop {
            match tableau.solve(&self.rows, cutoff, pivots, &mut self.work) {
                Status::Optimal => {
                    self.mixture.clear();
                    self.mixture.extend(tableau.mixture(&self.rows));
                    self.view.polytope.locate(&self.mixture, &mut self.point);
                    if !self.add_violated() {
                        return Ok(Status::Optimal);
                    }
                    if self.is_costly(tableau) {
                        halt()?;
                    }
                }
                Status::Unfinished if patience > 0 => {
                    patience -= 1;
                    halt()?;
                }
                status => return Ok(status),
            }
        }
    }

    /// About the level that one more condition would leave, by the rows at hand and a few pivots from
    /// `tableau`. It is −∞ if that is below `cutoff`. The region stays as it was.
    pub fn probe(
        &mut self,
        condition: Condition,
        tableau: &mut Tableau,
        cutoff: f64,
        pivots: usize,
    ) -> f64 {
        let mark = self.mark();
        self.push(condition, 0);
        let status = tableau.solve(&self.rows, cutoff, pivots, &mut self.work);
        self.restore(mark);
        match status {
            Status::Optimal | Status::Unfinished => self.level(tableau),
            Status::Cutoff | Status::Empty(_) => f64::NEG_INFINITY,
        }
    }

    /// Adds the violated side rows, and each kept profile's most violated row for each follower.
    fn add_violated(&mut self) -> bool {
        let (view, before) = (self.view, self.rows.len());
        for side in 0..view.polytope.sides() {
            let slack = view.polytope.side_slack(side, &self.mixture, &self.point);
            if slack < -1e-12 && !self.has(Condition::Side(side)) {
                self.push(Condition::Side(side), 0);
            }
        }
        self.add_rivals();
        let mut line = std::mem::take(&mut self.buffers[2]);
        // The summit's rows imply those that make it an equilibrium.
        for index in usize::from(self.summit.is_some())..self.kept.len() {
            let kept @ Kept { profile, depth, .. } = self.kept[index];
            for follower in (0..view.leader()).filter(|&follower| kept.binds(follower)) {
                view.line(follower, profile, &self.point, &mut line);
                let own = view.profiles.action(profile, follower);
                let room = view.float_tolerance - self.margin * view.spread(follower);
                let allowed = line[own] + room + view.slop(follower, line[own]);
                line[own] = f64::NEG_INFINITY;
                let stays = |action| Condition::Stays(profile, Deviation { follower, action });
                let is_new = |action| {
                    !(self.margin > 0.0 && view.is_idle(profile, Deviation { follower, action })
                        || self.has(stays(action)))
                };
                if let Some(action) = highest_above(&line, allowed, is_new) {
                    self.push(stays(action), depth);
                }
            }
        }
        self.buffers[2] = line;
        self.rows.len() > before
    }

    /// A rigorous bound on the level from the solve that ended with `status`; −∞ if the region is
    /// empty. Sets `multipliers` to its proof.
    pub fn bound(
        &mut self,
        tableau: &Tableau,
        status: Status,
        multipliers: &mut Multipliers,
    ) -> f64 {
        tableau.multipliers(&self.rows, status, &self.work, multipliers);
        self.rows.bound(multipliers, &mut self.buffers[2])
    }

    /// A multiplier from [`Self::bound`] as a weight on the exact row.
    pub fn weight(&self, multiplier: (usize, f64)) -> f64 {
        self.rows.unscaled(multiplier)
    }
}

/// The place of the highest of the `wanted` entries that are above `least`.
#[inline]
fn highest_above(line: &[f64], least: f64, wanted: impl Fn(usize) -> bool) -> Option<usize> {
    let highest = crate::vector::extremes(line).1;
    let first = (highest > least).then(|| line.iter().position(|&entry| entry == highest))??;
    if wanted(first) {
        return Some(first);
    }
    let higher = |best: (f64, Option<usize>), (at, &entry): (usize, &f64)| {
        if entry > best.0 && wanted(at) { (entry, Some(at)) } else { best }
    };
    line.iter().enumerate().fold((least, None), higher).1
}
