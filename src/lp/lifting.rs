//! Dixon's method for large systems: solve modulo a prime, lift the solution one digit at a time
//! with machine words, and recover the fractions at the end.

use dashu_base::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::Solved;
use crate::halt::{Halt, Halted};
use crate::vector::vectorised;

const PRIME: u64 = (1 << 31) - 1;

/// With entries this short, a row times a vector of digits fits in an `i128`.
const MAX_ENTRY_BITS: usize = 84;
const MAX_SIZE: usize = 2048;

/// The entries of a row that are not 0, with their places.
type Row = Vec<(usize, i128)>;

/// None if the method does not apply, which includes every singular matrix. A solution is checked
/// by substitution before it is returned.
pub(super) fn solve(
    matrix: &[Vec<IBig>],
    sides: &[Vec<IBig>],
    halt: Halt,
) -> Result<Option<Solved>, Halted> {
    let Some(rows) = as_words(matrix) else { return Ok(None) };
    let Some(inverse) = invert(&rows, halt)? else { return Ok(None) };
    // Hadamard's bound on every numerator and on the denominator.
    let half_log = (matrix.len() + 1).ilog2() as usize / 2 + 1;
    let longest = |entries: &[IBig]| entries.iter().map(BitTest::bit_len).max().unwrap_or(0);
    let bits = matrix.iter().map(|row| longest(row) + half_log).sum::<usize>()
        + sides.iter().map(|side| longest(side) + half_log).max().unwrap_or(0);
    let most = (2 * bits + 4).div_ceil(30);
    let mut lifts: Vec<_> = sides.iter().map(|side| Lift::new(side)).collect();
    // In a sparse system the fractions are far shorter than the bound, so fewer digits are tried first.
    for digits in [8, 4, 2, 1].map(|parts| most.div_ceil(parts)) {
        for lift in &mut lifts {
            while lift.digits.len() < digits {
                halt()?;
                lift.step(&rows, &inverse);
            }
        }
        if let Some(solved) = recover(&lifts, digits, halt)?
            && satisfies(&solved, &rows, sides, halt)?
        {
            return Ok(Some(solved));
        }
    }
    Ok(None)
}

fn as_words(matrix: &[Vec<IBig>]) -> Option<Vec<Row>> {
    let word = |(at, entry): (usize, &IBig)| {
        Some((at, i128::try_from(entry).ok().filter(|_| entry.bit_len() <= MAX_ENTRY_BITS)?))
    };
    let row =
        |row: &Vec<IBig>| row.iter().enumerate().filter(|own| !own.1.is_zero()).map(word).collect();
    matrix.iter().map(row).collect::<Option<_>>().filter(|_| matrix.len() <= MAX_SIZE)
}

fn residue(value: i128) -> u32 {
    value.rem_euclid(PRIME.into()) as u32
}

/// The residue of a number below the prime's square, with no division.
#[inline(always)]
fn folded(value: u64) -> u32 {
    let once = ((value & PRIME) + (value >> 31)) as u32;
    once.min(once.wrapping_sub(PRIME as u32))
}

/// The inverse modulo the prime, by Gauss-Jordan elimination in place.
fn invert(matrix: &[Row], halt: Halt) -> Result<Option<Vec<Vec<u32>>>, Halted> {
    let (size, mut swaps) = (matrix.len(), Vec::new());
    let mut rows = vec![vec![0; size]; size];
    for (row, entries) in rows.iter_mut().zip(matrix) {
        entries.iter().for_each(|&(at, entry)| row[at] = residue(entry));
    }
    for step in 0..size {
        halt()?;
        let Some(found) = (step..size).find(|&row| rows[row][step] != 0) else { return Ok(None) };
        rows.swap(step, found);
        swaps.push(found);
        let mut pivot = std::mem::take(&mut rows[step]);
        // Fermat: the power PRIME − 2 is the reciprocal.
        let base = u64::from(std::mem::replace(&mut pivot[step], 1));
        let square_and_multiply = |power: u64, bit| {
            power * power % PRIME * if (PRIME - 2).bit(bit) { base } else { 1 } % PRIME
        };
        let reciprocal = (0..31).rev().fold(1, square_and_multiply);
        pivot.iter_mut().for_each(|entry| *entry = folded(u64::from(*entry) * reciprocal));
        vectorised!(|_simd| {
            for row in rows.iter_mut().filter(|row| row.get(step).is_some_and(|entry| *entry != 0))
            {
                let factor = u64::from(PRIME as u32 - std::mem::take(&mut row[step]));
                for (entry, &above) in row.iter_mut().zip(&pivot) {
                    *entry = folded(u64::from(*entry) + factor * u64::from(above));
                }
            }
        });
        rows[step] = pivot;
    }
    for (step, &found) in swaps.iter().enumerate().rev() {
        rows.iter_mut().for_each(|row| row.swap(step, found));
    }
    Ok(Some(rows))
}

/// The solution for one side, modulo a growing power of the prime.
struct Lift {
    /// What is left of the side: a short part, and the digits that have not been reached.
    carried: Vec<i128>,
    unread: Vec<IBig>,
    digits: Vec<Vec<u32>>,
}

impl Lift {
    fn new(side: &[IBig]) -> Self {
        Self { carried: vec![0; side.len()], unread: side.to_vec(), digits: Vec::new() }
    }

    fn step(&mut self, matrix: &[Row], inverse: &[Vec<u32>]) {
        for (carried, unread) in
            self.carried.iter_mut().zip(&mut self.unread).filter(|own| !own.1.is_zero())
        {
            let digit: i64;
            (*unread, digit) = std::mem::take(unread).div_rem(PRIME as i64);
            *carried += i128::from(digit);
        }
        if self.carried.iter().all(|&own| own == 0) {
            return self.digits.push(vec![0; inverse.len()]);
        }
        let residues: Vec<u32> = self.carried.iter().copied().map(residue).collect();
        let mut digit = vec![0; inverse.len()];
        vectorised!(|_simd| {
            for (digit, row) in digit.iter_mut().zip(inverse) {
                let products =
                    row.iter().zip(&residues).map(|(&a, &b)| u64::from(a) * u64::from(b));
                *digit = folded(products.map(|own| (own & PRIME) + (own >> 31)).sum());
            }
        });
        for (carried, row) in self.carried.iter_mut().zip(matrix) {
            let made: i128 = row.iter().map(|&(at, entry)| entry * i128::from(digit[at])).sum();
            *carried = (*carried - made) / i128::from(PRIME);
        }
        self.digits.push(digit);
    }

    fn unknown(&self, at: usize) -> IBig {
        let number = self.digits.rchunks(4).fold(UBig::ZERO, |high, digits| {
            let low = digits
                .iter()
                .rev()
                .fold(0, |low, own| low * u128::from(PRIME) + u128::from(own[at]));
            high * u128::from(PRIME).pow(digits.len() as u32) + low
        });
        number.into()
    }
}

/// The fractions that have the lifted residues, unless they seem too long for so many digits.
fn recover(lifts: &[Lift], digits: usize, halt: Halt) -> Result<Option<Solved>, Halted> {
    let (modulus, bits) = (IBig::from(PRIME).pow(digits), (30 * digits).saturating_sub(2) / 2);
    let (mut denominator, mut lifted) = (IBig::ONE, Vec::new());
    for lift in lifts {
        let mut residues = Vec::new();
        for residue in (0..lift.carried.len()).map(|at| lift.unknown(at)) {
            halt()?;
            denominator *=
                denominator_of(centred(&residue * &denominator, &modulus), &modulus, bits);
            if denominator.bit_len() > bits {
                return Ok(None);
            }
            residues.push(residue);
        }
        lifted.push(residues);
    }
    let scale = |residue: IBig| halt().map(|()| centred(residue * &denominator, &modulus));
    let numerators = lifted.into_iter().map(|own| own.into_iter().map(scale).collect());
    let numerators = numerators.collect::<Result<_, _>>()?;
    Ok((denominator > IBig::ZERO).then_some(Solved { numerators, denominator }))
}

fn satisfies(
    solved: &Solved,
    matrix: &[Row],
    sides: &[Vec<IBig>],
    halt: Halt,
) -> Result<bool, Halted> {
    for (unknowns, side) in solved.numerators.iter().zip(sides) {
        for (row, wanted) in matrix.iter().zip(side) {
            halt()?;
            if row.iter().map(|&(at, entry)| &unknowns[at] * entry).sum::<IBig>()
                != wanted * &solved.denominator
            {
                return Ok(false);
            }
        }
    }
    Ok(true)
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
        // A leap takes off less than a word, and so cannot pass the goal from here.
        if smaller.0.bit_len() > bits + 64
            && let Some([a, b, c, d]) = leap(&larger.0, &smaller.0)
        {
            let mix =
                |p: i64, q: i64| (&larger.0 * p + &smaller.0 * q, &larger.1 * p + &smaller.1 * q);
            (larger, smaller) = (mix(a, b), mix(c, d));
            continue;
        }
        let quotient = &larger.0 / &smaller.0;
        let next = (larger.0 - &quotient * &smaller.0, larger.1 - quotient * &smaller.1);
        (larger, smaller) = (smaller, next);
    }
    smaller.1.unsigned_abs().into()
}

/// Lehmer's method: the matrix of as many of Euclid's steps as the leading bits of two long numbers
/// settle. None if they settle none.
fn leap(larger: &IBig, smaller: &IBig) -> Option<[i64; 4]> {
    let shift = larger.bit_len().checked_sub(62)?;
    let [mut high, mut low] = [larger, smaller].map(|own| i64::try_from(own >> shift).unwrap_or(0));
    let [mut a, mut b, mut c, mut d] = [1, 0, 0, 1];
    while low + c > 0 && low + d > 0 && (high + a) / (low + c) == (high + b) / (low + d) {
        let quotient = (high + a) / (low + c);
        [a, b, c, d] = [c, d, a - quotient * c, b - quotient * d];
        (high, low) = (low, high - quotient * low);
    }
    (b != 0).then_some([a, b, c, d])
}
