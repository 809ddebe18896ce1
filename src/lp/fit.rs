//! Whether some coverage within bounds keeps all the supplies.
//!
//! It is a dual simplex with a row for each supply that gets in the way. One step may move many
//! targets from one bound to the other, so it takes few steps however many targets there are.

use crate::halt::{Halt, Halted};
use crate::number::{self, Field, Rational};
use crate::view::Polytope;

/// `coefficients · coverage ≤ most`: the resources, or one end of a constraint.
pub(crate) struct Supply<T = f64> {
    pub coefficients: Vec<T>,
    pub most: T,
}

impl Supply<Rational> {
    /// The resources of a security game, and then each end of a constraint with its number.
    pub fn all<'a>(polytope: &'a Polytope) -> impl Iterator<Item = (Self, Option<usize>)> + 'a {
        let (budget, targets) =
            (polytope.budget().expect("a security game has a budget"), polytope.entries());
        let most = budget.resources.clone().min(targets.into());
        let ends = polytope.constraints().iter().enumerate().flat_map(|(index, constraint)| {
            let end = move |(end, sign): (&Option<Rational>, i8)| {
                let most = end.as_ref()? * Rational::from(sign);
                let coefficients =
                    constraint.coefficients.iter().map(|entry| entry * Rational::from(sign));
                Some((
                    Self { coefficients: coefficients.collect(), most },
                    Some(2 * index + usize::from(sign > 0)),
                ))
            };
            [(&constraint.min, -1), (&constraint.max, 1)].into_iter().filter_map(end)
        });
        [(Self { coefficients: vec![Rational::ONE; targets], most }, None)].into_iter().chain(ends)
    }
}

/// A value, and its slope in a vanishing step. Pairs compare by value first.
pub(crate) type Amount<T> = [T; 2];

/// A coverage that fits, or weights on the supplies whose sum no coverage keeps.
pub(crate) type Fit<T> = Result<Vec<Amount<T>>, Vec<(usize, T)>>;

/// After this many steps for each row, a step moves one target only, which cannot cycle.
const LONG_STEPS: usize = 64;

/// Like `<`, but quick on long fractions.
#[inline]
pub(crate) fn is_below<T: Field>(amount: &Amount<T>, other: &Amount<T>) -> bool {
    amount[0].order(&other[0]).then_with(|| amount[1].order(&other[1])).is_lt()
}

/// `amount + factor × other`.
fn shifted<T: Field>(amount: Amount<T>, factor: &T, other: &Amount<T>) -> Amount<T> {
    let [value, slope] = amount;
    [value + &(factor.clone() * &other[0]), slope + &(factor.clone() * &other[1])]
}

fn less<T: Field>(amount: &Amount<T>, other: &Amount<T>) -> Amount<T> {
    [amount[0].clone() - &other[0], amount[1].clone() - &other[1]]
}

fn is_positive<T: Field>(amount: &Amount<T>) -> bool {
    *amount > [T::SLACK, T::ZERO]
}

/// `unit` is what the bounds have been multiplied by.
pub(crate) fn fit<T: Field>(
    supplies: &[Supply<T>],
    bounds: &[[Amount<T>; 2]],
    unit: &T,
    halt: Halt,
) -> Result<Fit<T>, Halted> {
    let lowest: Vec<Amount<T>> = bounds.iter().map(|[low, _]| low.clone()).collect();
    let slack = |supply: &Supply<T>, coverage: &[Amount<T>]| {
        let used = supply.coefficients.iter().zip(coverage).filter(|(entry, _)| **entry != T::ZERO);
        used.fold([supply.most.clone() * unit, T::ZERO], |left, (entry, share)| {
            shifted(left, &-entry.clone(), share)
        })
    };
    let (mut coverage, mut active) = (lowest.clone(), Vec::new());
    loop {
        let before = active.len();
        for (index, supply) in supplies.iter().enumerate() {
            halt()?;
            if !active[..before].contains(&index)
                && is_positive(&slack(supply, &coverage).map(|part| -part))
            {
                active.push(index);
            }
        }
        if active.len() == before {
            return Ok(Ok(coverage));
        }
        let slacks = active.iter().map(|&index| slack(&supplies[index], &lowest));
        let values = lowest.iter().cloned().chain(slacks).collect();
        let mut tableau =
            Tableau::new(active.iter().map(|&index| &supplies[index]), bounds, values);
        if let Some(weights) = tableau.solve(halt)? {
            let weights = active.into_iter().zip(weights).filter(|(_, weight)| *weight > T::ZERO);
            return Ok(Err(weights.collect()));
        }
        coverage = tableau.values;
        coverage.truncate(bounds.len());
    }
}

/// Fits exactly, in whole multiples of one unit, which spares the reduction of long sums.
pub(crate) fn fit_exactly(
    supplies: &[Supply<Rational>],
    bounds: &[[Amount<Rational>; 2]],
    halt: Halt,
) -> Result<Fit<Rational>, Halted> {
    let (whole, unit) = number::over_one_denominator(bounds.as_flattened().as_flattened());
    let (whole, unit): (Vec<Rational>, _) =
        (whole.into_iter().map(Rational::from).collect(), Rational::from(unit));
    let scaled: &[[Amount<Rational>; 2]] = whole.as_chunks().0.as_chunks().0;
    let unscaled = |(target, share): (usize, Amount<Rational>)| match scaled[target]
        .iter()
        .position(|end| *end == share)
    {
        Some(end) => bounds[target][end].clone(),
        None => share.map(|part| part / &unit),
    };
    Ok(fit(supplies, scaled, &unit, halt)?
        .map(|coverage| coverage.into_iter().enumerate().map(unscaled).collect()))
}

/// The variables are the targets' coverage, then a slack for each row.
struct Tableau<'a, T> {
    bounds: &'a [[Amount<T>; 2]],
    values: Vec<Amount<T>>,
    is_high: Vec<bool>,
    /// Each basic variable, with a sum of the variables that stays constant. Its own factor is 1.
    rows: Vec<(usize, Vec<T>)>,
    /// The reduced costs. Any costs would do, and those that differ spare it ties.
    costs: Vec<T>,
}

impl<'a, T: Field> Tableau<'a, T> {
    fn new<'b>(
        supplies: impl Iterator<Item = &'b Supply<T>>,
        bounds: &'a [[Amount<T>; 2]],
        values: Vec<Amount<T>>,
    ) -> Self
    where
        T: 'b,
    {
        let (targets, variables) = (bounds.len(), values.len());
        let row = |(index, supply): (usize, &Supply<T>)| {
            let slacks =
                (targets..variables).map(|slack| T::from(i8::from(slack == targets + index)));
            (targets + index, supply.coefficients.iter().cloned().chain(slacks).collect())
        };
        let cost = |variable: usize| {
            T::from(if variable < targets { 64 + (variable * 37 % 61) as i8 } else { 0 })
        };
        let (rows, costs) =
            (supplies.enumerate().map(row).collect(), (0..variables).map(cost).collect());
        Self { bounds, values, is_high: vec![false; variables], rows, costs }
    }

    /// Whether a variable must fall, and how far it is from its bounds, if it is outside them.
    fn stray(&self, variable: usize) -> Option<(bool, Amount<T>)> {
        let (value, bounds) = (&self.values[variable], self.bounds.get(variable));
        let below = less(bounds.map_or(&[T::ZERO, T::ZERO], |[low, _]| low), value);
        let above = bounds.map(|[_, high]| (true, less(value, high)));
        [(false, below)].into_iter().chain(above).find(|(_, gap)| is_positive(gap))
    }

    /// None if the rows can be kept, and otherwise the weights that refute them.
    fn solve(&mut self, halt: Halt) -> Result<Option<Vec<T>>, Halted> {
        let long_steps = LONG_STEPS * self.rows.len();
        // Rounding could keep floats going for ever. Their answer only steers.
        let steps = if T::SLACK > T::ZERO { 4 * long_steps } else { usize::MAX };
        for step in 0..steps {
            halt()?;
            let strays = self
                .rows
                .iter()
                .enumerate()
                .filter_map(|(at, row)| Some((row.0, at, self.stray(row.0)?)));
            let Some((leaving, at, (falls, mut gap))) = strays.min_by_key(|stray| stray.0) else {
                break;
            };
            let row: Vec<T> = self.rows[at]
                .1
                .iter()
                .map(|entry| if falls { -entry.clone() } else { entry.clone() })
                .collect();
            // How fast a variable closes the gap as it leaves its bound.
            let rate = |variable: usize, is_high: bool| {
                if is_high { row[variable].clone() } else { -row[variable].clone() }
            };
            let helping = (0..row.len()).filter(|&variable| {
                variable != leaving && rate(variable, self.is_high[variable]) > T::SLACK
            });
            let mut helping: Vec<_> = helping
                .map(|variable| (-(self.costs[variable].clone() / &row[variable]), variable))
                .collect();
            helping.retain(|(ratio, _)| ratio.partial_cmp(ratio).is_some());
            helping.sort_by(|a, b| a.0.partial_cmp(&b.0).expect("NaN is left out"));
            let mut entering = None;
            for (_, variable) in helping {
                halt()?;
                let rate = rate(variable, self.is_high[variable]);
                let width = self
                    .bounds
                    .get(variable)
                    .filter(|_| step < long_steps)
                    .map(|[low, high]| less(high, low));
                let flipped =
                    width.map(|width| (shifted(gap.clone(), &-rate.clone(), &width), width));
                let Some((left, width)) = flipped.filter(|(left, _)| is_positive(left)) else {
                    self.advance(variable, &gap.map(|part| part / &rate));
                    entering = Some(variable);
                    break;
                };
                self.advance(variable, &width);
                (self.is_high[variable], gap) = (!self.is_high[variable], left);
            }
            let Some(entering) = entering else {
                return Ok(Some(row[self.bounds.len()..].to_vec()));
            };
            self.is_high[leaving] = falls;
            self.pivot(at, entering);
        }
        Ok(None)
    }

    /// Moves a variable away from its bound, and the basic ones with it.
    fn advance(&mut self, variable: usize, distance: &Amount<T>) {
        let sign = T::from(if self.is_high[variable] { -1 } else { 1 });
        let basics = self.rows.iter().map(|(basic, row)| (*basic, -sign.clone() * &row[variable]));
        for (moved, factor) in
            basics.chain([(variable, sign.clone())]).filter(|(_, factor)| *factor != T::ZERO)
        {
            self.values[moved] = shifted(self.values[moved].clone(), &factor, distance);
        }
    }

    fn pivot(&mut self, at: usize, entering: usize) {
        let pivot = self.rows[at].1[entering].clone();
        let row: Vec<T> = self.rows[at].1.iter().map(|entry| entry.clone() / &pivot).collect();
        for other in self.rows.iter_mut().map(|(_, other)| other).chain([&mut self.costs]) {
            let factor = other[entering].clone();
            if factor != T::ZERO {
                other
                    .iter_mut()
                    .zip(&row)
                    .for_each(|(entry, by)| *entry = entry.clone() - &(factor.clone() * by));
            }
        }
        self.rows[at] = (entering, row);
    }
}
