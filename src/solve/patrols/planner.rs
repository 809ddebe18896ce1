//! The two LPs on the rows of a case, and the making of deployments for the second.
//!
//! The *marginals* give each schedule a share, count overlaps twice, and may waste coverage. No
//! lottery does better. The *lotteries* mix the deployments that have been made so far.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::attackers::Attackers;
use super::master::{Master, Named};
use super::pricing::{self, Packer, Prices, Proof, Tours};
use super::rows::{Limit, Row};
use crate::halt::{Halt, Halted};
use crate::lp::sparse::exact::{Settled, Solution};
use crate::lp::sparse::{self, Boundary, Column, Fit, Form, Status};
use crate::number::Rational;
use crate::view::{Approach, Lottery};

/// Deployments are sought at prices that lean this far to those that have served before, which
/// swing less than the LP's own. If that finds none, they lean less.
const LEANINGS: [f64; 4] = [0.95, 0.8, 0.5, 0.0];

/// How many deployments a round starts from.
const STARTS: usize = 12;

/// The lotteries have reached the marginals if they are within this share of the payoffs' range.
const REACHED: f64 = 1e-11;

/// Further from them than this share, they start with a herd of deployments.
const FAR: f64 = 0.02;

/// What the herd adds to a price for each deployment by which it is behind, as a share of the mean price.
const URGE: f64 = 0.1;

pub(super) struct Planner<'a> {
    tours: &'a Tours<'a>,
    pub marginals: Master,
    pub lotteries: Master,
    /// The deployment of each of the lotteries' columns, with whether it must stay in the LP.
    deployments: Vec<(Vec<usize>, bool)>,
    packer: Packer<'a>,
}

impl<'a> Planner<'a> {
    /// For the yields of so many groups, less the cost.
    pub fn new(tours: &'a Tours<'a>, limits: Vec<Limit>, groups: usize) -> Self {
        let (fleet, targets) = (tours.fleet, tours.game.targets().len());
        let starts = [targets, targets + fleet.kinds.len().max(1)];
        let named =
            |(row, form, boundary)| (row, Rc::new(sparse::Row::new(form, boundary, |_| 1.0)));
        let units = |kind, count: usize| {
            let form =
                Form { constant: count.into(), terms: vec![(targets + kind, Rational::NEG_ONE)] };
            named((Row::Units(kind), form, Boundary::Tight))
        };
        let mut loose: Vec<Named> = limits.into_iter().map(named).collect();
        // Every deployment keeps a floor of 0 and a cap of 1, and takes all the units at once.
        let binds = |(row, own): &&Named| match row {
            Row::Floor(_) => !own.form.constant.is_zero(),
            Row::Cap(_) => !own.form.constant.is_one(),
            _ => true,
        };
        let whole = loose.iter().filter(binds).cloned().chain([units(0, 1)]).collect();
        loose.extend(fleet.kinds.iter().enumerate().map(|(kind, own)| units(kind, own.count)));
        let [mut marginals, lotteries] =
            [loose, whole].map(|rows| Master::new(starts, groups, rows, tours.unit));
        let waste = |target| Column {
            quantities: vec![target],
            sign: -1,
            gain: Rational::ZERO,
            float_gain: 0.0,
        };
        let share = |(tour, own): (usize, &crate::game::Tour)| column(tours, &[tour], own.kind);
        marginals.program.columns.extend((0..targets as u32).map(waste));
        marginals.program.columns.extend(fleet.tours.iter().enumerate().map(share));
        let deployments = vec![(Vec::new(), true); lotteries.yield_columns()];
        Self { tours, marginals, lotteries, deployments, packer: Packer::new(tours) }
    }

    /// For one yield alone, whatever it costs.
    pub fn for_levels(tours: &'a Tours<'a>, limits: Vec<Limit>) -> Self {
        let mut planner = Self::new(tours, limits, 1);
        let first = planner.marginals.yield_columns();
        for column in &mut planner.marginals.program.columns[first..] {
            (column.gain, column.float_gain) = Default::default();
        }
        planner
    }

    /// Takes the rows about the attackers, which bound the yields of the first so many groups.
    pub fn load(&mut self, attackers: &Attackers, rows: Vec<Row>, groups: usize) {
        let yields = self.lotteries.program.quantities - self.lotteries.yield_columns() / 2;
        let unit = |quantity| if quantity < yields { 1.0 } else { self.tours.unit };
        let named = |row: Row| {
            let (mut form, boundary) = row.form(attackers);
            form.terms.extend(row.bounded_group().map(|group| (yields + group, Rational::NEG_ONE)));
            (row, Rc::new(sparse::Row::new(form, boundary, unit)))
        };
        let rows: Vec<Named> = rows.into_iter().map(named).collect();
        self.marginals.load(rows.clone(), groups);
        self.lotteries.load(rows, groups);
    }

    /// Solves the marginals in floats.
    pub fn relax(&mut self, fit: Fit, halt: Halt) -> Result<Status, Halted> {
        self.marginals.solve(fit, halt)
    }

    pub fn settle_marginals(&mut self, halt: Halt) -> Result<Settled, Halted> {
        self.relax(Fit::Sharp, halt)?;
        self.marginals.settle(&|_| false, halt)
    }

    /// Makes deployments until the lotteries reach the last marginals, or `patience` tries from each
    /// start find none that helps. `progress` sees each round.
    pub fn generate(
        &mut self,
        (fit, patience): (Fit, usize),
        halt: Halt,
        mut progress: impl FnMut(&Self) -> Result<(), Halted>,
    ) -> Result<Status, Halted> {
        let targets = self.tours.game.targets().len();
        let goal = self.marginals.estimate() - REACHED * self.tours.unit;
        let (mut centre, mut tries) = (self.marginals.simplex.prices[..targets].to_vec(), 0);
        let mut is_first = true;
        loop {
            let status = self.lotteries.solve(fit, halt)?;
            if status == Status::Unfinished || goal.is_finite() && self.lotteries.estimate() >= goal
            {
                return Ok(status);
            }
            if std::mem::take(&mut is_first)
                && self.lotteries.estimate() < goal - FAR * self.tours.unit
            {
                self.herd(&centre, halt)?;
                continue;
            }
            progress(self)?;
            self.prune();
            while !self.add_round(&mut centre, tries, halt)? {
                if tries >= patience {
                    return Ok(status);
                }
                tries = (4 * tries).clamp(4, patience.max(4));
            }
        }
    }

    /// Adds a run of deployments that together come near the coverage of the marginals. Each is packed
    /// at their prices, raised where those before it have fallen behind. That needs no pivots.
    fn herd(&mut self, centre: &[f64], halt: Halt) -> Result<(), Halted> {
        let [wanted, _] = self.marginals.point();
        let urge = URGE * centre.iter().map(|price| price.abs()).sum::<f64>() / centre.len() as f64;
        let (mut behind, mut found, mut last) =
            (vec![0.0; centre.len()], FxHashSet::default(), Vec::new());
        for _ in 0..2 * wanted.iter().filter(|&&own| own > 0.0).count() {
            halt()?;
            let prices: Vec<f64> =
                centre.iter().zip(&behind).map(|(price, behind)| price + urge * behind).collect();
            self.packer.set_prices(&prices, 1.0);
            last = self.packer.pack(&last, 0);
            self.tours.fleet.covered(&last).into_iter().for_each(|target| behind[target] -= 1.0);
            behind
                .iter_mut()
                .zip(&wanted)
                .for_each(|(own, wanted)| *own = f64::max(*own + wanted, -2.0));
            let column = column(self.tours, &last, 0);
            if found.insert(column.quantities.clone()) {
                self.lotteries.program.columns.push(column);
                self.deployments.push((last.clone(), false));
            }
        }
        Ok(())
    }

    /// Adds the deployments that one round of local search finds to help. Returns whether it found any.
    fn add_round(&mut self, centre: &mut [f64], tries: usize, halt: Halt) -> Result<bool, Halted> {
        let (simplex, before) = (&self.lotteries.simplex, self.deployments.len());
        let (own, is_mending) = (simplex.prices[..centre.len()].to_vec(), simplex.is_mending());
        // While it mends its rows, the LP's prices have no unit.
        let size = |prices: &[f64]| prices.iter().map(|price| price.abs()).sum::<f64>().max(1e-30);
        let scale = if is_mending { size(centre) / size(&own) } else { 1.0 };
        let used: Vec<usize> = simplex.basis().corners.clone();
        let mut found = FxHashSet::default();
        for leaning in LEANINGS {
            let mix =
                |(centre, own): (&f64, &f64)| leaning * centre + (1.0 - leaning) * scale * own;
            let prices: Vec<f64> = centre.iter().zip(&own).map(mix).collect();
            self.packer.set_prices(&prices, if is_mending { 0.0 } else { 1.0 });
            for start in 0..STARTS {
                halt()?;
                let from = self.packer.pick(&used).filter(|_| start > 0);
                let deployment =
                    self.packer.pack(from.map_or(&[], |at| &self.deployments[at].0), tries);
                let column = column(self.tours, &deployment, 0);
                if self.lotteries.simplex.wants(&column) && found.insert(column.quantities.clone())
                {
                    self.lotteries.program.columns.push(column);
                    self.deployments.push((deployment, false));
                }
            }
            if self.deployments.len() > before {
                return Ok(true);
            }
            // No deployment seems to profit at these prices either, and they are nearer the LP's.
            if !is_mending && leaning == LEANINGS[0] {
                centre.copy_from_slice(&prices);
            }
        }
        Ok(false)
    }

    /// Once the unused deployments are many, drops those that are furthest from being of use.
    fn prune(&mut self) {
        let Master { program, simplex, .. } = &mut self.lotteries;
        let spare = 30 + simplex.basis().corners.len() / 2;
        let is_free =
            |&at: &usize| !self.deployments[at].1 && !simplex.basis().corners.contains(&at);
        let free = (0..program.columns.len()).filter(is_free);
        let mut free: Vec<_> = free.map(|at| (simplex.profit(&program.columns[at]), at)).collect();
        if free.len() < 2 * spare {
            return;
        }
        free.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let mut dropped: Vec<usize> = free[spare..].iter().map(|own| own.1).collect();
        dropped.sort_unstable();
        simplex.renumber(|at| at - dropped.partition_point(|&gone| gone < at));
        for &at in dropped.iter().rev() {
            program.columns.remove(at);
            self.deployments.remove(at);
        }
    }

    /// Proves that no deployment profits at some prices. Otherwise it adds one that does, for good,
    /// and tells how much `patience` finding it took.
    pub fn price(
        &mut self,
        prices: &Prices,
        is_recorded: bool,
        halt: Halt,
    ) -> Result<Priced, Halted> {
        Ok(match pricing::refute(self.tours, prices, &mut self.packer, is_recorded, halt)? {
            Ok(proof) => Priced::Proved(proof),
            Err((deployment, patience)) => {
                let column = column(self.tours, &deployment, 0);
                // Floats that have left a column out may go on asking for it.
                let is_known =
                    |own: &Column| own.quantities == column.quantities && own.gain == column.gain;
                let is_wanted = self.lotteries.simplex.wants(&column)
                    && !self.lotteries.program.columns.iter().any(is_known);
                self.lotteries.program.columns.push(column);
                self.deployments.push((deployment, true));
                Priced::Found { patience, is_wanted }
            }
        })
    }

    /// The coverage and the deployments of an exact solution of the lotteries.
    pub fn approach(&self, solution: &Solution) -> Approach {
        let draws = solution
            .shares
            .iter()
            .map(|(at, share)| (self.deployments[*at].0.clone(), share.clone()));
        Lottery::approach(self.tours.game, draws)
    }

    /// The same for the last solution in floats, rounded to decimals that keep its margins.
    pub fn rounded(&self) -> Approach {
        let draws =
            self.lotteries.simplex.shares().map(|(at, share)| (&self.deployments[at].0[..], share));
        Lottery::rounded(self.tours.game, draws.filter(|draw| !draw.0.is_empty()), 10)
    }
}

pub(super) enum Priced {
    Proved(Proof),
    /// Floats agree that the deployment helps if it `is_wanted`.
    Found {
        patience: usize,
        is_wanted: bool,
    },
}

/// The column of a deployment, or of one tour, which counts as a unit of a kind.
fn column(tours: &Tours, deployment: &[usize], kind: usize) -> Column {
    let covered = tours.fleet.covered(deployment).into_iter();
    let gain = -tours.fleet.cost(deployment);
    Column {
        quantities: covered
            .chain([tours.game.targets().len() + kind])
            .map(|at| at as u32)
            .collect(),
        sign: 1,
        float_gain: -Tours::float_cost(&-&gain, tours.unit),
        gain,
    }
}
