//! The primal simplex in fractions, with margins that are multiples of a vanishing `t`.
//!
//! It keeps no inverse, and solves the kernel afresh for each pivot. From the basis that floats find
//! there is seldom any.

use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};

use super::{Column, Form, Program};
use crate::halt::{Halt, Halted};
use crate::lp::{Basis, Solved, Variable, system};
use crate::number::{self, Rational};
use crate::view::Germ;

/// After so many pivots the least variable enters and leaves. That is slow, but cannot cycle.
const FREE_PIVOTS: usize = 50;

/// The numerators of a value and of its slope in `t`. Their order is that for every small `t`.
type Pair = [IBig; 2];

/// Shares of some columns that keep the rows, and what they gain.
pub(crate) struct Solution {
    pub shares: Vec<(usize, Germ)>,
    pub gain: Germ,
}

pub(crate) struct Settled {
    /// None if there is none.
    pub solution: Option<Solution>,
    /// Positive weights on the rows that prove the solution best, or that there is none. Empty if the
    /// solution was enough.
    pub weights: Vec<(usize, Rational)>,
}

/// Pivots from a basis until its solution is the best, or is `enough`.
pub(crate) fn solve(
    program: &Program,
    basis: &Basis,
    enough: &dyn Fn(&Germ) -> bool,
    halt: Halt,
) -> Result<Settled, Halted> {
    let (rows, factors) = program.rows.iter().map(|row| row.form.whole()).unzip();
    let mut solver =
        Solver { program, rows, factors, basis: basis.clone(), kernel: Vec::new(), halt };
    for pivots in 0.. {
        let (values, denominator) = solver.values()?;
        let negative: Vec<Variable> =
            values.iter().filter(|(_, value)| *value < Pair::default()).map(|own| own.0).collect();
        let solution = negative.is_empty().then(|| solver.solution(&values, &denominator));
        if solution.as_ref().is_some_and(|solution| enough(&solution.gain)) {
            return Ok(Settled { solution, weights: Vec::new() });
        }
        let (weights, denominator) = solver.weights(&negative)?;
        let gaining = solver.gaining(&weights, negative.is_empty().then_some(&denominator));
        let entering = match pivots {
            ..FREE_PIVOTS => gaining.into_iter().max_by(|a, b| a.1.cmp(&b.1)),
            _ => gaining.into_iter().min_by_key(|own| own.0),
        };
        let Some((entering, _)) = entering else {
            let weights = weights.into_iter().filter(|(_, weight)| !weight.is_zero());
            let weight = |(row, weight): (usize, IBig)| {
                (row, Rational::from_parts(weight * &solver.factors[row], denominator.clone()))
            };
            return Ok(Settled { solution, weights: weights.map(weight).collect() });
        };
        solver.pivot(entering, &values)?;
    }
    unreachable!("the pivots do not run out")
}

struct Solver<'a> {
    program: &'a Program,
    /// The rows in whole numbers, and the factors that make them so.
    rows: Vec<Form<IBig>>,
    factors: Vec<UBig>,
    basis: Basis,
    /// By tight row and column in use.
    kernel: Vec<Vec<IBig>>,
    halt: Halt<'a>,
}

impl Solver<'_> {
    fn column(&self, column: usize) -> &Column {
        &self.program.columns[column]
    }

    /// What a unit of a column adds to a row. A column's quantities are in order.
    fn entry(&self, row: usize, column: usize) -> IBig {
        let Column { quantities, sign, .. } = self.column(column);
        let terms = self.rows[row].terms.iter();
        let held =
            terms.filter(|(quantity, _)| quantities.binary_search(&(*quantity as u32)).is_ok());
        held.map(|(_, term)| term).sum::<IBig>() * *sign
    }

    fn margin(&self, row: usize) -> IBig {
        self.rows[row].size() * self.program.fit.steps(&self.program.rows[row], row).max(0)
    }

    /// The basic variables: the columns in use in their order, and then the rows with slack.
    fn variables(&self) -> impl Iterator<Item = Variable> {
        let slack = (0..self.rows.len()).filter(|row| !self.basis.rows.contains(row));
        self.basis.corners.iter().copied().map(Variable::Corner).chain(slack.map(Variable::Row))
    }

    /// What some shares of the columns in use, and of one more, add to each basic variable.
    fn changes(&self, shares: &[IBig], more: Option<(usize, &IBig)>) -> Vec<IBig> {
        let mut quantities = vec![IBig::ZERO; self.program.quantities];
        for (column, share) in self.basis.corners.iter().copied().zip(shares).chain(more) {
            let (column, amount) = (self.column(column), share * self.column(column).sign);
            column.quantities.iter().for_each(|&at| quantities[at as usize] += &amount);
        }
        let change = |(at, variable)| match variable {
            Variable::Corner(_) => IBig::clone(&shares[at]),
            Variable::Row(row) => {
                self.rows[row].terms.iter().map(|(at, term)| term * &quantities[*at]).sum()
            }
        };
        self.variables().enumerate().map(change).collect()
    }

    /// The basic variables with their values, over one denominator.
    fn values(&mut self) -> Result<(Vec<(Variable, Pair)>, UBig), Halted> {
        let Basis { corners, rows } = &self.basis;
        let entries = |&row: &usize| {
            (self.halt)().map(|()| corners.iter().map(|&column| self.entry(row, column)).collect())
        };
        self.kernel = rows.iter().map(entries).collect::<Result<_, _>>()?;
        let mut sides: Vec<Vec<IBig>> = vec![
            rows.iter().map(|&row| -&self.rows[row].constant).collect(),
            rows.iter().map(|&row| self.margin(row)).collect(),
        ];
        sides.pop_if(|margins| margins.iter().all(IBig::is_zero));
        let Some(Solved { mut numerators, denominator }) =
            system::solve(self.kernel.clone(), &sides, self.halt)?
        else {
            // Floats took a singular kernel for a basis.
            self.basis = Basis::default();
            return self.values();
        };
        numerators.resize(2, vec![IBig::ZERO; corners.len()]);
        let [limits, slopes] = [0, 1].map(|side| self.changes(&numerators[side], None));
        let value = |(variable, (limit, slope)): (Variable, (IBig, IBig))| match variable {
            Variable::Corner(_) => (variable, [limit, slope]),
            Variable::Row(row) => {
                let (constant, margin) = (&self.rows[row].constant, self.margin(row));
                (variable, [limit + constant * &denominator, slope - margin * &denominator])
            }
        };
        let values = self.variables().zip(limits.into_iter().zip(slopes)).map(value).collect();
        Ok((values, denominator.unsigned_abs()))
    }

    fn solution(&self, values: &[(Variable, Pair)], denominator: &UBig) -> Solution {
        let germ = |pair: Pair, denominator: &UBig| {
            let [value, slope] = pair.map(|part| Rational::from_parts(part, denominator.clone()));
            Germ { value, slope }
        };
        let used = || self.basis.corners.iter().copied().zip(values.iter().map(|own| &own.1));
        let (gains, unit) = self.gains();
        let gain =
            [0, 1].map(|side| used().zip(&gains).map(|(own, gain)| &own.1[side] * gain).sum());
        let shares = used().filter(|(_, share)| **share != Pair::default());
        Solution {
            shares: shares
                .map(|(column, share)| (column, germ(share.clone(), denominator)))
                .collect(),
            gain: germ(gain, &(unit * denominator)),
        }
    }

    /// The gains of the columns in use, over one denominator.
    fn gains(&self) -> (Vec<IBig>, UBig) {
        let gains = self.basis.corners.iter().map(|&column| self.column(column).gain.clone());
        number::over_one_denominator(&gains.collect::<Vec<_>>())
    }

    /// The weights on the whole rows, over one denominator. The goal is the sum of the `negative`
    /// variables, or the gain if there are none.
    fn weights(&self, negative: &[Variable]) -> Result<(Vec<(usize, IBig)>, UBig), Halted> {
        let size = self.basis.corners.len();
        let worth = |&column: &usize| {
            let part = |variable: &Variable| match *variable {
                Variable::Corner(own) => u8::from(own == column).into(),
                Variable::Row(row) => self.entry(row, column),
            };
            negative.iter().map(part).sum::<IBig>()
        };
        let (worths, unit) = match negative {
            [] => self.gains(),
            _ => (self.basis.corners.iter().map(worth).collect(), UBig::ONE),
        };
        let transposed = (0..size).map(|at| self.kernel.iter().map(|row| -&row[at]).collect());
        let Solved { mut numerators, denominator } =
            system::solve(transposed.collect(), &[worths], self.halt)?.expect("it is a basis");
        let broken = negative.iter().filter_map(|variable| match variable {
            Variable::Row(row) => Some((*row, denominator.clone())),
            Variable::Corner(_) => None,
        });
        let weights = self.basis.rows.iter().copied().zip(numerators.remove(0)).chain(broken);
        Ok((weights.collect(), unit * denominator.unsigned_abs()))
    }

    /// The variables that would gain by entering, each with about how much. Gains count if the
    /// weights' denominator is given.
    fn gaining(&self, weights: &[(usize, IBig)], over: Option<&UBig>) -> Vec<(Variable, IBig)> {
        let mut prices = vec![IBig::ZERO; self.program.quantities];
        for (row, weight) in weights {
            self.rows[*row].terms.iter().for_each(|(at, term)| prices[*at] += weight * term);
        }
        let profit = |Column { quantities, sign, gain, .. }: &Column| {
            let worth = quantities.iter().map(|&at| &prices[at as usize]).sum::<IBig>() * *sign;
            let Some(over) = over.filter(|_| !gain.is_zero()) else { return worth };
            // Rounded up, which keeps the sign of a profit and gives none to a loss.
            let profit = worth * gain.denominator() + gain.numerator() * over;
            (profit + gain.denominator() - IBig::ONE) / gain.denominator()
        };
        let columns = (self.program.first..self.program.columns.len())
            .map(|column| (Variable::Corner(column), profit(self.column(column))));
        let rows = weights.iter().map(|(row, weight)| (Variable::Row(*row), -weight));
        columns.chain(rows).filter(|(_, profit)| *profit > IBig::ZERO).collect()
    }

    /// Raises a variable until another reaches 0, from above or from below.
    fn pivot(&mut self, entering: Variable, values: &[(Variable, Pair)]) -> Result<(), Halted> {
        let side = self.basis.rows.iter().map(|&row| match entering {
            Variable::Corner(column) => -self.entry(row, column),
            Variable::Row(own) => u8::from(own == row).into(),
        });
        let Solved { numerators, denominator } =
            system::solve(self.kernel.clone(), &[side.collect()], self.halt)?
                .expect("it is a basis");
        let more =
            if let Variable::Corner(at) = entering { Some((at, &denominator)) } else { None };
        let changes = self.changes(&numerators[0], more);
        let nearing = values.iter().zip(changes).filter(|((_, value), change)| {
            if *value < Pair::default() { *change > IBig::ZERO } else { *change < IBig::ZERO }
        });
        // Each step is −value / change. Two are compared over the product of their changes.
        let step = |value: &Pair, own: &IBig, other: &IBig| {
            value.each_ref().map(|part| -part * own.signum() * other.unsigned_abs())
        };
        let first = nearing.min_by(|(a, a_change), (b, b_change)| {
            step(&a.1, a_change, b_change).cmp(&step(&b.1, b_change, a_change)).then(a.0.cmp(&b.0))
        });
        match first.expect("the gain is bounded").0.0 {
            Variable::Corner(column) => self.basis.corners.retain(|&own| own != column),
            Variable::Row(row) => self.basis.rows.push(row),
        }
        match entering {
            Variable::Corner(column) => self.basis.corners.push(column),
            Variable::Row(row) => self.basis.rows.retain(|&own| own != row),
        }
        Ok(())
    }
}
