//! The vertices of cells, and payoffs there, in whole numbers.

use std::collections::BTreeMap;

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use crate::certificate::model::{Affine, Model};
use crate::game::Game;
use crate::number::{self, Rational};

/// A mixture of corners, in order. Their shares are over 2 to the power of `halvings`.
pub(super) struct Vertex {
    shares: Vec<(usize, IBig)>,
    halvings: usize,
}

/// An affine function in whole numbers: its value at the floors, and what each corner adds, in order.
pub(super) struct Whole {
    constant: IBig,
    terms: Vec<(usize, IBig)>,
}

impl Whole {
    /// Some functions times one number that makes them all whole, and that number. Their terms must be
    /// gathered.
    pub fn all<'a>(
        model: &Model,
        functions: impl Iterator<Item = &'a Affine> + Clone,
    ) -> (Vec<Self>, UBig) {
        let mut numbers = Vec::new();
        for Affine { constant, terms } in functions.clone() {
            let Game::Security(game) = model.game else {
                numbers.extend(terms.iter().map(|term| &term.1).chain([constant]).cloned());
                continue;
            };
            let floors = terms.iter().map(|(at, term)| term * &game.targets()[*at].min_coverage);
            numbers.extend(terms.iter().map(|(_, term)| term * &model.spare));
            numbers.push(floors.fold(constant.clone(), |sum: Rational, part| sum + part));
        }
        let (numbers, unit) = number::over_one_denominator(&numbers);
        let mut numbers = numbers.into_iter();
        let whole = |function: &Affine| Self {
            terms: function.terms.iter().map(|term| term.0).zip(&mut numbers).collect(),
            constant: numbers.next().expect("the constant follows the terms"),
        };
        (functions.map(whole).collect(), unit)
    }
}

impl Vertex {
    pub fn corner(corner: usize) -> Self {
        Self { shares: vec![(corner, IBig::ONE)], halvings: 0 }
    }

    pub fn between(ends: [&Self; 2]) -> Self {
        let (halvings, mut shares) = (ends[0].halvings.max(ends[1].halvings), BTreeMap::new());
        for end in ends {
            for (corner, share) in &end.shares {
                *shares.entry(*corner).or_insert(IBig::ZERO) += share << (halvings - end.halvings);
            }
        }
        Self { shares: shares.into_iter().collect(), halvings: halvings + 1 }
    }

    /// About its memory. Each halving makes the shares a bit longer.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.shares[..])
            + self.shares.iter().map(|own| own.1.bit_len() / 8).sum::<usize>()
    }

    /// A function's value here, times the denominator of the shares.
    pub fn at(&self, function: &Whole) -> IBig {
        let (few, many) = match function.terms.len() < self.shares.len() {
            true => (&function.terms, &self.shares),
            false => (&self.shares, &function.terms),
        };
        // Products are added up in machine words for as long as they fit.
        let (mut long, mut short) = (&function.constant << self.halvings, 0i128);
        let word = |whole: &IBig| i64::try_from(whole).ok().map(i128::from);
        for (corner, factor) in few {
            // A table has a term for every corner.
            let place = match many.get(*corner) {
                Some(own) if own.0 == *corner => Ok(*corner),
                _ => many.binary_search_by_key(corner, |own| own.0),
            };
            let Ok(other) = place.map(|at| &many[at].1) else { continue };
            match word(factor).zip(word(other)).and_then(|(a, b)| short.checked_add(a * b)) {
                Some(sum) => short = sum,
                None => long += factor * other,
            }
        }
        long + short
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_is_exact_where_its_terms_or_their_sum_pass_a_word() {
        let ends = [IBig::from(i64::MIN), i64::MAX.into(), (-3).into(), IBig::ONE << 63];
        for (share, term) in ends.iter().flat_map(|one| ends.iter().map(move |own| (one, own))) {
            let five = |own: &IBig| (0..5).map(|corner| (corner, own.clone())).collect();
            let vertex = Vertex { shares: five(share), halvings: 2 };
            let function = Whole { constant: 7.into(), terms: five(term) };
            assert_eq!(vertex.at(&function), share * term * 5 + 28);
        }
    }
}
