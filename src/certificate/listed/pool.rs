//! Weights on the attackers' deviations that many anchors share.
//!
//! Whatever the anchor is, a deviation to a target that no attacker takes pays the same. So the sum of
//! the rows is worked out once for attackers who are alone, and mended at each anchor's own targets.

use std::collections::HashMap;
use std::io::Read;

use dashu_ratio::Relaxed;
use rustc_hash::FxHashMap;

use super::step;
use crate::certificate::format::{CONSTRAINT, MAX_POOLED, STAYS, STEP, Upper};
use crate::certificate::model::{Affine, Model, Side};
use crate::certificate::reader::{Reader, malformed};
use crate::certificate::{invalid, refuted};
use crate::error::InputError;
use crate::game::{Game, Interaction, Security};
use crate::number::Rational;

/// Sites are forgotten once they are this many.
const REMEMBERED: usize = 1 << 20;

/// For each end of a range of coverage, a payoff and a sum of rows. They are not reduced, which is quicker.
type Site = [[Relaxed; 2]; 2];

struct Pool<'a> {
    game: &'a Security,
    /// The weight on each deviation, and each attacker's total.
    weights: HashMap<(usize, usize), Rational>,
    totals: Vec<Rational>,
    /// The sum without the payoffs of staying: its slope in each coverage, and its largest value from the
    /// floors to the caps.
    slopes: Vec<Rational>,
    most: Rational,
}

/// The largest value of a multiple of a target's coverage.
fn most(game: &Security, target: usize, slope: &Rational) -> Rational {
    let own = &game.targets()[target];
    slope * if *slope > Rational::ZERO { &own.max_coverage } else { &own.min_coverage }
}

impl<'a> Pool<'a> {
    fn read(model: &Model<'a>, reader: &mut Reader<impl Read>) -> Result<Self, InputError> {
        let Game::Security(game) = model.game else {
            return Err(invalid("only a security game has pools"));
        };
        // The first row is the resources, less the coverage.
        let price = reader.double()?;
        let terms = (0..model.entries).map(|target| (target, -&price)).collect();
        let mut sum = Affine { constant: price * Rational::from(game.resources()), terms };
        let (mut weights, mut totals) = (HashMap::new(), vec![Rational::ZERO; model.actions.len()]);
        while let code @ 1.. = reader.number()? {
            let weight = reader.double()?;
            let unfounded = || invalid(format!("row {code} cannot be in a pool"));
            if code % STEP == STAYS % STEP {
                let (attacker, action) = step::deviation(model, (code - STAYS) / STEP)?;
                sum.add(&-&weight, &model.reply(attacker, action, Side::Low));
                sum.constant += &weight * &model.tolerance;
                totals[attacker] += &weight;
                *weights.entry((attacker, action)).or_default() += weight;
            } else {
                let end = code.checked_sub(CONSTRAINT).filter(|end| end % STEP == 0);
                let end = end.and_then(|end| usize::try_from(end / STEP).ok());
                sum.add(&weight, &end.and_then(|end| model.constraint(end)).ok_or_else(unfounded)?);
            }
            if sum.terms.len() > 8 * model.entries {
                sum.gather();
            }
        }
        sum.gather();
        let slopes: Vec<_> = sum.terms.into_iter().map(|term| term.1).collect();
        let parts = slopes.iter().enumerate().map(|(target, slope)| most(game, target, slope));
        let most = parts.fold(sum.constant, |sum, part| sum + part);
        Ok(Self { game, weights, totals, slopes, most })
    }

    /// What the attackers who take one action add to the leader's payoff, and to the largest value of the
    /// pool's rows, at the floor and at the cap.
    fn site(&self, action: usize, members: u64) -> Site {
        let (game, attackers) = (self.game, self.game.attackers().iter().enumerate());
        let (target, is_there) = (game.targets().get(action), |own: usize| members >> own & 1 == 1);
        let is_shared = target.is_some() && game.interaction() == Interaction::Shared;
        let at_end = |coverage: &Rational| {
            let paid = |[covered, uncovered]: [&Rational; 2], crowd: u32| {
                let crowd = Rational::from(if is_shared { crowd } else { 1 });
                coverage * covered + (Rational::ONE - coverage) * uncovered / crowd
            };
            let (mut pays, mut rows, crowd) =
                (Rational::ZERO, Rational::ZERO, members.count_ones());
            for (index, attacker) in attackers.clone() {
                if is_there(index) {
                    rows += &self.totals[index] * paid(attacker.payoffs(action, true), crowd);
                }
                if is_there(index) && target.is_some() {
                    pays += &attacker.weight * paid(game.defender_payoffs(index, action), crowd);
                }
                if let Some(weight) = self.weights.get(&(index, action)) {
                    let (low, crowd) =
                        (attacker.payoffs(action, false), crowd + u32::from(!is_there(index)));
                    rows += weight * (paid(low, 1) - paid(low, crowd));
                }
            }
            if let Some(slope) = self.slopes.get(action) {
                rows += slope * coverage - most(game, action, slope);
            }
            [pays, rows].map(Rational::relax)
        };
        let ends = target.map(|own| [&own.min_coverage, &own.max_coverage]);
        ends.unwrap_or([&Rational::ZERO; 2]).map(at_end)
    }
}

/// The pools of a proof, and the sites that have been worked out for them.
#[derive(Default)]
pub(super) struct Pools<'a> {
    pools: Vec<Pool<'a>>,
    sites: FxHashMap<(usize, usize, u64), Site>,
}

impl<'a> Pools<'a> {
    pub fn read(
        &mut self,
        model: &Model<'a>,
        reader: &mut Reader<impl Read>,
    ) -> Result<(), InputError> {
        if self.pools.len() * model.actions.iter().sum::<usize>() > MAX_POOLED {
            return Err(malformed("there are too many pools"));
        }
        Pool::read(model, reader).map(|pool| self.pools.push(pool))
    }

    /// Reads and checks a leaf that has the anchor's payoff once, and a pool's rows times a factor.
    pub fn leaf(
        &mut self,
        (model, upper): (&Model, &Upper),
        anchor: usize,
        reader: &mut Reader<impl Read>,
    ) -> Result<(), InputError> {
        let (number, factor) =
            (reader.index(self.pools.len(), "a pool")?, reader.double()?.relax());
        if self.sites.len() > REMEMBERED {
            self.sites.clear();
        }
        let (pool, attackers) = (&self.pools[number], 0..model.actions.len());
        let mut total = &factor * pool.most.as_relaxed() - upper.value.0.as_relaxed();
        for attacker in attackers.clone() {
            let action = model.action(anchor, attacker);
            let there = attackers.clone().filter(|&own| model.action(anchor, own) == action);
            let members = there.fold(0u64, |members, own| members | 1 << own);
            if members.trailing_zeros() as usize == attacker {
                let site = self.sites.entry((number, action, members));
                let ends = site.or_insert_with(|| pool.site(action, members)).each_ref();
                let [low, high] = ends.map(|[pays, rows]| pays + &factor * rows);
                total += low.max(high);
            }
        }
        refuted(&total.into_parts().0.into(), !upper.strict)
    }
}
