//! The least coverage that some levels and yields ask for, in floats, or a cut that they break.

use super::Node;
use super::cut::{Bounds, Form, Recipe, Source};
use super::model::{FLAT, Kind, Model};
use crate::halt::{Halt, Halted};
use crate::lp::fit::fit;
use crate::solve::types::rows::{Row, Rule};
use crate::vector::{self, vectorised};

/// A bound on the coverage that is passed by less than this counts as kept.
const FEASIBLE: f64 = 1e-11;

/// The rows on the actions of a type, beside the `Level` rows of the targets that coverage deters.
/// Each comes with whether floats keep it by a margin.
pub(super) fn special_rows<'a>(
    model: &'a Model,
    node: &'a Node,
    kind: usize,
) -> impl Iterator<Item = (Row, bool)> + 'a {
    let domain = &node.domains[kind];
    let undeterred =
        model.kinds[kind].undeterred.iter().map(move |&action| Row::new(Rule::Level, kind, action));
    let anchored = domain.anchor().into_iter().flat_map(move |anchor| {
        [Rule::Anchor, Rule::Safe].map(|rule| Row::new(rule, kind, anchor))
    });
    undeterred
        .chain(anchored)
        .chain(domain.ruled_rows(kind))
        .map(|row| (row, has_margin(node, row)))
}

/// A dead action that has no ruling is left without a margin, which keeps the main loop simple.
#[inline]
pub(super) fn has_margin(node: &Node, row: Row) -> bool {
    node.domains[row.kind()].is_ruled(row.action()) && node.is_strict(row)
}

/// Raises each target's coverage to what holds a type to `level` there.
#[inline]
pub(super) fn deter(kind: &Kind, level: f64, coverage: &mut [f64]) {
    let needs = kind.prizes.iter().zip(&kind.rates).map(|(prize, rate)| (prize - level) * rate);
    vectorised!(|_simd| coverage
        .iter_mut()
        .zip(needs)
        .for_each(|(least, need)| *least = vector::larger(*least, need)));
}

#[derive(Default)]
pub(super) struct Coverage {
    /// The least for each target. Once no cut is broken, it is a coverage that keeps the supplies.
    pub least: Vec<f64>,
    most: Vec<f64>,
    /// The special rows behind those.
    bounds: Vec<Bounds>,
}

impl Coverage {
    /// The recipe of a cut that the levels and yields break, if there is one.
    pub fn separate(
        &mut self,
        model: &Model,
        node: &Node,
        [levels, yields]: [&[f64]; 2],
        margin: f64,
        halt: Halt,
    ) -> Result<Option<Recipe<f64>>, Halted> {
        model.floors.clone_into(&mut self.least);
        let is_above = |&kind: &usize| {
            yields[kind] > node.shape[kind][1] + FEASIBLE * model.kinds[kind].lead_size
        };
        if let Some(kind) = (0..node.shape.len()).find(is_above) {
            return Ok(Some(Recipe::Most(kind, node.shape[kind][1])));
        }
        model.caps.clone_into(&mut self.most);
        self.bounds.clear();
        self.bounds.resize(model.targets(), [None; 2]);
        model
            .kinds
            .iter()
            .zip(levels)
            .for_each(|(kind, &level)| deter(kind, level, &mut self.least));
        let mut broken = None;
        for (index, kind) in model.kinds.iter().enumerate() {
            for (row, has_margin) in special_rows(model, node, index) {
                let Form { level, mut line } = model.form(row);
                line.base +=
                    if level == 0 { -yields[index] } else { f64::from(level) * levels[index] };
                line.base -= if has_margin { margin * kind.spread } else { 0.0 };
                let (target, root) = (row.action(), -line.base / line.slope);
                // Rounding must not let a row take over from an equal one, or break it.
                let slack = FEASIBLE * if level == 0 { kind.lead_size } else { kind.size };
                if line.slope.abs() <= FLAT {
                    let [floor, cap] = model.range(target).unwrap_or_default();
                    broken = broken.or((line.at(floor).max(line.at(cap)) < -slack).then_some(row));
                } else if line.slope > 0.0 && line.at(self.least[target]) < -slack {
                    (self.least[target], self.bounds[target][0]) = (root, Some(row));
                } else if line.slope < 0.0 && line.at(self.most[target]) < -slack {
                    (self.most[target], self.bounds[target][1]) =
                        (root - slack / line.slope, Some(row));
                }
            }
        }
        if let Some(row) = broken {
            return Ok(Some(Recipe::Alone(row)));
        }
        let resources = model.supplies[0].most;
        if vector::sum(&self.least) > resources + FEASIBLE * (1.0 + resources) {
            return Ok(Some(Recipe::Supplied(vec![(0, 1.0)], self.all_bounds(model, levels))));
        }
        let overlaps =
            self.least.iter().zip(&self.most).map(|(least, most)| least - most).enumerate();
        if let Some((target, _)) =
            overlaps.filter(|(_, overlap)| *overlap > FEASIBLE).max_by(|a, b| a.1.total_cmp(&b.1))
        {
            return Ok(Some(Recipe::Room(target, self.bounds_of(model, levels, target))));
        }
        if model.supplies.len() > 1 {
            let ranges = self
                .least
                .iter()
                .zip(&self.most)
                .map(|(&least, &most)| [[least, 0.0], [most.max(least), 0.0]]);
            match fit(&model.supplies, &ranges.collect::<Vec<_>>(), &1.0, halt)? {
                Ok(coverage) => self.least = coverage.into_iter().map(|[share, _]| share).collect(),
                Err(weights) => {
                    return Ok(Some(Recipe::Supplied(weights, self.all_bounds(model, levels))));
                }
            }
        }
        Ok(None)
    }

    fn all_bounds(&self, model: &Model, levels: &[f64]) -> Vec<Bounds> {
        (0..model.targets()).map(|target| self.bounds_of(model, levels, target)).collect()
    }

    /// A target's rows, with that of the type that needs most if no special row asks for more.
    #[inline(always)]
    fn bounds_of(&self, model: &Model, levels: &[f64], target: usize) -> Bounds {
        let ([lower, upper], least) = (self.bounds[target], self.least[target]);
        let neediest = || {
            let sets = |(kind, level): (&Kind, &f64)| {
                (kind.prizes[target] - level) * kind.rates[target] >= least
            };
            model
                .kinds
                .iter()
                .zip(levels)
                .position(sets)
                .map(|kind| Row::new(Rule::Level, kind, target))
        };
        [lower.or_else(|| (least > model.floors[target]).then(neediest).flatten()), upper]
    }
}
