//! A region's optimum in exact arithmetic.

use std::rc::Rc;

use dashu_int::IBig;

use super::{Condition, Region};
use crate::halt::{Halt, Halted};
use crate::lp::exact::{self, Program, Sense, Vertex, WholeRow};
use crate::lp::{Status, Tableau};
use crate::number;
use crate::solve::run::Worth;
use crate::view::{Approach, Germ, Judge};

/// The cache of exact rows is emptied when it holds this many entries of rows.
const CACHED_ENTRIES: usize = 500_000;

/// The supremum of the level over a region that is not empty.
pub(crate) struct Optimum {
    /// Lies in the region for small steps.
    pub approach: Approach,
    /// The level along the approach. Its slope is 0 exactly if the region attains its supremum.
    pub level: Germ,
}

pub(crate) struct Settled {
    /// None if the region is empty or its supremum is not wanted.
    pub optimum: Option<Optimum>,
    /// Weights on rows that prove the emptiness or bound the level.
    pub multipliers: Vec<(usize, IBig)>,
}

impl Region<'_> {
    /// Solves exactly, from where floats ended with `status`. Under a margin, every comparison is
    /// made strict instead.
    pub fn settle(
        &mut self,
        tableau: &Tableau,
        status: Status,
        wanted: impl Fn(&Worth) -> bool,
        halt: Halt,
    ) -> Result<Settled, Halted> {
        let is_wanted = |level: &Germ| wanted(&Worth::of(level));
        let verdict = exact::solve(self, tableau.basis(), status.suspect(), is_wanted, halt)?;
        let optimum = (verdict.vertex).map(|vertex| Optimum {
            approach: self.view.polytope.approach(&vertex.limit, &vertex.direction),
            level: vertex.level,
        });
        Ok(Settled { optimum, multipliers: verdict.multipliers })
    }

    fn sense(&self, condition: Condition) -> Sense {
        match condition {
            Condition::Pays(_) => Sense::Roof,
            Condition::Gains(..) => Sense::Strict,
            Condition::Stays(profile, deviation)
                if self.margin > 0.0 && !self.view.is_idle(profile, deviation) =>
            {
                Sense::Strict
            }
            Condition::Stays(..) | Condition::Tops(..) | Condition::Side(_) => Sense::Weak,
        }
    }

    /// Whether a condition on payoffs fails along an approach. Floats answer only a clear no.
    fn fails(&self, condition: Condition, judge: &Judge, level: &Germ) -> bool {
        let view = self.view;
        if let Condition::Pays(profile) = condition {
            let above =
                view.value(view.leader(), profile, &judge.point) - number::nearest(&level.value);
            return above <= view.noise(view.leader())
                && judge.payoff(view.leader(), profile) < *level;
        }
        let Some(step) = condition.comparison(view) else { return false };
        let float = |(player, profile)| view.value(player, profile, &judge.point);
        let shift = f64::from(step.tolerances) * view.float_tolerance;
        if float(step.higher) - float(step.lower) + shift > view.noise(step.follower) {
            return false;
        }
        let strict = self.sense(condition) == Sense::Strict;
        !judge.prefers([step.higher, step.lower], step.tolerances, strict)
    }

    fn index_of(&mut self, condition: Condition, depth: usize) -> usize {
        self.conditions.iter().position(|(other, _)| *other == condition).unwrap_or_else(|| {
            self.push(condition, depth);
            self.conditions.len() - 1
        })
    }
}

impl Program for Region<'_> {
    fn row(&mut self, index: usize) -> Rc<WholeRow> {
        if self.exact_rows.len() * self.view.polytope.corners() > CACHED_ENTRIES {
            self.exact_rows.clear();
        }
        let condition = self.conditions[index].0;
        let sense = self.sense(condition);
        let entry = self.exact_rows.entry((condition, sense == Sense::Strict));
        entry.or_insert_with(|| Rc::new(condition.exact(self.view, sense))).clone()
    }

    /// Side rows come first, since the error bounds on payoffs hold only inside the polytope.
    fn rank(&self, index: usize) -> (bool, usize) {
        if let Condition::Side(side) = self.conditions[index].0 {
            (false, side)
        } else {
            (true, index)
        }
    }

    fn violated(
        &mut self,
        vertex: &Vertex,
        tight: &[usize],
        halt: Halt,
    ) -> Result<Option<usize>, Halted> {
        let view = self.view;
        for side in 0..view.polytope.sides() {
            halt()?;
            if view.polytope.breaks(side, [&vertex.limit, &vertex.direction]) {
                return Ok(Some(self.index_of(Condition::Side(side), 0)));
            }
        }
        let approach = view.polytope.approach(&vertex.limit, &vertex.direction);
        let judge = Judge::new(view, &approach);
        for (index, &(condition, _)) in self.conditions.iter().enumerate() {
            halt()?;
            if !tight.contains(&index) && self.fails(condition, &judge, &vertex.level) {
                return Ok(Some(index));
            }
        }
        let stays = self.kept.iter().flat_map(|&kept| {
            let bound =
                view.profiles.deviations(kept.profile).filter(move |d| kept.binds(d.follower));
            bound.map(move |deviation| (Condition::Stays(kept.profile, deviation), kept.depth))
        });
        let rivals = |&anchor| {
            (0..view.profiles.count()).map(move |rival| (Condition::Tops(anchor, rival), 0))
        };
        let mut found = None;
        for (condition, depth) in self.summit.iter().flat_map(rivals).chain(stays) {
            halt()?;
            if self.fails(condition, &judge, &vertex.level) {
                found = Some((condition, depth));
                break;
            }
        }
        Ok(found.map(|(condition, depth)| self.index_of(condition, depth)))
    }
}
