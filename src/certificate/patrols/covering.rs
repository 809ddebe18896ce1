//! Checks that a sum of rows is too low at every deployment, by a case analysis of the deployments.
//!
//! A target with a positive price pays it once if it is covered. It pays no less if a *sure* part of the price
//! is paid in any case, and the rest is paid to every tour through it. Tours then do not
//! affect each other, and each kind is best served by its best ones. A negative price is left out
//! until its target is known to be covered.

use std::cmp::Ordering;
use std::collections::HashSet;
use std::io::Read;

use dashu_int::{IBig, UBig};

use crate::certificate::format::{SHARE_BITS, tag};
use crate::certificate::invalid;
use crate::certificate::model::Affine;
use crate::certificate::reader::{Reader, malformed};
use crate::error::InputError;
use crate::game::{Fleet, Security, Tour};
use crate::number::{self, Rational};

/// The most splits whose second children are still to come.
const MAX_OPEN_SPLITS: usize = 20_000;

pub(super) struct Covering<'a> {
    fleet: &'a Fleet,
    targets: usize,
    /// The cost of each tour, as a whole number of steps.
    steps: Vec<IBig>,
    step: Rational,
}

/// A sum in whole numbers: a constant, a price for each target, and a rate for each step of cost.
struct Prices {
    constant: IBig,
    targets: Vec<IBig>,
    rate: IBig,
    /// All of those are over this.
    unit: UBig,
    is_strict: bool,
}

/// The deployments that have the taken tours, and otherwise only allowed ones.
struct Part {
    taken: Vec<usize>,
    /// Targets that all of them cover, besides those of the taken tours.
    covered: Vec<usize>,
    /// All the tours, of which the first so many are allowed. A child only reorders those.
    order: Vec<usize>,
    allowed: usize,
}

/// A split, and the lengths that the part had before it.
struct Split {
    kind: u8,
    subject: usize,
    lengths: [usize; 3],
}

impl Part {
    fn keep(&mut self, mut stays: impl FnMut(usize) -> bool) {
        let (kept, dropped): (Vec<_>, Vec<_>) =
            self.order[..self.allowed].iter().partition(|&&own| stays(own));
        self.order[..self.allowed].copy_from_slice(&[&kept[..], &dropped].concat());
        self.allowed = kept.len();
    }
}

impl Prices {
    fn refute(&self, most: &IBig) -> bool {
        *most < IBig::ZERO || self.is_strict && most.is_zero()
    }

    /// Reads the sure part of each price, over one denominator.
    fn sure_parts(
        &self,
        kind: u8,
        reader: &mut Reader<impl Read>,
    ) -> Result<(Vec<IBig>, UBig), InputError> {
        let (prices, whole) = (self.targets.iter(), 1usize << SHARE_BITS);
        match kind {
            tag::APART => Ok((vec![IBig::ZERO; prices.len()], UBig::ONE)),
            tag::PARTS => {
                let parts = prices.map(|_| reader.fraction().map(|part| part * &self.unit));
                Ok(number::over_one_denominator(&parts.collect::<Result<Vec<_>, _>>()?))
            }
            _ => {
                let parts = prices
                    .map(|price| reader.index(whole + 1, "a share").map(|share| price * share));
                Ok((parts.collect::<Result<_, _>>()?, whole.into()))
            }
        }
    }
}

impl<'a> Covering<'a> {
    pub fn new(game: &'a Security) -> Self {
        let fleet = game.fleet().expect("the game has kinds of resource");
        let costs: Vec<_> = fleet.tours.iter().map(|tour| tour.cost.clone()).collect();
        let (steps, over) = number::over_one_denominator(&costs);
        Self {
            fleet,
            targets: game.targets().len(),
            steps,
            step: Rational::from_parts(IBig::ONE, over),
        }
    }

    /// Reads the proof that a sum, less the cost if it `has_cost`, is below 0 at every deployment, or
    /// at most 0 if it `is_strict`. Returns the number of its leaves.
    pub fn check(
        &self,
        sum: Affine,
        has_cost: bool,
        is_strict: bool,
        reader: &mut Reader<impl Read>,
    ) -> Result<u64, InputError> {
        let mut numbers = vec![Rational::ZERO; self.targets];
        sum.terms.into_iter().for_each(|(target, term)| numbers[target] += term);
        numbers.extend([sum.constant, if has_cost { self.step.clone() } else { Rational::ZERO }]);
        let (mut targets, unit) = number::over_one_denominator(&numbers);
        let [rate, constant] = [(); 2].map(|()| targets.pop().expect("it was just added"));
        let (prices, count) =
            (Prices { constant, targets, rate, unit, is_strict }, self.steps.len());
        let mut part = Part {
            taken: Vec::new(),
            covered: Vec::new(),
            order: (0..count).collect(),
            allowed: count,
        };
        let (mut splits, mut leaves) = (Vec::new(), 0);
        loop {
            let (kind, lengths) =
                (reader.byte()?, [part.taken.len(), part.covered.len(), part.allowed]);
            match kind {
                tag::BY_TOUR | tag::BY_TARGET if splits.len() < MAX_OPEN_SPLITS => {
                    let subject = reader.index(
                        if kind == tag::BY_TOUR { count } else { self.targets },
                        "a split",
                    )?;
                    splits.push(Split { kind, subject, lengths });
                    if kind == tag::BY_TOUR {
                        self.take(&mut part, subject)?
                    } else {
                        part.covered.push(subject)
                    }
                    continue;
                }
                tag::OUTDONE => {
                    let pair = [reader.index(count, "a tour")?, reader.index(count, "a tour")?];
                    self.replace(&prices, &mut part, pair)?;
                    continue;
                }
                tag::APART | tag::SHARES | tag::PARTS | tag::SIFT => {}
                other => {
                    return Err(malformed(format!("{other} is not a step about deployments here")));
                }
            }
            let (sure, unit) = prices.sure_parts(kind, reader)?;
            let (most, with_each) = self.bound(&prices, &part, &sure, &unit);
            if kind == tag::SIFT {
                let listed = (0..reader.index(count + 1, "a count of tours")?)
                    .map(|_| reader.index(count, "a tour"));
                let mut out = listed.collect::<Result<HashSet<_>, _>>()?;
                let mut with_each = with_each.iter();
                part.keep(|tour| {
                    !(with_each.next().is_some_and(|most| prices.refute(most)) && out.remove(&tour))
                });
                if let Some(tour) = out.iter().min() {
                    return Err(invalid(format!("tour {tour} is not shown to be of no use")));
                }
                continue;
            }
            if !prices.refute(&most) {
                return Err(invalid(
                    "the rows of a leaf are not shown to fail at every deployment",
                ));
            }
            leaves += 1;
            let Some(Split { kind, subject, lengths }) = splits.pop() else { return Ok(leaves) };
            part.taken.truncate(lengths[0]);
            part.covered.truncate(lengths[1]);
            part.allowed = lengths[2];
            match kind {
                tag::BY_TOUR => part.keep(|tour| tour != subject),
                _ => part.keep(|tour| !self.fleet.tours[tour].targets.contains(&subject)),
            }
        }
    }

    /// A second unit on the same tour would cover no more, and cost no less.
    fn take(&self, part: &mut Part, tour: usize) -> Result<(), InputError> {
        part.taken.push(tour);
        part.keep(|own| own != tour);
        match self.fleet.overdrawn(&part.taken) {
            None => Ok(()),
            Some(_) => Err(invalid(format!("no unit is left to take tour {tour}"))),
        }
    }

    /// Takes out a tour, since the sum is no lower with a better one in its place.
    fn replace(
        &self,
        prices: &Prices,
        part: &mut Part,
        [tour, better]: [usize; 2],
    ) -> Result<(), InputError> {
        let [own, other] = [tour, better].map(|at| &self.fleet.tours[at]);
        let is_covered = |target: &usize| {
            part.covered.contains(target)
                || part.taken.iter().any(|&at| self.fleet.tours[at].targets.contains(target))
        };
        let adds = |tour: &Tour, beside: &Tour, sign: Ordering| {
            let mut extra = tour.targets.iter().filter(|target| !beside.targets.contains(target));
            extra.any(|target| {
                prices.targets[*target].cmp(&IBig::ZERO) == sign && !is_covered(target)
            })
        };
        let is_alike = tour != better && own.kind == other.kind && other.cost <= own.cost;
        let outdoes =
            is_alike && !adds(own, other, Ordering::Greater) && !adds(other, own, Ordering::Less);
        let place = |wanted| part.order[..part.allowed].iter().position(|&at| at == wanted);
        let Some((at, _)) = place(tour).zip(place(better)).filter(|_| outdoes) else {
            return Err(invalid(format!("tour {better} does not outdo tour {tour}")));
        };
        part.allowed -= 1;
        part.order.swap(at, part.allowed);
        Ok(())
    }

    /// The most that the sum can be in a part, and if each allowed tour in turn is taken too. Like the
    /// sure parts, they are over `unit`.
    fn bound(&self, prices: &Prices, part: &Part, sure: &[IBig], unit: &UBig) -> (IBig, Vec<IBig>) {
        let (tours, rate) = (&self.fleet.tours, &prices.rate * unit);
        let mut left: Vec<usize> = self.fleet.kinds.iter().map(|kind| kind.count).collect();
        let (mut most, mut is_covered) = (&prices.constant * unit, vec![false; self.targets]);
        for &tour in &part.taken {
            left[tours[tour].kind] -= 1;
            most -= &rate * &self.steps[tour];
        }
        let covered = part.taken.iter().flat_map(|&tour| &tours[tour].targets).chain(&part.covered);
        covered.for_each(|&target| is_covered[target] = true);
        let mut paid = vec![IBig::ZERO; self.targets];
        for (target, price) in prices.targets.iter().enumerate() {
            if is_covered[target] {
                most += price * unit;
            } else if *price > IBig::ZERO {
                paid[target] = (price * unit - &sure[target]).max(IBig::ZERO);
                most += price * unit - &paid[target];
            }
        }
        let allowed = &part.order[..part.allowed];
        let earning = |&tour: &usize| {
            tours[tour].targets.iter().map(|&target| &paid[target]).sum::<IBig>()
                - &rate * &self.steps[tour]
        };
        let earnings: Vec<IBig> = allowed.iter().map(earning).collect();
        let mut ranked: Vec<_> =
            earnings.iter().zip(allowed).filter(|own| *own.0 > IBig::ZERO).collect();
        ranked.sort_unstable_by(|a, b| b.0.cmp(a.0));
        // What the bound gets from each kind's last unit, which a forced tour would take.
        let mut last = vec![IBig::ZERO; left.len()];
        for (earning, &tour) in ranked {
            let kind = tours[tour].kind;
            if left[kind] > 0 {
                left[kind] -= 1;
                most += earning;
                last[kind] = if left[kind] == 0 { earning.clone() } else { IBig::ZERO };
            }
        }
        let with_each =
            earnings.iter().zip(allowed).map(|(own, &tour)| &most - &last[tours[tour].kind] + own);
        let with_each = with_each.collect();
        (most, with_each)
    }
}
