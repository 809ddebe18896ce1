//! Pure actions and deployments drawn from a strategy.

use std::collections::BTreeMap;

use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::UBig;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha20Rng;
use serde::{Deserialize, Serialize};

use super::deployment::Namer;
use super::{Approach, Assignment, Lottery};
use crate::error::InputError;
use crate::game::Game;
use crate::halt::{Halt, Halted};
use crate::number::{self, Rational};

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
    /// With kinds of resource, the roster: for each draw, the schedule of each unit that is not idle.
    pub assignments: Option<Vec<Vec<Assignment>>>,
}

pub(crate) fn admit(count: usize) -> Result<(), InputError> {
    if (1..=MAX_SAMPLES).contains(&count) {
        return Ok(());
    }
    let message = format!("count must be from 1 to {MAX_SAMPLES}");
    Err(InputError::new("invalid_option", message).at("/count"))
}

/// Draws from a strategy whose rounding errors have been corrected.
pub(crate) fn draw(
    game: &Game,
    plan: &Approach,
    count: usize,
    seed: Option<u64>,
    halt: Halt,
) -> Result<Result<Samples, InputError>, Halted> {
    let names = game.strategy_names();
    let size = |(share, name): (_, &String)| number::nearest(share) * name_bytes(name);
    let mut bytes: f64 = plan.limit.iter().zip(&names).map(size).sum();
    // A lottery is drawn from like a strategy whose actions are its deployments.
    let roster = plan.lottery.as_ref().map(|own| roster(game, own, halt)).transpose()?;
    let mut line = match &plan.lottery {
        Some(own) => {
            Line::new(&own.draws.iter().map(|draw| draw.1.value.clone()).collect::<Vec<_>>())
        }
        None => Line::new(&plan.limit),
    };
    bytes += roster.as_ref().map_or(0.0, |own| own.1);
    let work = line.pieces.len() * (8 + line.unit.bit_len() / 64);
    let most = ((MAX_BYTES / bytes) as usize).min(MAX_WORK / work.max(1));
    if count > most {
        let message = format!("at most {most} draws from this strategy can be made at once");
        return Ok(Err(InputError::new("limit_exceeded", message).at("/count")));
    }
    let mut rng = seed.map_or_else(rand::make_rng, ChaCha20Rng::seed_from_u64);
    let draws = (0..count).map(|_| halt().map(|()| line.draw(&mut rng)));
    let mut indices: Vec<Vec<usize>> = draws.collect::<Result<_, _>>()?;
    let mut assignments = None;
    if let (Some(lottery), Some(fleet), Some((namer, _))) = (&plan.lottery, game.fleet(), roster) {
        let day = |draw: &Vec<usize>| halt().map(|()| namer.day(&lottery.draws[draw[0]].0));
        assignments = Some(indices.iter().map(day).collect::<Result<_, _>>()?);
        indices.iter_mut().for_each(|draw| *draw = fleet.covered(&lottery.draws[draw[0]].0));
    }
    let named = |draw: &Vec<usize>| draw.iter().map(|&index| names[index].clone()).collect();
    Ok(Ok(Samples { samples: indices.iter().map(named).collect(), indices, seed, assignments }))
}

fn name_bytes(name: &str) -> f64 {
    (64 + name.len()) as f64
}

/// What names the days of a lottery, and about the memory that a day takes.
fn roster<'a>(game: &'a Game, lottery: &Lottery, halt: Halt) -> Result<(Namer<'a>, f64), Halted> {
    let mut chances = BTreeMap::<usize, f64>::new();
    for (tours, chance) in &lottery.draws {
        let chance = number::nearest(&chance.value);
        tours.iter().for_each(|&tour| *chances.entry(tour).or_default() += chance);
    }
    let namer = Namer::new(game, &Vec::from_iter(chances.keys().copied()), halt)?;
    let size = |(tour, chance): (usize, f64)| {
        let Assignment { resource, schedule, targets, path, .. } = &namer.assignment(tour, 0);
        let names = targets.iter().chain(path.iter().flatten()).chain([resource, schedule]);
        chance * names.map(|name| name_bytes(name)).sum::<f64>()
    };
    let bytes = chances.into_iter().map(size).sum();
    Ok((namer, bytes))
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
