//! Refusing fractions that would take too long to add up within a request.
//!
//! A few kilobytes of unlike denominators have a huge common one, each addition costs the square of
//! its length, and nothing can interrupt a sum. So the cost is estimated first, in operations on
//! 64-bit words.

use dashu_base::{BitTest, Gcd};
use dashu_int::UBig;

use super::effort::Effort;
use crate::error::InputError;
use crate::game::Target;
#[cfg(feature = "server")]
use crate::game::{Game, MAX_ATTACKERS};
use crate::number::Rational;

/// A few seconds' worth.
const MAX_COST: f64 = 1e9;

/// How many fractions are not zero, and the words in their common denominator.
#[derive(Clone, Copy, Default)]
struct Size {
    terms: f64,
    words: f64,
}

impl Size {
    /// Measures a list, unless its sum alone costs too much.
    fn of<'a>(
        what: &str,
        list: impl IntoIterator<Item = &'a Rational>,
        effort: &Effort,
    ) -> Result<Self, InputError> {
        let (mut common, mut size) = (UBig::ONE, Self::default());
        for next in list.into_iter().filter(|term| !term.is_zero()).map(Rational::denominator) {
            effort.proceed()?;
            if !(&common % next).is_zero() {
                common *= next / (&common).gcd(next);
            }
            size = Self { terms: size.terms + 1.0, words: (common.bit_len() / 64) as f64 };
            afford(what, size.terms * size.words.powi(2))?;
        }
        Ok(size)
    }

    fn of_coverage(targets: &[Target], effort: &Effort) -> Result<Self, InputError> {
        let ends = targets.iter().flat_map(|target| [&target.min_coverage, &target.max_coverage]);
        Self::of("min_coverage and max_coverage", ends, effort)
    }
}

fn afford(what: &str, cost: f64) -> Result<(), InputError> {
    if cost <= MAX_COST {
        return Ok(());
    }
    let message = format!(
        "{what} have too long a common denominator to be added up within a request; round them \
         to decimals"
    );
    Err(InputError::new("limit_exceeded", message))
}

/// For readers, since building a security game adds up its floors.
pub(super) fn admit_coverage(targets: &[Target], effort: &Effort) -> Result<(), InputError> {
    if effort.is_bounded() { Size::of_coverage(targets, effort).map(drop) } else { Ok(()) }
}

/// For checking a game, or for evaluating `strategy` if that is not empty.
#[cfg(feature = "server")]
pub(crate) fn admit(game: &Game, strategy: &[Rational], effort: &Effort) -> Result<(), InputError> {
    let shares = Size::of("the shares", strategy, effort).map_err(|error| error.at("/strategy"))?;
    let mut coverage = Size::default();
    if let Game::Security(game) = game {
        coverage =
            Size::of_coverage(game.targets(), effort).map_err(|error| error.at("/targets"))?;
    }
    let tables = match game {
        Game::NormalForm(game) => vec![game.payoffs()],
        Game::Security(_) => Vec::new(),
        Game::Bayesian(game) => {
            game.types().iter().flat_map(|kind| [&kind.payoffs, &kind.leader_payoffs]).collect()
        }
    };
    for table in tables {
        admit_payoffs(table.unnamed(), shares).map_err(|error| error.at("/strategy"))?;
    }
    admit_types(game, effort)?;
    let what = "the coefficients, with the shares or the floors and caps that they multiply,";
    let mut cost = 0.0;
    let rows = game.constraints().iter().try_for_each(|constraint| {
        let row = Size::of(what, &constraint.coefficients, effort)?;
        // The row is summed at the floors and at the strategy, and the former enters each entry.
        cost += row.terms * (row.words + coverage.words + shares.words).powi(2)
            + 3.0 * constraint.coefficients.len() as f64 * coverage.words.powi(2);
        afford(what, cost)
    });
    rows.map_err(|error| error.at("/constraints"))
}

/// The range of the leader's payoffs is a sum over the types, of each one's weight times its least
/// and its largest payoff. A few types cannot make that sum slow.
#[cfg(feature = "server")]
fn admit_types(game: &Game, effort: &Effort) -> Result<(), InputError> {
    let (terms, place): (Vec<[Rational; 3]>, _) = match game {
        Game::Security(game) if game.attackers().len() > MAX_ATTACKERS => {
            let terms = game.attackers().iter().enumerate().map(|(index, attacker)| {
                effort.proceed()?;
                let payoffs =
                    (0..game.targets().len()).flat_map(|at| game.defender_payoffs(index, at));
                let ends = [payoffs.clone().min(), payoffs.max(), Some(&attacker.weight)];
                Ok(ends.map(|term| term.cloned().unwrap_or_default()))
            });
            (terms.collect::<Result<_, InputError>>()?, "/attackers")
        }
        Game::Bayesian(game) if game.types().len() > MAX_ATTACKERS => {
            let terms = game.types().iter().map(|kind| {
                let (least, most) = kind.leader_payoffs.extremes(0..kind.leader_payoffs.len());
                [least, most, kind.weight.clone()]
            });
            (terms.collect(), "/types")
        }
        _ => return Ok(()),
    };
    let what = "the weights, with the leader's payoffs that they multiply,";
    Size::of(what, terms.iter().flatten(), effort).map(drop).map_err(|error| error.at(place))
}

/// A player's payoff is a sum over the actions played, whose denominators are at worst the longest.
#[cfg(feature = "server")]
fn admit_payoffs(fractions: &[Rational], shares: Size) -> Result<(), InputError> {
    /// So many such sums may come between two chances to stop.
    const SUMS: f64 = 100.0;
    if shares.terms == 0.0 {
        return Ok(());
    }
    let denominators: rustc_hash::FxHashSet<_> =
        fractions.iter().map(Rational::denominator).collect();
    let mut lengths: Vec<usize> = denominators.into_iter().map(BitTest::bit_len).collect();
    lengths.sort_unstable();
    let words = (lengths.iter().rev().take(shares.terms as usize).sum::<usize>() / 64) as f64;
    afford("the payoffs of the actions played", SUMS * words * (shares.terms + words))
}
