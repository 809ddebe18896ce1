//! Lotteries over deployments, which is what a defender with kinds of resource plays.

use std::collections::BTreeMap;

use dashu_int::IBig;

use super::{Approach, Germ};
use crate::game::Security;
use crate::number::{self, Rational};

/// The lottery behind a coverage, or the lotteries along an approach.
#[derive(Clone, Debug)]
pub(crate) struct Lottery {
    /// Distinct deployments, each a list of tours in order, likeliest first. The chances sum to 1.
    pub draws: Vec<(Vec<usize>, Germ)>,
    /// The expected cost.
    pub cost: Germ,
}

impl Lottery {
    /// The coverage that some deployments give. Whatever chance they leave goes to staying idle.
    pub fn approach(
        game: &Security,
        draws: impl IntoIterator<Item = (Vec<usize>, Germ)>,
    ) -> Approach {
        let fleet = game.fleet().expect("a game with deployments has kinds of resource");
        let mut merged = BTreeMap::<_, Germ>::new();
        for (mut tours, chance) in draws.into_iter().filter(|(tours, _)| !tours.is_empty()) {
            tours.sort_unstable();
            let known = merged.entry(tours).or_default();
            *known = chance.plus(known);
        }
        let covered: Vec<_> = merged.keys().map(|tours| fleet.covered(tours)).collect();
        let costs: Vec<_> = merged.keys().map(|tours| fleet.cost(tours)).collect();
        let (costs, unit) = number::over_one_denominator(&costs);
        // The coverage, the cost and the sum of the chances, from their values or from their slopes.
        let totals = |part: fn(&Germ) -> &Rational| {
            let parts: Vec<_> = merged.values().map(part).cloned().collect();
            let (parts, over) = number::over_one_denominator(&parts);
            let mut coverage = vec![IBig::ZERO; game.targets().len()];
            for (targets, part) in covered.iter().zip(&parts) {
                targets.iter().for_each(|&target| coverage[target] += part);
            }
            let cost = parts.iter().zip(&costs).map(|(part, cost)| part * cost).sum();
            let fraction = |sum| Rational::from_parts(sum, over.clone());
            let coverage: Vec<_> = coverage.into_iter().map(fraction).collect();
            (coverage, Rational::from_parts(cost, &over * &unit), fraction(parts.iter().sum()))
        };
        let (limit, value, used) = totals(|chance| &chance.value);
        let (direction, slope, drift) = totals(|chance| &chance.slope);
        merged.insert(Vec::new(), Germ { value: Rational::ONE - used, slope: -drift });
        merged.retain(|_, chance| *chance != Germ::default());
        let moves = merged.values().any(|chance| !chance.slope.is_zero());
        let mut draws: Vec<_> = merged.into_iter().collect();
        draws.sort_by(|a, b| b.1.cmp(&a.1));
        let lottery = Self { draws, cost: Germ { value, slope } };
        Approach { limit, direction: moves.then_some(direction), lottery: Some(lottery) }
    }

    /// The same for chances in floats, rounded to so many decimals. Those that lose most are rounded
    /// up, so that the sum is kept.
    pub fn rounded<'a>(
        game: &Security,
        draws: impl Iterator<Item = (&'a [usize], f64)>,
        decimals: u32,
    ) -> Approach {
        let unit = 10u64.pow(decimals);
        let mut draws: Vec<_> =
            draws.map(|(tours, chance)| (tours, chance.clamp(0.0, 1.0) * unit as f64)).collect();
        draws.sort_by(|a, b| b.1.fract().total_cmp(&a.1.fract()));
        let missing = draws.iter().map(|draw| draw.1.fract()).sum::<f64>().round() as usize;
        let mut left = unit;
        let rounded = draws.into_iter().enumerate().map(|(rank, (tours, parts))| {
            let parts = (parts as u64 + u64::from(rank < missing)).min(left);
            left -= parts;
            (tours.to_vec(), Germ::fixed(Rational::from_parts(parts.into(), unit.into())))
        });
        Self::approach(game, rounded)
    }

    /// The lottery at `t`.
    pub(super) fn step(&self, t: &Rational) -> Self {
        let at = |germ: &Germ| Germ::fixed(&germ.value + &germ.slope * t);
        let draws = self.draws.iter().map(|(tours, chance)| (tours.clone(), at(chance)));
        let mut draws: Vec<_> = draws.filter(|draw| !draw.1.value.is_zero()).collect();
        draws.sort_by(|a, b| b.1.cmp(&a.1));
        Self { draws, cost: at(&self.cost) }
    }

    pub(super) fn is_playable(&self) -> bool {
        self.draws.iter().all(|(_, chance)| *chance >= Germ::default())
    }

    /// The tours of all its deployments, one after another.
    pub fn tours(&self) -> Vec<usize> {
        self.draws.iter().flat_map(|(tours, _)| tours).copied().collect()
    }
}
