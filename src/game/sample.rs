//! Pure actions and deployments drawn from a strategy.

use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::UBig;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha20Rng;
use serde::{Deserialize, Serialize};

use super::evaluation::normalised;
use super::{Game, InputError, Polytope, Rational, number};

pub(crate) const MAX_SAMPLES: usize = 100_000;

/// The most memory that the names in one set of draws are expected to take.
const MAX_BYTES: f64 = 256e6;

/// The most 64-bit additions that one set of draws may need.
const MAX_WORK: usize = 4_000_000_000;

/// Independent draws from a strategy.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Samples {
    /// For each draw, the name of the one action to play, or of each target to cover.
    pub samples: Vec<Vec<String>>,
    /// The same draws as indices, in rising order.
    pub indices: Vec<Vec<usize>>,
    /// The seed, if one was given. Whoever knows it can predict the draws.
    pub seed: Option<u64>,
}

/// Draws `count` actions, or deployments of at most `resources` distinct targets.
///
/// In each draw, the chance of an action or a target is exactly its share of `strategy`. Without a
/// seed, the generator is ChaCha20 keyed by the operating system.
pub fn sample(
    game: &Game,
    strategy: &[Rational],
    count: usize,
    seed: Option<u64>,
) -> Result<Samples, InputError> {
    if !(1..=MAX_SAMPLES).contains(&count) {
        let message = format!("count must be from 1 to {MAX_SAMPLES}");
        return Err(InputError::new("invalid_option", message).at("/count"));
    }
    let strategy = normalised(&Polytope::new(game), strategy)?;
    let names = game.strategy_names();
    let mut line = Line::new(&strategy);
    let size = |(share, name): (_, &String)| number::nearest(share) * (64 + name.len()) as f64;
    let bytes: f64 = strategy.iter().zip(&names).map(size).sum();
    let work = line.pieces.len() * (8 + line.unit.bit_len() / 64);
    let most = ((MAX_BYTES / bytes) as usize).min(MAX_WORK / work.max(1));
    if count > most {
        let message = format!("at most {most} draws from this strategy can be made at once");
        return Err(InputError::new("limit_exceeded", message).at("/count"));
    }
    let mut rng = seed.map_or_else(rand::make_rng, ChaCha20Rng::seed_from_u64);
    let indices: Vec<Vec<usize>> = (0..count).map(|_| line.draw(&mut rng)).collect();
    let named = |draw: &Vec<usize>| draw.iter().map(|&index| names[index].clone()).collect();
    Ok(Samples { samples: indices.iter().map(named).collect(), indices, seed })
}

/// The shares laid end to end, in whole multiples of their common denominator.
///
/// Systematic sampling puts marks one `unit` apart from a uniform start, and takes each piece that
/// holds a mark. No piece is longer than `unit`, so it holds one with exactly its share as the
/// chance, and never two; and the line has room for no more marks than there are resources.
struct Line {
    unit: UBig,
    pieces: Vec<(usize, UBig)>,
}

impl Line {
    fn new(strategy: &[Rational]) -> Self {
        let unit = (strategy.iter().map(Rational::denominator))
            .fold(UBig::ONE, |unit, below| below / (&unit).gcd(below) * unit);
        let length =
            |share: &Rational| &unit / share.denominator() * share.numerator().unsigned_abs();
        let used = strategy.iter().enumerate().filter(|(_, share)| !share.is_zero());
        let pieces = used.map(|(index, share)| (index, length(share))).collect();
        Self { unit, pieces }
    }

    fn draw(&mut self, rng: &mut impl Rng) -> Vec<usize> {
        // In a fixed order there are few deployments, and one patrol seen gives away the others.
        self.pieces.shuffle(rng);
        let mut past_mark = uniform_below(&self.unit, rng);
        let mut taken = Vec::new();
        for (index, length) in &self.pieces {
            past_mark += length;
            if past_mark >= self.unit {
                past_mark -= &self.unit;
                taken.push(*index);
            }
        }
        taken.sort_unstable();
        taken
    }
}

/// By rejection, which has no bias. At least half of the tries succeed.
fn uniform_below(bound: &UBig, rng: &mut impl Rng) -> UBig {
    let bits = bound.bit_len();
    let mut bytes = vec![0; bits.div_ceil(8)];
    loop {
        rng.fill_bytes(&mut bytes);
        let candidate = UBig::from_le_bytes(&bytes) >> (8 * bytes.len() - bits);
        if candidate < *bound {
            return candidate;
        }
    }
}
