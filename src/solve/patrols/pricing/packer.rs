//! Local search for a profitable deployment.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::Tours;
use crate::vector;

/// A change must gain this share of all prices to count, so that rounding cannot make a cycle.
const GAIN: f64 = 1e-12;

pub(in crate::solve::patrols) struct Packer<'a> {
    tours: &'a Tours<'a>,
    rng: ChaCha8Rng,
    prices: Vec<f64>,
    rate: f64,
    noise: f64,
    /// What each tour earns by itself.
    alone: Vec<f64>,
    /// The deployment so far: its tours, its profit, and the units of each kind that are idle.
    chosen: Vec<usize>,
    profit: f64,
    idle: Vec<usize>,
    /// How many of its tours cover each target, and what each tour would add to it.
    covers: Vec<u32>,
    gains: Vec<f64>,
}

impl<'a> Packer<'a> {
    pub fn new(tours: &'a Tours<'a>) -> Self {
        let (prices, alone, chosen, idle, covers, gains) = Default::default();
        let (rng, rate, noise, profit) = (ChaCha8Rng::seed_from_u64(0), 0.0, 0.0, 0.0);
        Self { tours, rng, prices, rate, noise, alone, chosen, profit, idle, covers, gains }
    }

    /// `rate` multiplies the costs.
    pub fn set_prices(&mut self, prices: &[f64], rate: f64) {
        let tours = self.tours;
        let alone = |(tour, cost): (usize, &f64)| {
            tours.targets(tour).iter().map(|&target| prices[target]).sum::<f64>() - rate * cost
        };
        self.alone.clear();
        self.alone.extend(tours.costs.iter().enumerate().map(alone));
        self.noise = GAIN * prices.iter().map(|price| price.abs()).sum::<f64>();
        (self.prices, self.rate) = (prices.to_vec(), rate);
    }

    /// One of some numbers, at random.
    pub fn pick(&mut self, numbers: &[usize]) -> Option<usize> {
        numbers.choose(&mut self.rng).copied()
    }

    /// Improves a deployment by swaps, and then `tries` times to kick it out of its rut.
    pub fn pack(&mut self, start: &[usize], tries: usize) -> Vec<usize> {
        self.chosen.clear();
        self.covers.clear();
        self.covers.resize(self.prices.len(), 0);
        self.gains.clone_from(&self.alone);
        (self.profit, self.idle) = (0.0, self.tours.counts());
        start.iter().for_each(|&tour| self.add(tour));
        self.descend();
        let (mut best, mut most) = (self.chosen.clone(), self.profit);
        for _ in 0..tries {
            let (before, profit) = (self.chosen.clone(), self.profit);
            self.kick();
            if self.profit > most + self.noise {
                self.descend();
                (best, most) = (self.chosen.clone(), self.profit);
            }
            // A small loss is taken now and then, which lets the search wander.
            let allowed =
                self.rng.random::<f64>().powi(4) * 0.3 * profit / before.len().max(1) as f64;
            if self.profit < profit - allowed {
                self.restore(&before);
            }
        }
        best
    }

    fn add(&mut self, tour: usize) {
        self.profit += self.gains[tour];
        self.chosen.push(tour);
        self.idle[self.tours.kind(tour)] -= 1;
        for &target in self.tours.targets(tour) {
            self.covers[target] += 1;
            if self.covers[target] == 1 {
                self.reprice(target, -1.0);
            }
        }
    }

    fn remove(&mut self, at: usize) -> usize {
        let tour = self.chosen.swap_remove(at);
        self.idle[self.tours.kind(tour)] += 1;
        for &target in self.tours.targets(tour) {
            self.covers[target] -= 1;
            if self.covers[target] == 0 {
                self.reprice(target, 1.0);
            }
        }
        self.profit -= self.gains[tour];
        tour
    }

    #[inline]
    fn reprice(&mut self, target: usize, sign: f64) {
        let change = sign * self.prices[target];
        if change != 0.0 {
            self.tours.through[target].iter().for_each(|&tour| self.gains[tour as usize] += change);
        }
    }

    /// The tour of a kind that adds most, if any adds more than `least`.
    fn best(&self, kind: usize, least: f64) -> Option<usize> {
        let range = self.tours.ranges[kind].clone();
        let gains = &self.gains[range.clone()];
        let most = Some(vector::extremes(gains).1).filter(|most| *most > least + self.noise)?;
        gains.iter().position(|&gain| gain == most).map(|at| range.start + at)
    }

    /// Puts idle units to work, the most gainful first.
    fn fill(&mut self) {
        loop {
            let kinds = (0..self.idle.len()).filter(|&kind| self.idle[kind] > 0);
            let best = kinds.filter_map(|kind| self.best(kind, 0.0));
            let Some(tour) = best.max_by(|&a, &b| self.gains[a].total_cmp(&self.gains[b])) else {
                return;
            };
            self.add(tour);
        }
    }

    /// Gives each unit in turn its best tour, or none, until none changes.
    fn descend(&mut self) {
        self.fill();
        let (mut at, mut settled) = (self.rng.random_range(0..=self.chosen.len()), 0);
        for _ in 0..16 * self.chosen.len() {
            if settled >= self.chosen.len() {
                break;
            }
            at = (at + 1) % self.chosen.len();
            let old = self.remove(at);
            let kept = Some(old).filter(|&old| self.gains[old] > self.noise);
            let new = self.best(self.tours.kind(old), self.gains[old].max(0.0)).or(kept);
            if let Some(tour) = new {
                self.add(tour);
                let last = self.chosen.len() - 1;
                self.chosen.swap(at, last);
            }
            settled = if new == Some(old) { settled + 1 } else { 0 };
        }
        self.fill();
    }

    /// Forces in a tour through a target that is left out, and mends the deployment around it.
    fn kick(&mut self) {
        let tours = self.tours;
        let open =
            (0..self.prices.len()).filter(|&at| self.covers[at] == 0 && self.prices[at] > 0.0);
        let Some(target) = self.pick(&open.collect::<Vec<_>>()) else { return };
        let drawn = (0..3).filter_map(|_| tours.through[target].choose(&mut self.rng));
        let drawn = drawn
            .map(|&tour| tour as usize)
            .filter(|&tour| tours.fleet.kinds[tours.kind(tour)].count > 0);
        let Some(tour) = drawn.max_by(|&a, &b| self.alone[a].total_cmp(&self.alone[b])) else {
            return;
        };
        let meets =
            |&own: &usize| tours.targets(own).iter().any(|at| tours.targets(tour).contains(at));
        while let Some(at) = self.chosen.iter().position(meets) {
            self.remove(at);
        }
        if self.idle[tours.kind(tour)] == 0 {
            let alike = (0..self.chosen.len())
                .filter(|&at| tours.kind(self.chosen[at]) == tours.kind(tour));
            let at = self.pick(&alike.collect::<Vec<_>>()).expect("the kind has a unit");
            self.remove(at);
        }
        self.add(tour);
        self.fill();
    }

    /// Goes back to an earlier deployment.
    fn restore(&mut self, earlier: &[usize]) {
        while let Some(at) = self.chosen.iter().position(|tour| !earlier.contains(tour)) {
            self.remove(at);
        }
        for &tour in earlier {
            if !self.chosen.contains(&tour) {
                self.add(tour);
            }
        }
    }
}
