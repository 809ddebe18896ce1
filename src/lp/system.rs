//! Square systems of linear equations in whole numbers, solved exactly.

use dashu_int::IBig;

use crate::halt::{Halt, Halted};

/// A solution for each right-hand side, over one positive denominator.
pub(super) struct Solved {
    pub numerators: Vec<Vec<IBig>>,
    pub denominator: IBig,
}

/// Solves `matrix × x = side` for each side. None if the matrix is singular.
pub(super) fn solve(
    matrix: Vec<Vec<IBig>>,
    sides: &[Vec<IBig>],
    halt: Halt,
) -> Result<Option<Solved>, Halted> {
    eliminate(matrix, sides, halt)
}

/// Bareiss's elimination: every division is exact, and no entry outgrows a determinant.
fn eliminate(
    mut matrix: Vec<Vec<IBig>>,
    sides: &[Vec<IBig>],
    halt: Halt,
) -> Result<Option<Solved>, Halted> {
    let size = matrix.len();
    for (index, row) in matrix.iter_mut().enumerate() {
        row.extend(sides.iter().map(|side| side[index].clone()));
    }
    let mut determinant = IBig::ONE;
    for step in 0..size {
        let Some(found) = (step..size).find(|&row| !matrix[row][step].is_zero()) else {
            return Ok(None);
        };
        matrix.swap(step, found);
        let (done, rest) = matrix.split_at_mut(step + 1);
        let pivot = &done[step];
        for row in rest {
            halt()?;
            let factor = std::mem::take(&mut row[step]);
            for (entry, above) in row.iter_mut().zip(pivot).skip(step + 1) {
                *entry = (&*entry * &pivot[step] - &factor * above) / &determinant;
            }
        }
        determinant = pivot[step].clone();
    }
    let denominator = &determinant * determinant.signum();
    let mut numerators = vec![vec![IBig::ZERO; size]; sides.len()];
    for (side, unknowns) in numerators.iter_mut().enumerate() {
        for (step, row) in matrix.iter().enumerate().rev() {
            halt()?;
            let known: IBig = (step + 1..size).map(|at| &row[at] * &unknowns[at]).sum();
            unknowns[step] = (&row[size + side] * &denominator - known) / &row[step];
        }
    }
    Ok(Some(Solved { numerators, denominator }))
}
