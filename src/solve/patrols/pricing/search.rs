//! A branch and bound that finds a deployment with a profit, or proves that there is none.
//!
//! Floats bound each [part](super::part). A bound that is too near 0 for them is worked out again in
//! whole numbers. That is common, since every deployment of the best lottery has a profit of just 0.

use dashu_base::BitTest;
use dashu_int::IBig;

use super::packing::Packing;
use super::part::{Floats, Part};
use super::{Packer, Prices, Tours};
use crate::certificate::format::{MAX_BYTES, SHARE_BITS, tag};
use crate::halt::{Halt, Halted};
use crate::lp::Basis;
use crate::number::{self, Rational};
use crate::solve::search::Pen;

/// The steps of the search, as a certificate has them.
pub(in crate::solve::patrols) type Proof = Vec<u8>;

const WHOLE: f64 = (1u32 << SHARE_BITS) as f64;

/// Tours are compared with each other once no more than so many are allowed.
const THINNED: usize = 2000;

/// A part takes about as long as so many of the packer's tries.
const TRIES_A_PART: usize = 60;

/// A deployment with a profit, and how many of the packer's tries finding it was worth.
type Found = (Vec<usize>, usize);

/// A part, with the sure shares and the basis of the one that it was split from.
#[derive(Clone)]
struct Node {
    part: Part,
    shares: Vec<f64>,
    basis: Basis,
    /// Its bound; until it has one, that of the other.
    bound: f64,
    /// The tour of that split, which child this is, and how far that moves the tour's share.
    origin: Option<(usize, usize, f64)>,
}

struct Search<'a> {
    tours: &'a Tours<'a>,
    prices: &'a Prices,
    floats: Floats,
    packing: Packing<'a>,
    proof: Option<Proof>,
    /// For each tour, and last for all of them: how far the bounds of first children and of second
    /// ones have fallen for each unit of its share, and how many those were.
    falls: Vec<[(f64, f64); 2]>,
}

pub(in crate::solve::patrols) fn refute(
    tours: &Tours,
    prices: &Prices,
    packer: &mut Packer,
    is_recorded: bool,
    halt: Halt,
) -> Result<Result<Proof, Found>, Halted> {
    let (floats, packing, proof) =
        (floats(tours, prices), Packing::new(tours), is_recorded.then(Vec::new));
    let costly = floats.costs.iter().zip(&tours.costs).filter(|pair| *pair.1 > 0.0);
    let rate = costly.map(|(a, b)| a / b).reduce(f64::max);
    packer.set_prices(&floats.targets, rate.filter(|rate| rate.is_finite()).unwrap_or(0.0));
    let mut search = Search {
        tours,
        prices,
        floats,
        packing,
        proof,
        falls: vec![Default::default(); tours.costs.len() + 1],
    };
    let root = Node {
        part: Part::whole(tours),
        shares: vec![0.0; prices.targets.len()],
        basis: Basis::default(),
        bound: 0.0,
        origin: None,
    };
    let (mut nodes, mut splits) = (vec![root], 0usize);
    while let Some(mut node) = nodes.pop() {
        halt()?;
        if search.closes(&mut node, halt)? {
            continue;
        }
        if node.part.allowed.is_empty() && !search.profits(&node.part.taken) {
            nodes.push(node);
            continue;
        }
        let mut used = search.packing.used();
        used.sort_by(|a, b| b.1.total_cmp(&a.1));
        used.retain(|(tour, _)| node.part.allowed.binary_search(tour).is_ok());
        let rounded = search.round(&node.part, &used);
        // The packer gets about a third of the time.
        let tries = if splits.is_multiple_of(16) { 8 * TRIES_A_PART } else { 0 };
        let packed = || Some(packer.pack(&rounded, tries)).filter(|own| search.profits(own));
        if let Some(found) = search.profits(&rounded).then(|| rounded.clone()).or_else(packed) {
            return Ok(Err((found, splits * TRIES_A_PART)));
        }
        nodes.extend(search.split(node, &used).into_iter().rev());
        splits += 1;
    }
    Ok(Ok(search.proof.unwrap_or_default()))
}

fn floats(tours: &Tours, prices: &Prices) -> Floats {
    // A tour that costs more than all else comes to is of no use, and must not blunt the other numbers.
    // Taking it for cheaper only raises a bound.
    let numbers = prices.targets.iter().chain([&prices.constant]);
    let enough = numbers.map(|own| own * own.signum()).sum::<IBig>() * 2 + 1;
    let cost = |steps: &IBig| IBig::min(steps * &prices.rate, IBig::clone(&enough));
    let dearest = tours.steps.iter().max().map(cost).unwrap_or_default();
    let bits =
        prices.targets.iter().chain([&prices.constant, &dearest]).map(BitTest::bit_len).max();
    // Every number is then at most 1 in size, and off by less than 2⁻⁵².
    let (cut, kept) = bits.map_or((0, 0), |bits| (bits.saturating_sub(120), bits.min(120)));
    let float =
        |whole: &IBig| number::nearest(&Rational::from(whole >> cut)) / 2f64.powi(kept as i32);
    // A bound adds up the targets, and for each unit a tour's targets and its cost.
    let longest = (0..tours.steps.len()).map(|tour| tours.targets(tour).len()).max().unwrap_or(0);
    let units = tours.fleet.units().min(tours.steps.len()) + 2;
    let terms = (2 * prices.targets.len() + units * (longest + 2) + 4) as f64;
    Floats {
        targets: prices.targets.iter().map(float).collect(),
        costs: tours.steps.iter().map(|steps| float(&cost(steps))).collect(),
        constant: float(&prices.constant),
        noise: 2.0 * f64::EPSILON * terms * terms,
    }
}

impl Search<'_> {
    fn profits(&self, deployment: &[usize]) -> bool {
        let Floats { targets, costs, constant, noise } = &self.floats;
        let earned: f64 = self.tours.fleet.covered(deployment).iter().map(|&at| targets[at]).sum();
        constant + earned - deployment.iter().map(|&tour| costs[tour]).sum::<f64>() > -noise
            && !self.prices.refutes(&self.prices.profit(self.tours, deployment))
    }

    /// Adds a step to the proof. One that has outgrown every certificate grows no further.
    fn record(&mut self, tag: u8, write: impl FnOnce(&mut Pen)) {
        if let Some(proof) = self.proof.as_mut().filter(|proof| proof.len() <= MAX_BYTES) {
            proof.push(tag);
            write(&mut Pen::new(proof));
        }
    }

    /// Whether a node has no deployment with a profit. If it may have, its LP has been solved.
    fn closes(&mut self, node: &mut Node, halt: Halt) -> Result<bool, Halted> {
        let (tours, prices, part) = (self.tours, self.prices, &node.part);
        let apart = part.estimate(tours, &self.floats, &vec![0.0; node.shares.len()]).bound;
        if apart <= self.floats.noise && prices.refutes(&part.bound_apart(tours, prices)) {
            self.record(tag::APART, |_| {});
            return Ok(true);
        }
        if self.sift(node) < -self.floats.noise {
            return Ok(true);
        }
        if node.part.allowed.len() <= THINNED {
            for pair in node.part.thin(tours, prices) {
                self.record(tag::OUTDONE, |pen| pair.into_iter().for_each(|tour| pen.number(tour)));
            }
        }
        let shares =
            self.packing.solve(&node.part, &self.floats, std::mem::take(&mut node.basis), halt)?;
        node.shares = shares.into_iter().map(|share| (share * WHOLE).round() / WHOLE).collect();
        node.basis = self.packing.basis();
        let (bound, total) =
            (self.sift(node), self.floats.targets.iter().map(|own| own.abs()).sum::<f64>());
        if let Some((tour, child, moved)) = node.origin.take().filter(|origin| origin.2 > 1e-3) {
            for at in [tour, tours.costs.len()] {
                let (sum, count) = &mut self.falls[at][child];
                (*sum, *count) = (*sum + (node.bound - bound).max(0.0) / moved, *count + 1.0);
            }
        }
        node.bound = bound;
        if bound < -self.floats.noise || bound > self.floats.noise + 4.0 * total / WHOLE {
            return Ok(bound < 0.0);
        }
        let sure = self.packing.settle(prices, halt)?;
        let (wholes, unit) = number::over_one_denominator(&sure);
        let closes = prices.refutes(&node.part.exact_bound(tours, prices, &wholes, &unit));
        if closes {
            let write = |pen: &mut Pen, own: &Rational| {
                pen.fraction(own.numerator(), &(own.denominator() * &prices.unit))
            };
            self.record(tag::PARTS, |pen| sure.iter().for_each(|own| write(pen, own)));
        }
        Ok(closes)
    }

    /// Returns the bound by a node's shares, and records it if it is below 0. Otherwise it takes out
    /// the tours that would bring it there.
    fn sift(&mut self, Node { part, shares, .. }: &mut Node) -> f64 {
        let (estimate, least) =
            (part.estimate(self.tours, &self.floats, shares), -self.floats.noise);
        let write =
            |pen: &mut Pen| shares.iter().for_each(|share| pen.number((share * WHOLE) as usize));
        if estimate.bound < least {
            self.record(tag::SHARES, write);
            return estimate.bound;
        }
        let mut bounds = estimate.with_each.iter();
        let out: Vec<_> = part
            .allowed
            .extract_if(.., |_| bounds.next().is_some_and(|own| *own < least))
            .collect();
        if !out.is_empty() {
            self.record(tag::SIFT, |pen| {
                write(pen);
                [out.len()].into_iter().chain(out).for_each(|number| pen.number(number));
            });
        }
        estimate.bound
    }

    /// The taken tours, and those that the LP mostly uses while there are units for them.
    fn round(&self, part: &Part, used: &[(usize, f64)]) -> Vec<usize> {
        let (mut left, mut deployment) = (part.left.clone(), part.taken.clone());
        for &(tour, _) in used.iter().filter(|own| own.1 > 0.5) {
            if let Some(fewer) = left[self.tours.kind(tour)].checked_sub(1) {
                left[self.tours.kind(tour)] = fewer;
                deployment.push(tour);
            }
        }
        deployment
    }

    /// Splits on a target with a negative price that the LP covers, or else on the tour whose share
    /// leaves most in doubt.
    fn split(&mut self, node: Node, used: &[(usize, f64)]) -> [Node; 2] {
        let (tours, floats, part) = (self.tours, &self.floats, &node.part);
        let used = used.iter();
        let stops = used.clone().flat_map(|&(tour, _)| tours.targets(tour)).copied();
        let shunned =
            stops.filter(|&at| !part.is_covered[at] && floats.targets[at] < -floats.noise);
        let (mut first, mut second) = (node.clone(), node.clone());
        if let Some(target) =
            shunned.min_by(|&a, &b| floats.targets[a].total_cmp(&floats.targets[b]))
        {
            self.record(tag::BY_TARGET, |pen| pen.number(target));
            first.part.is_covered[target] = true;
            second.part.avoid(tours, target);
            return [first, second];
        }
        let open = part.open(floats);
        let doubt = |&&(tour, share): &&(usize, f64)| {
            let size = tours.targets(tour).iter().map(|&at| open[at]).sum::<f64>();
            let fall = |child: usize| {
                let [own, all] = [tour, tours.costs.len()].map(|at| self.falls[at][child]);
                (own.0 + (all.0 + 1e-9) / (all.1 + 1.0)) / (own.1 + 1.0)
            };
            (share * (1.0 - share)).abs().max(1e-6) * fall(0) * fall(1) * size
        };
        let best = used.max_by(|a, b| doubt(a).total_cmp(&doubt(b))).copied();
        let (tour, share) = best.unwrap_or_else(|| (part.allowed[0], 0.0));
        (first.origin, second.origin) = (Some((tour, 0, 1.0 - share)), Some((tour, 1, share)));
        self.record(tag::BY_TOUR, |pen| pen.number(tour));
        first.part.take(tours, tour);
        second.part.allowed.retain(|&own| own != tour);
        [first, second]
    }
}
