//! A security game in fractions, and the least coverage that exact levels and yields ask for.

use super::Node;
use super::coverage::special_rows;
use super::cut::{Bounds, Form, Recipe, Source};
use super::model::Model;
use super::program::Column;
use crate::halt::{Halt, Halted};
use crate::lp::fit::{Amount, Fit, Supply, fit_exactly, is_below};
use crate::number::{self, Rational, Tied};
use crate::solve::Termination;
use crate::solve::types::cast::Cast;
use crate::solve::types::rows::{Row, Rule};
use crate::view::{Approach, Germ, Line, Side};

/// About how many numbers for each covered target are held at once, each as long as the optimum.
const COPIES: usize = 24;

/// A sum that no coverage need be as long as is allowed this many bits, however little memory there is.
/// Reducing it takes time that grows with their square, and cannot be interrupted.
const LONE_BITS: usize = 1 << 18;

pub(super) struct Fractions<'a> {
    model: &'a Model<'a>,
    supplies: Vec<Supply<Rational>>,
}

/// The coverage that each target may have, and the rows that say so.
struct Ranges {
    ends: Vec<[Amount<Rational>; 2]>,
    bounds: Vec<Bounds>,
}

impl<'a> Fractions<'a> {
    pub fn new(model: &'a Model<'a>) -> Self {
        let supplies = Supply::all(&model.cast.view.polytope).map(|(supply, _)| supply).collect();
        Self { model, supplies }
    }

    /// The coverage at a column. The float of a floor or a cap stands for that number itself.
    pub fn end(&self, column: &Column) -> Rational {
        let target = column.piece.map_or(usize::MAX, |piece| piece.action);
        let Some([floor, cap]) = self.range(target) else { return Rational::ZERO };
        match (column.is_high, column.coverage) {
            (false, low) if low == self.model.floors[target] => floor,
            (true, high) if high == self.model.caps[target] => cap,
            (_, coverage) => number::binary(coverage).clamp(floor, cap),
        }
    }

    pub fn recipe(&self, floats: &Recipe<f64>) -> Recipe<Rational> {
        let weight = |&(index, weight): &(usize, f64)| {
            (index, number::binary(weight) * number::binary(self.model.origins[index].0))
        };
        match floats {
            Recipe::Most(kind, most) => {
                Recipe::Most(*kind, number::binary(*most) / number::binary(self.model.leader_scale))
            }
            Recipe::Alone(row) => Recipe::Alone(*row),
            Recipe::Room(target, bounds) => Recipe::Room(*target, *bounds),
            Recipe::Supplied(weights, bounds) => {
                Recipe::Supplied(weights.iter().map(weight).collect(), bounds.clone())
            }
        }
    }

    /// A coverage that keeps every row in force, or the recipe of a cut that is broken. The
    /// lower bounds in `afforded` are known to be within the resources.
    pub fn cover(
        &self,
        node: &Node,
        totals: [&[Germ]; 2],
        afforded: Option<&[Bounds]>,
        halt: Halt,
    ) -> Result<Result<Approach, Recipe<Rational>>, Halted> {
        let Ranges { ends, bounds } = match self.ranges(node, totals, afforded, halt)? {
            Ok(ranges) => ranges,
            Err(row) => return Ok(Err(Recipe::Alone(row))),
        };
        if let Some(target) = ends.iter().position(|[least, most]| is_below(most, least)) {
            return Ok(Err(Recipe::Room(target, bounds[target])));
        }
        let is_afforded =
            afforded.is_some_and(|known| known.iter().zip(&bounds).all(|(a, b)| a[0] == b[0]));
        let coverage = match self.fit(ends, is_afforded, halt)? {
            Ok(coverage) => coverage,
            Err(weights) => return Ok(Err(Recipe::Supplied(weights, bounds))),
        };
        let (limit, direction): (Vec<_>, Vec<_>) =
            coverage.into_iter().map(|[value, slope]| (value, slope)).unzip();
        Ok(Ok(Approach {
            lottery: None,
            limit,
            direction: direction.iter().any(|change| !change.is_zero()).then_some(direction),
        }))
    }

    /// A coverage within ranges that keeps the supplies.
    pub fn fit(
        &self,
        ends: Vec<[Amount<Rational>; 2]>,
        is_afforded: bool,
        halt: Halt,
    ) -> Result<Fit<Rational>, Halted> {
        let covered = ends.iter().filter(|[least, _]| !least[0].is_zero()).count();
        let most = self.total_bits(covered);
        let total =
            |part: usize| self.sum_within(ends.iter().map(|[least, _]| &least[part]), most, halt);
        if !is_afforded
            && let (least, resources) = (total(0)?, self.resources())
            && (least > *resources || least == *resources && total(1)? > Rational::ZERO)
        {
            return Ok(Err(vec![(0, Rational::ONE)]));
        }
        if self.supplies.len() == 1 {
            return Ok(Ok(ends.into_iter().map(|[least, _]| least).collect()));
        }
        fit_exactly(&self.supplies, &ends, halt)
    }

    pub fn resources(&self) -> &Rational {
        &self.supplies[0].most
    }

    /// The most bits that the coverage of so many targets may each have, for it to fit in the run's
    /// memory. Fitting it to constraints can lengthen that of any target.
    fn coverage_bits(&self, covered: usize) -> usize {
        let long = if self.supplies.len() == 1 { covered.max(1) } else { self.model.targets() };
        8 * (self.model.cast.run.monitor.memory_limit / (COPIES * long))
    }

    /// The most bits that their total may have. Without constraints it is only compared with the resources.
    fn total_bits(&self, covered: usize) -> usize {
        self.coverage_bits(covered).max(if self.supplies.len() == 1 { LONE_BITS } else { 0 })
    }

    /// A sum that makes the coverage of so many targets as long as it is.
    pub fn sum<'b>(
        &self,
        terms: impl IntoIterator<Item = &'b Rational>,
        covered: usize,
        halt: Halt,
    ) -> Result<Rational, Halted> {
        self.sum_within(terms, self.coverage_bits(covered), halt)
    }

    /// The total of a coverage that is not multiplied out.
    pub fn total<'b>(&self, coverage: &[Tied<'b>], halt: Halt) -> Result<Tied<'b>, Halted> {
        let covered = coverage.iter().filter(|share| !share.multiple.is_zero()).count();
        let most = self.total_bits(covered);
        Tied::total(coverage, |parts| self.sum_within(parts, most, halt))
    }

    /// Stops the run if a denominator gets more than `most` bits.
    fn sum_within<'b>(
        &self,
        terms: impl IntoIterator<Item = &'b Rational>,
        most: usize,
        halt: Halt,
    ) -> Result<Rational, Halted> {
        number::sum_within(terms, |bits| match bits {
            ..=256 => Ok(()),
            _ if bits > most => Err(self.model.cast.run.stop(Termination::MemoryLimit)),
            _ => halt(),
        })
    }

    /// Fails with a row that no coverage can mend. Among equal bounds, those in `first` are kept.
    fn ranges(
        &self,
        node: &Node,
        totals: [&[Germ]; 2],
        first: Option<&[Bounds]>,
        halt: Halt,
    ) -> Result<Result<Ranges, Row>, Halted> {
        let model = self.model;
        let range =
            |target| self.range(target).expect("it is a target").map(|end| [end, Rational::ZERO]);
        let mut ranges = Ranges {
            ends: (0..model.targets()).map(range).collect(),
            bounds: vec![[None; 2]; model.targets()],
        };
        let levels: Vec<f64> = totals[0]
            .iter()
            .zip(&model.kinds)
            .map(|(level, kind)| number::nearest(&level.value) * kind.scale)
            .collect();
        for target in 0..model.targets() {
            halt()?;
            if let Some(row) = first.and_then(|bounds| bounds[target][0]) {
                self.apply(node, row, totals, &mut ranges);
            }
            // The floats of the type that needs most err by less than its noise, so no type that
            // is clearly content with a little less than that coverage needs a look.
            let kinds = || model.kinds.iter().zip(&levels).enumerate();
            let needs = kinds().map(|(_, (kind, level))| {
                (kind.prizes[target] - level - kind.noise) * kind.rates[target]
            });
            let sure = needs.fold(model.floors[target], f64::max).min(1.0);
            for (index, (kind, level)) in kinds() {
                if kind.rates[target] > 0.0 && kind.own[target].at(sure) > level - kind.noise {
                    self.apply(node, Row::new(Rule::Level, index, target), totals, &mut ranges);
                }
            }
        }
        for (row, _) in (0..model.kinds.len()).flat_map(|kind| special_rows(model, node, kind)) {
            halt()?;
            if !self.apply(node, row, totals, &mut ranges) {
                return Ok(Err(row));
            }
        }
        Ok(Ok(ranges))
    }

    /// Narrows a target's range by a row. Returns false if the row is flat, and broken.
    fn apply(
        &self,
        node: &Node,
        row: Row,
        [levels, yields]: [&[Germ]; 2],
        ranges: &mut Ranges,
    ) -> bool {
        if ranges.bounds.get(row.action()).is_some_and(|bounds| bounds[0] == Some(row)) {
            return true;
        }
        let Form { level, line: Line { base, slope } } = self.form(row);
        let total = if level == 0 { &yields[row.kind()] } else { &levels[row.kind()] };
        let step = Rational::from(u8::from(node.is_strict(row)));
        // What the coverage times the slope has to make up.
        let lack = match level {
            1 => [-base - &total.value, step - &total.slope],
            _ => [&total.value - base, step + &total.slope],
        };
        if slope.is_zero() {
            return lack <= [Rational::ZERO; 2];
        }
        let (target, is_upper, root) =
            (row.action(), slope < Rational::ZERO, lack.map(|part| part / &slope));
        let end = &mut ranges.ends[target][usize::from(is_upper)];
        if if is_upper { is_below(&root, end) } else { is_below(end, &root) } {
            (*end, ranges.bounds[target][usize::from(is_upper)]) = (root, Some(row));
        }
        true
    }
}

impl Source<Rational> for Fractions<'_> {
    fn cast(&self) -> &Cast<'_> {
        self.model.cast
    }

    fn line(&self, kind: usize, side: Side, action: usize) -> Line<Rational> {
        let (view, member) = (self.model.cast.view, &self.model.cast.members[kind]);
        let Line { base, slope } = self.model.stakes.exact_line(member.kind, side, action);
        match side {
            Side::High => Line { base: base + &view.tolerance, slope },
            Side::Leader if !member.weight.is_one() => {
                Line { base: base * &member.weight, slope: slope * &member.weight }
            }
            _ => Line { base, slope },
        }
    }

    fn range(&self, target: usize) -> Option<[Rational; 2]> {
        let budget = self.model.cast.view.polytope.budget()?;
        Some([budget.floors.get(target)?.clone(), budget.caps[target].clone()])
    }

    fn supplies(&self) -> &[Supply<Rational>] {
        &self.supplies
    }
}
