//! A security game in floats, scaled so that each type's payoffs and the leader's span about 1.
//!
//! Every scale is a power of two, so scaling adds no error.

use std::sync::Arc;

use super::cut::Source;
use crate::halt::{Halt, Halted, poll};
use crate::lp::fit::Supply;
use crate::number;
use crate::solve::types::cast::Cast;
use crate::solve::types::node::Piece;
use crate::vector::{larger, smaller};
use crate::view::{Line, Side, Stakes, View};

/// A slope smaller than this is treated as flat.
pub(super) const FLAT: f64 = 1e-9;

/// Rounds down to a multiple of 2⁻²⁴, which keeps exact arithmetic on the result short.
#[inline]
pub(super) fn on_grid(value: f64) -> f64 {
    const STEPS: f64 = (1 << 24) as f64;
    (value * STEPS).floor() / STEPS
}

pub(super) struct Kind {
    pub own: Arc<[Line]>,
    /// The reach of each action, and the level that it gives as the anchor. Without doubt, both are
    /// `own`.
    pub reach: Arc<[Line]>,
    pub level: Arc<[Line]>,
    /// The leader's, with the weight.
    pub lead: Arc<[Line]>,
    /// For each target, the uncovered payoff, and the coverage that lowers the payoff by 1 (or 0,
    /// where coverage does not deter). Apart, so that loops over the targets are vectorised.
    pub prizes: Vec<f64>,
    pub rates: Vec<f64>,
    /// The actions that coverage does not deter.
    pub undeterred: Vec<usize>,
    pub scale: f64,
    pub spread: f64,
    pub size: f64,
    pub noise: f64,
    pub lead_size: f64,
    /// Below any level that floors and caps allow.
    pub lowest: f64,
}

/// The least and the largest of some payoffs on some pieces.
pub(super) fn extremes(lines: &[Line], pieces: &[Piece]) -> (f64, f64) {
    let ends = pieces
        .iter()
        .flat_map(|piece| [piece.low, piece.high].map(|end| lines[piece.action].at(end)));
    ends.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), end| {
        (smaller(low, end), larger(high, end))
    })
}

pub(in crate::solve::types) struct Model<'a> {
    pub(super) cast: &'a Cast<'a>,
    pub(super) stakes: &'a Stakes<'a>,
    pub(super) kinds: Vec<Kind>,
    /// For each target, every type's own payoff.
    by_target: Vec<Line>,
    pub(super) floors: &'a [f64],
    pub(super) caps: &'a [f64],
    /// The resources come first.
    pub(super) supplies: Vec<Supply>,
    /// For each supply, at least the sum of its coefficients' sizes. Scaling leaves the largest
    /// ones far above 1.
    pub(super) supply_sizes: Vec<f64>,
    /// For each supply, its scale, and the number of its constraint's end if it has one.
    pub(super) origins: Vec<(f64, Option<usize>)>,
    pub(super) leader_scale: f64,
    /// More than the relative error in a sum over all targets and types.
    pub(super) rounding: f64,
}

/// A power of two that brings a spread near 1, unless that would make `size` huge.
fn scale_for(spread: f64, size: f64) -> f64 {
    2f64.powi(-(spread.max(1e-9 * size).clamp(1e-200, 1e292).log2().round() as i32))
}

impl<'a> Model<'a> {
    pub fn new(cast: &'a Cast<'a>, stakes: &'a Stakes<'a>, halt: Halt) -> Result<Self, Halted> {
        let (view, budget) =
            (cast.view, cast.view.polytope.budget().expect("a security game has a budget"));
        let (floors, caps) = (&budget.float_floors[..], &budget.float_caps[..]);
        let leader_scale = scale_for(
            view.leader_spread(),
            cast.members.iter().map(|member| member.lead_size).sum(),
        );
        let mut kinds = Vec::new();
        for member in &cast.members {
            halt()?;
            let scale = scale_for(member.own.spread(), member.own.size);
            let scaled = |side, factor: f64, lift: f64| -> Arc<[Line]> {
                let scale = |line: &Line| Line {
                    base: line.base * factor + lift,
                    slope: line.slope * factor,
                };
                stakes.lines(member.kind, side).iter().map(scale).collect()
            };
            let (own, noise) = (scaled(Side::Own, scale, 0.0), member.own.noise * scale);
            let reach = if view.has_doubt {
                scaled(Side::High, scale, view.float_tolerance * scale)
            } else {
                own.clone()
            };
            let deters = |line: &Line| line.slope < -FLAT;
            let least = |(action, line): (usize, &Line)| {
                floors
                    .get(action)
                    .map_or(line.base, |&floor| line.at(floor).min(line.at(caps[action])))
            };
            kinds.push(Kind {
                lead: scaled(Side::Leader, member.float_weight * leader_scale, 0.0),
                prizes: own[..floors.len()].iter().map(|line| line.base).collect(),
                rates: own[..floors.len()]
                    .iter()
                    .map(|line| if deters(line) { -line.slope.recip() } else { 0.0 })
                    .collect(),
                undeterred: (0..own.len()).filter(|&action| !deters(&own[action])).collect(),
                lowest: own.iter().enumerate().map(least).fold(f64::MIN, f64::max) - noise,
                spread: member.own.spread() * scale,
                size: member.own.size * scale,
                level: if cast.is_pessimistic { own.clone() } else { reach.clone() },
                reach,
                lead_size: member.lead_size * leader_scale,
                own,
                scale,
                noise,
            });
        }
        let mut by_target = Vec::with_capacity(floors.len() * kinds.len());
        for target in 0..floors.len() {
            by_target.extend(kinds.iter().map(|kind| kind.own[target]));
            poll(target, 64, halt)?;
        }
        let (mut supplies, mut supply_sizes, mut origins) = (Vec::new(), Vec::new(), Vec::new());
        for (Supply { coefficients, most }, end) in Supply::all(&view.polytope) {
            let (coefficients, most): (Vec<f64>, _) =
                (coefficients.iter().map(number::nearest).collect(), number::nearest(&most));
            let scale = scale_for(
                coefficients.iter().fold(0.0, |size, entry| entry.abs().max(size)),
                most.abs(),
            );
            let coefficients: Vec<_> =
                coefficients.into_iter().map(|entry| entry * scale).collect();
            supply_sizes.push(coefficients.iter().map(|entry| entry.abs().max(2.0)).sum());
            supplies.push(Supply { coefficients, most: most * scale });
            origins.push((scale, end));
        }
        let rounding =
            4.0 * (floors.len() + 4 * kinds.len() + supplies.len() + 32) as f64 * f64::EPSILON;
        Ok(Self {
            cast,
            stakes,
            kinds,
            by_target,
            floors,
            caps,
            supplies,
            supply_sizes,
            origins,
            leader_scale,
            rounding,
        })
    }

    pub(super) fn leader_noise(&self) -> f64 {
        self.cast.view.leader_noise() * self.leader_scale
    }

    pub(super) fn targets(&self) -> usize {
        self.floors.len()
    }

    /// Every type's own payoff at a target. Abstaining has none.
    #[inline]
    pub(super) fn at_target(&self, action: usize) -> &[Line] {
        self.by_target
            .get(action * self.kinds.len()..(action + 1) * self.kinds.len())
            .unwrap_or(&[])
    }

    /// Whether a piece demands of another type's level that type's payoff at the piece's target.
    /// Otherwise `least`, below which that level never is, says more.
    #[inline]
    pub(super) fn demands_payoff(&self, piece: &Piece, other: usize, least: f64) -> bool {
        let line = self.at_target(piece.action).get(other);
        line.is_some_and(|line| larger(line.at(piece.low), line.at(piece.high)) > least)
    }

    /// The line above which a piece keeps the level of another type.
    #[inline]
    pub(super) fn demand(&self, piece: &Piece, other: usize, least: f64) -> Line {
        if self.demands_payoff(piece, other, least) {
            return self.at_target(piece.action)[other];
        }
        // A strict row, whose `least` is −∞, meets abstaining only in a column that is gone.
        Line { base: if least.is_finite() { least } else { 0.0 }, slope: 0.0 }
    }
}

impl Source<f64> for Model<'_> {
    fn cast(&self) -> &Cast<'_> {
        self.cast
    }

    #[inline]
    fn line(&self, kind: usize, side: Side, action: usize) -> Line {
        let Kind { own, lead, reach, .. } = &self.kinds[kind];
        [own, lead, reach][side as usize][action]
    }

    fn range(&self, target: usize) -> Option<[f64; 2]> {
        Some([*self.floors.get(target)?, self.caps[target]])
    }

    fn supplies(&self) -> &[Supply] {
        &self.supplies
    }
}
