//! Some of the deployments, and a bound on their profit.
//!
//! Each open target's price is split. A *sure* part is earned whatever happens, and the rest is paid
//! to every tour through the target, however many there are. No deployment earns more than that gives,
//! and the tours no longer affect each other. So each kind just takes its best ones.

use std::cmp::Ordering::{Equal, Greater, Less};

use dashu_int::{IBig, UBig};

use super::{Prices, Tours};

#[derive(Clone)]
pub(super) struct Part {
    /// The tours that every deployment here has, and the others that they may have, in order.
    pub taken: Vec<usize>,
    pub allowed: Vec<usize>,
    /// The units of each kind that the taken tours leave.
    pub left: Vec<usize>,
    /// Which targets count as covered already.
    pub is_covered: Vec<bool>,
}

/// Prices in floats, scaled to at most 1.
pub(super) struct Floats {
    pub targets: Vec<f64>,
    /// The cost of each tour.
    pub costs: Vec<f64>,
    pub constant: f64,
    /// More than the rounding in any bound.
    pub noise: f64,
}

/// A bound in floats, and the bound for the deployments that have each allowed tour.
pub(super) struct Estimate {
    pub bound: f64,
    pub with_each: Vec<f64>,
}

impl Part {
    pub fn whole(tours: &Tours) -> Self {
        let left = tours.counts();
        let allowed = (0..tours.costs.len()).filter(|&tour| left[tours.kind(tour)] > 0).collect();
        Self { taken: Vec::new(), allowed, left, is_covered: vec![false; tours.through.len()] }
    }

    /// The deployments that have a tour. Having it twice would add nothing but cost.
    pub fn take(&mut self, tours: &Tours, tour: usize) {
        self.taken.push(tour);
        self.left[tours.kind(tour)] -= 1;
        self.allowed.retain(|&own| own != tour && self.left[tours.kind(own)] > 0);
        tours.targets(tour).iter().for_each(|&target| self.is_covered[target] = true);
    }

    /// Those that leave a target out.
    pub fn avoid(&mut self, tours: &Tours, target: usize) {
        self.allowed.retain(|&tour| !tours.targets(tour).contains(&target));
    }

    /// Takes out each tour that another outdoes, and returns those pairs. The other is of its kind,
    /// costs no more, earns every price that it earns, and pays no negative one that it does not.
    pub fn thin(&mut self, tours: &Tours, prices: &Prices) -> Vec<[usize; 2]> {
        let sign = |(price, &is_covered): (&IBig, &bool)| {
            if is_covered { Equal } else { price.cmp(&IBig::ZERO) }
        };
        let signs: Vec<_> = prices.targets.iter().zip(&self.is_covered).map(sign).collect();
        let has_all = |tour: usize, sign, other: usize| {
            tours
                .targets(other)
                .iter()
                .all(|at| signs[*at] != sign || tours.targets(tour).contains(at))
        };
        let (mut is_allowed, mut pairs) = (vec![false; tours.costs.len()], Vec::new());
        self.allowed.iter().for_each(|&tour| is_allowed[tour] = true);
        self.allowed.retain(|&tour| {
            let earned = tours.targets(tour).iter().filter(|&&at| signs[at] == Greater);
            let rivals = earned.map(|&at| &tours.through[at]).min_by_key(|through| through.len());
            let outdoes = |&other: &usize| {
                is_allowed[other]
                    && other != tour
                    && tours.kind(other) == tours.kind(tour)
                    && has_all(other, Greater, tour)
                    && has_all(tour, Less, other)
                    && tours.steps[other] <= tours.steps[tour]
            };
            let better = rivals.into_iter().flatten().map(|&other| other as usize).find(outdoes);
            is_allowed[tour] = better.is_none();
            pairs.extend(better.map(|better| [tour, better]));
            better.is_none()
        });
        pairs
    }

    /// The price of each target that is still to be earned, and 0 for the others.
    pub fn open(&self, floats: &Floats) -> Vec<f64> {
        let prices = floats.targets.iter().zip(&self.is_covered);
        prices.map(|(price, &is_covered)| if is_covered { 0.0 } else { price.max(0.0) }).collect()
    }

    /// The bound if these shares of the open prices are sure.
    pub fn estimate(&self, tours: &Tours, floats: &Floats, shares: &[f64]) -> Estimate {
        let (mut paid, mut bound) = (self.open(floats), floats.constant);
        for (target, (paid, share)) in paid.iter_mut().zip(shares).enumerate() {
            bound += if self.is_covered[target] { floats.targets[target] } else { share * *paid };
            *paid *= 1.0 - share;
        }
        bound -= self.taken.iter().map(|&tour| floats.costs[tour]).sum::<f64>();
        let earning = |&tour: &usize| {
            tours.targets(tour).iter().map(|&target| paid[target]).sum::<f64>() - floats.costs[tour]
        };
        let mut with_each = Vec::with_capacity(self.allowed.len());
        for allowed in self.allowed.chunk_by(|&a, &b| tours.kind(a) == tours.kind(b)) {
            let earnings: Vec<f64> = allowed.iter().map(earning).collect();
            let mut best: Vec<f64> = earnings.iter().copied().filter(|own| *own > 0.0).collect();
            // A tour that is forced in takes the unit that earns least.
            let (units, mut last) = (self.left[tours.kind(allowed[0])], 0.0);
            if best.len() >= units {
                last = *best.select_nth_unstable_by(units - 1, |a, b| b.total_cmp(a)).1;
            }
            bound += best.iter().take(units).sum::<f64>();
            with_each.extend(earnings.into_iter().map(|earning| earning - last));
        }
        with_each.iter_mut().for_each(|own| *own += bound);
        Estimate { bound, with_each }
    }

    /// The bound in whole numbers, if so much of each price is sure. Both are over `unit`.
    pub fn exact_bound(&self, tours: &Tours, prices: &Prices, sure: &[IBig], unit: &UBig) -> IBig {
        let spent: IBig = self.taken.iter().map(|&tour| &tours.steps[tour]).sum();
        let (mut bound, rate) =
            ((&prices.constant - spent * &prices.rate) * unit, &prices.rate * unit);
        let mut paid = vec![IBig::ZERO; prices.targets.len()];
        for (target, price) in prices.targets.iter().map(|price| price * unit).enumerate() {
            if self.is_covered[target] {
                bound += price;
            } else if price > IBig::ZERO {
                paid[target] = (&price - &sure[target]).max(IBig::ZERO);
                bound += price - &paid[target];
            }
        }
        for allowed in self.allowed.chunk_by(|&a, &b| tours.kind(a) == tours.kind(b)) {
            let earning = |&tour: &usize| {
                tours.targets(tour).iter().map(|&at| &paid[at]).sum::<IBig>()
                    - &rate * &tours.steps[tour]
            };
            let mut earnings: Vec<_> =
                allowed.iter().map(earning).filter(|own| *own > IBig::ZERO).collect();
            earnings.sort_unstable_by(|a, b| b.cmp(a));
            bound += earnings.iter().take(self.left[tours.kind(allowed[0])]).sum::<IBig>();
        }
        bound
    }

    /// The same if nothing is sure.
    pub fn bound_apart(&self, tours: &Tours, prices: &Prices) -> IBig {
        self.exact_bound(tours, prices, &vec![IBig::ZERO; prices.targets.len()], &UBig::ONE)
    }
}
