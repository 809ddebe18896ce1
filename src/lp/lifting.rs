//! Dixon's method for large systems: solve modulo a prime, lift the solution one digit at a time
//! with machine words, and recover the fractions at the end.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::system::Solved;
use crate::halt::{Halt, Halted};

const PRIME: u64 = (1 << 31) - 1;

/// With entries this short, a row times a vector of digits fits in an `i128`.
const MAX_ENTRY_BITS: usize = 84;
const MAX_SIZE: usize = 2048;

/// None if the method does not apply, which includes every singular matrix. A solution is checked
/// by substitution before it is returned.
pub(super) fn solve(
    matrix: &[Vec<IBig>],
    sides: &[Vec<IBig>],
    halt: Halt,
) -> Result<Option<Solved>, Halted> {
    let (Some(words), Some(word_sides)) = (as_words(matrix), as_words(sides)) else {
        return Ok(None);
    };
    let Some(inverse) = invert(&words, halt)? else { return Ok(None) };
    // Hadamard's bound on every numerator and on the denominator.
    let half_log = (matrix.len() + 1).ilog2() as usize / 2 + 1;
    let row_bits = |row: usize| {
        let entries = matrix[row].iter().chain(sides.iter().map(|side| &side[row]));
        entries.map(BitTest::bit_len).max().unwrap_or(0) + half_log
    };
    let bits: usize = (0..matrix.len()).map(row_bits).sum();
    let digits = (2 * bits + 2).div_ceil(30);
    let modulus = IBig::from(PRIME).pow(digits);
    let lifted: Result<Vec<_>, _> =
        word_sides.into_iter().map(|side| lift(&words, &inverse, side, digits, halt)).collect();
    let lifted = lifted?;
    let mut denominator = IBig::ONE;
    for residue in lifted.iter().flatten() {
        halt()?;
        let scaled = centred(residue * &denominator, &modulus);
        denominator *= denominator_of(scaled, &modulus, bits);
    }
    let mut numerators = Vec::new();
    for (residues, side) in lifted.iter().zip(sides) {
        let scale = |residue| halt().map(|()| centred(residue * &denominator, &modulus));
        let unknowns = residues.iter().map(scale).collect::<Result<Vec<_>, _>>()?;
        for (row, wanted) in matrix.iter().zip(side) {
            halt()?;
            if row.iter().zip(&unknowns).map(|(a, x)| a * x).sum::<IBig>() != wanted * &denominator
            {
                return Ok(None);
            }
        }
        numerators.push(unknowns);
    }
    Ok((denominator > IBig::ZERO).then_some(Solved { numerators, denominator }))
}

fn as_words(rows: &[Vec<IBig>]) -> Option<Vec<Vec<i128>>> {
    let word =
        |entry: &IBig| i128::try_from(entry).ok().filter(|_| entry.bit_len() <= MAX_ENTRY_BITS);
    rows.iter()
        .map(|row| row.iter().map(word).collect::<Option<_>>().filter(|_| row.len() <= MAX_SIZE))
        .collect()
}

fn residue(value: i128) -> u64 {
    value.rem_euclid(PRIME.into()) as u64
}

/// The inverse modulo the prime, by Gauss-Jordan elimination.
fn invert(matrix: &[Vec<i128>], halt: Halt) -> Result<Option<Vec<Vec<u64>>>, Halted> {
    let size = matrix.len();
    let unit = |row| (0..size).map(move |column| u64::from(row == column));
    let extended = matrix
        .iter()
        .enumerate()
        .map(|(at, row)| row.iter().copied().map(residue).chain(unit(at)).collect());
    let mut rows: Vec<Vec<u64>> = extended.collect();
    for step in 0..size {
        halt()?;
        let Some(found) = (step..size).find(|&row| rows[row][step] != 0) else { return Ok(None) };
        rows.swap(step, found);
        // Fermat: the power PRIME − 2 is the reciprocal.
        let square_and_multiply = |power: u64, bit| {
            power * power % PRIME * if (PRIME - 2).bit(bit) { rows[step][step] } else { 1 } % PRIME
        };
        let reciprocal = (0..31).rev().fold(1, square_and_multiply);
        let pivot: Vec<u64> = rows[step].iter().map(|entry| entry * reciprocal % PRIME).collect();
        for row in rows.iter_mut().filter(|row| row[step] != 0) {
            let factor = PRIME - row[step];
            (row.iter_mut().zip(&pivot).skip(step))
                .for_each(|(entry, above)| *entry = (*entry + factor * above) % PRIME);
        }
        rows[step] = pivot;
    }
    Ok(Some(rows.into_iter().map(|mut row| row.split_off(size)).collect()))
}

/// The solution modulo the prime to the power `digits`.
fn lift(
    matrix: &[Vec<i128>],
    inverse: &[Vec<u64>],
    mut left: Vec<i128>,
    digits: usize,
    halt: Halt,
) -> Result<Vec<IBig>, Halted> {
    let mut found: Vec<Vec<u64>> = Vec::with_capacity(digits);
    for _ in 0..digits {
        halt()?;
        let residues: Vec<u64> = left.iter().copied().map(residue).collect();
        let times =
            |row: &Vec<u64>| row.iter().zip(&residues).map(|(a, b)| i128::from(a * b)).sum();
        let digit: Vec<u64> = inverse.iter().map(times).map(residue).collect();
        for (left, row) in left.iter_mut().zip(matrix) {
            let made: i128 = row.iter().zip(&digit).map(|(a, &x)| a * i128::from(x)).sum();
            *left = (*left - made) / i128::from(PRIME);
        }
        found.push(digit);
    }
    let number = |at: usize| {
        found.rchunks(4).fold(UBig::ZERO, |high, digits| {
            let low = digits
                .iter()
                .rev()
                .fold(0, |low, digit| low * u128::from(PRIME) + u128::from(digit[at]));
            high * u128::from(PRIME).pow(digits.len() as u32) + low
        })
    };
    (0..matrix.len()).map(|at| halt().map(|()| number(at).into())).collect()
}

/// The representative of least size.
fn centred(value: IBig, modulus: &IBig) -> IBig {
    let rest = value % modulus;
    if (&rest << 1) > *modulus { rest - modulus } else { rest }
}

/// The denominator of the fraction with at most `bits` above the line that has this residue.
fn denominator_of(residue: IBig, modulus: &IBig, bits: usize) -> IBig {
    let (mut larger, mut smaller) =
        ((modulus.clone(), IBig::ZERO), (IBig::from(residue.unsigned_abs()), IBig::ONE));
    while smaller.0.bit_len() > bits {
        let quotient = &larger.0 / &smaller.0;
        let next = (larger.0 - &quotient * &smaller.0, larger.1 - quotient * &smaller.1);
        (larger, smaller) = (smaller, next);
    }
    smaller.1.unsigned_abs().into()
}
