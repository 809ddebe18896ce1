//! A basis in floats, with the inverse of its kernel.
//!
//! The kernel is the square matrix of the tight rows and the columns in use. It grows and shrinks
//! with the basis, so a row with slack costs almost nothing.

use super::Program;
use crate::lp::{Basis, Variable};
use crate::vector::{self, vectorised};

#[derive(Default)]
pub(super) struct Inverse {
    /// Its corners are the columns in use.
    pub basis: Basis,
    /// For each tight row, how the shares of those columns change with its slack.
    pub rates: Vec<Vec<f64>>,
    /// How the shares and the rows change with the variable that was last followed.
    pub share_changes: Vec<f64>,
    pub row_changes: Vec<f64>,
    quantities: Vec<f64>,
    factors: Vec<f64>,
}

impl Inverse {
    /// Works out how everything changes as a column comes into use, or a tight row gains slack.
    pub fn follow(&mut self, program: &Program, entering: Variable) {
        let Self { basis, rates, share_changes, row_changes, quantities, factors } = self;
        quantities.clear();
        quantities.resize(program.quantities, 0.0);
        share_changes.clear();
        match entering {
            Variable::Corner(column) => {
                program.columns[column].add_to(1.0, quantities);
                factors.clear();
                factors.extend(
                    basis.rows.iter().map(|&at| -program.rows[at].floats.change(quantities)),
                );
                share_changes.resize(basis.corners.len(), 0.0);
                let terms = factors.iter().zip(&*rates).filter(|(factor, _)| **factor != 0.0);
                let terms = terms.map(|(factor, rates)| (*factor, &rates[..]));
                vectorised!(|simd| vector::accumulate(simd, share_changes, terms));
            }
            Variable::Row(row) => share_changes.extend(&rates[place(&basis.rows, row)]),
        }
        for (&column, &change) in basis.corners.iter().zip(&*share_changes) {
            if change != 0.0 {
                program.columns[column].add_to(change, quantities);
            }
        }
        row_changes.clear();
        row_changes.extend(program.rows.iter().map(|row| row.floats.change(quantities)));
        // The tight rows stay so, whatever rounding says.
        basis.rows.iter().for_each(|&row| {
            row_changes[row] = f64::from(u8::from(entering == Variable::Row(row)))
        });
    }

    /// Lets the variable that was last followed take the place of another, which is then 0. A column
    /// comes in at the end of the list, and the end of the list then fills any gap.
    pub fn exchange(&mut self, program: &Program, entering: Variable, leaving: Variable) {
        let Self { basis, rates, share_changes, row_changes, quantities, factors } = self;
        if let Variable::Row(row) = entering {
            let at = place(&basis.rows, row);
            basis.rows.swap_remove(at);
            rates.swap_remove(at);
        }
        // How the leaving variable changes with each tight row, and with the entering one.
        factors.clear();
        let pivot = match leaving {
            Variable::Corner(column) => {
                let at = place(&basis.corners, column);
                factors.extend(rates.iter().map(|rates| rates[at]));
                share_changes[at]
            }
            Variable::Row(row) => {
                quantities.fill(0.0);
                program.rows[row].floats.add_to(1.0, quantities);
                let entries = basis.corners.iter().map(|&at| program.columns[at].worth(quantities));
                let entries: Vec<f64> = entries.collect();
                factors.extend(rates.iter().map(|rates| dot(rates, &entries)));
                row_changes[row]
            }
        };
        if let Variable::Corner(column) = entering {
            basis.corners.push(column);
            share_changes.push(1.0);
            rates.iter_mut().for_each(|rates| rates.push(0.0));
        }
        vectorised!(|_simd| {
            for (rates, factor) in rates.iter_mut().zip(&*factors).filter(|pair| *pair.1 != 0.0) {
                let factor = factor / pivot;
                rates.iter_mut().zip(&*share_changes).for_each(|(rate, by)| *rate -= factor * by);
            }
        });
        match leaving {
            Variable::Corner(column) => {
                let at = place(&basis.corners, column);
                basis.corners.swap_remove(at);
                rates.iter_mut().for_each(|rates| _ = rates.swap_remove(at));
            }
            Variable::Row(row) => {
                basis.rows.push(row);
                rates.push(share_changes.iter().map(|change| change / pivot).collect());
            }
        }
    }
}

pub(super) fn place(list: &[usize], wanted: usize) -> usize {
    list.iter().position(|&entry| entry == wanted).expect("it is in the basis")
}

pub(super) fn dot(first: &[f64], second: &[f64]) -> f64 {
    vector::sums(first, second, second, |a, b, _| [a * b, 0.0])[0]
}
