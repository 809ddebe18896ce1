//! The best deployment at some prices on the targets: a weighted covering problem.
//!
//! A [packer](packer) finds good deployments quickly. [`refute`] searches them all, and its steps are
//! a proof.

mod packer;
mod packing;
mod part;
mod search;

pub(super) use packer::Packer;
pub(super) use search::{Proof, refute};

use std::ops::Range;

use dashu_int::{IBig, UBig};

use crate::game::{Fleet, Security};
use crate::number::{self, Rational};

/// A game's tours, laid out for pricing.
pub(super) struct Tours<'a> {
    pub game: &'a Security,
    pub fleet: &'a Fleet,
    /// How much payoff floats count as 1.
    pub unit: f64,
    /// Every cost is a whole number of these.
    pub cost_step: Rational,
    steps: Vec<IBig>,
    /// The costs in floats' unit.
    costs: Vec<f64>,
    /// The tours of each kind, and those through each target.
    ranges: Vec<Range<usize>>,
    through: Vec<Vec<u32>>,
}

impl<'a> Tours<'a> {
    /// `spread` is the width of the range of the defender's payoffs.
    pub fn new(game: &'a Security, spread: f64) -> Self {
        let fleet = game.fleet().expect("the game has kinds of resource");
        let costs: Vec<_> = fleet.tours.iter().map(|tour| tour.cost.clone()).collect();
        let (steps, over) = number::over_one_denominator(&costs);
        let unit = if spread > 1e-200 { spread } else { 1.0 };
        let mut through = vec![Vec::new(); game.targets().len()];
        for (index, tour) in fleet.tours.iter().enumerate() {
            tour.targets.iter().for_each(|&target| through[target].push(index as u32));
        }
        Self {
            game,
            fleet,
            unit,
            cost_step: Rational::from_parts(IBig::ONE, over),
            steps,
            costs: costs.iter().map(|cost| Self::float_cost(cost, unit)).collect(),
            ranges: (0..fleet.kinds.len()).map(|kind| fleet.tours_of(kind)).collect(),
            through,
        }
    }

    /// A cost in floats' unit, cut so that sums of them stay finite.
    pub fn float_cost(cost: &Rational, unit: f64) -> f64 {
        (number::nearest(cost) / unit).min(1e100)
    }

    #[inline]
    fn targets(&self, tour: usize) -> &[usize] {
        &self.fleet.tours[tour].targets
    }

    #[inline]
    fn kind(&self, tour: usize) -> usize {
        self.fleet.tours[tour].kind
    }

    fn counts(&self) -> Vec<usize> {
        self.fleet.kinds.iter().map(|kind| kind.count).collect()
    }
}

/// A deployment's *profit* is the constant, plus the prices of the targets that it covers, less the
/// rate times the steps of its cost.
pub(super) struct Prices {
    pub targets: Vec<IBig>,
    pub constant: IBig,
    pub rate: IBig,
    /// All of those are over this.
    pub unit: UBig,
    /// Whether a profit of 0 is as good as a loss.
    pub allows_zero: bool,
}

impl Prices {
    /// Whether so much profit is none.
    pub fn refutes(&self, profit: &IBig) -> bool {
        *profit < IBig::ZERO || self.allows_zero && profit.is_zero()
    }

    fn profit(&self, tours: &Tours, deployment: &[usize]) -> IBig {
        let earned: IBig =
            tours.fleet.covered(deployment).into_iter().map(|at| &self.targets[at]).sum();
        earned + &self.constant
            - deployment.iter().map(|&at| &tours.steps[at]).sum::<IBig>() * &self.rate
    }

    /// At least any deployment's profit: what the best tours would earn if they never overlapped.
    pub fn relaxed(&self, tours: &Tours) -> IBig {
        part::Part::whole(tours).bound_apart(tours, self)
    }
}
