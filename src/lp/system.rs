//! Square systems of linear equations in whole numbers, solved exactly.

use dashu_int::IBig;

use super::{Solved, lifting};
use crate::halt::{Halt, Halted};

/// From about this size, lifting beats elimination.
const LARGE: usize = 18;

/// Solves `matrix × x = side` for each side. None if the matrix is singular.
pub(super) fn solve(
    matrix: Vec<Vec<IBig>>,
    sides: &[Vec<IBig>],
    halt: Halt,
) -> Result<Option<Solved>, Halted> {
    if matrix.len() >= LARGE
        && let Some(solved) = lifting::solve(&matrix, sides, halt)?
    {
        return Ok(Some(solved));
    }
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

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::halt::uninterrupted;

    #[test]
    fn lifting_and_elimination_agree() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        let mut singular = 0;
        for case in 0..60 {
            let (size, top) = (1 + case % 20, [1, 9, 1i128 << 83][case % 3]);
            let mut row =
                |_| (0..size).map(|_| IBig::from(rng.random_range(-top..=top))).collect::<Vec<_>>();
            let (matrix, sides): (Vec<_>, Vec<_>) =
                ((0..size).map(&mut row).collect(), (0..2).map(&mut row).collect());
            let lifted = uninterrupted(|halt| lifting::solve(&matrix, &sides, halt));
            let eliminated = uninterrupted(|halt| eliminate(matrix, &sides, halt));
            assert_eq!(lifted.is_some(), eliminated.is_some());
            let Some((lifted, eliminated)) = lifted.zip(eliminated) else {
                singular += 1;
                continue;
            };
            for (first, second) in
                lifted.numerators.concat().iter().zip(eliminated.numerators.concat())
            {
                assert_eq!(first * &eliminated.denominator, second * &lifted.denominator);
            }
        }
        assert!((1..20).contains(&singular), "{singular} singular matrices");
    }
}
