//! The most that each action can pay the defender as an anchor, and the order of the anchors.
//!
//! An independent attacker has a lowest *level* to which any lottery can bring its best payoff. An
//! anchor pays it at least that, which limits the anchor's coverage. So one LP bounds all its anchors.

use super::attackers::Attackers;
use super::case::Case;
use super::planner::Planner;
use super::pricing::Tours;
use super::rows::{self, Row};
use crate::certificate::format::tag;
use crate::halt::Halted;
use crate::lp::sparse::{Fit, Form};
use crate::number::{self, Rational};
use crate::solve::run::Run;
use crate::solve::search::{Archive, Recorder};
use crate::view::View;

/// For each attacker, the actions that can be its anchor with their ceilings, highest first.
pub(super) struct Ceilings(Vec<Vec<(usize, Rational)>>);

impl Ceilings {
    pub fn prove(
        run: &Run<impl View>,
        tours: &Tours,
        attackers: &Attackers,
        archive: &Archive,
    ) -> Result<Self, Halted> {
        let (halt, mut recorder) = (&|| run.halt(), Recorder::new(archive));
        let (mut planner, mut all) =
            (Planner::for_levels(tours, rows::limits(tours.game)), Vec::new());
        for attacker in 0..attackers.len() {
            let mut level = None;
            if !attackers.is_shared {
                let actions = 0..attackers.actions[attacker];
                planner.load(attackers, actions.map(|to| Row::Below((attacker, to))).collect(), 1);
                planner.relax(Fit::Inside, halt)?;
                let settled = planner.settle_marginals(halt)?;
                level = settled.solution.map(|solution| -solution.gain.value);
                if let Some(level) = &level {
                    let sum = planner.marginals.sum(settled.weights, Some(&[Rational::ZERO]));
                    recorder.begin();
                    recorder.record(|pen| {
                        pen.number(attacker);
                        pen.signed_fraction(level);
                        sum.write_rows(pen, None);
                    });
                    recorder.end_as(tag::LEVEL);
                }
            }
            halt()?;
            all.push(ranked(attackers, attacker, level.as_ref()));
        }
        Ok(Self(all))
    }

    pub fn action(&self, attacker: usize, rank: usize) -> usize {
        self.0[attacker][rank].0
    }

    /// An action's rank, if it can be its attacker's anchor.
    pub fn rank(&self, attacker: usize, action: usize) -> Option<usize> {
        self.0[attacker].iter().position(|own| own.0 == action)
    }

    /// The most that each attacker can yield in a case, if each has an action left.
    fn each(&self, case: &Case) -> Option<Vec<&Rational>> {
        let ranks = case.ranks.iter().copied().chain([case.next]).chain(std::iter::repeat(0));
        self.0.iter().zip(ranks).map(|(own, rank)| Some(&own.get(rank)?.1)).collect()
    }

    /// The same for each group.
    pub fn groups(&self, attackers: &Attackers, case: &Case) -> Option<Vec<Rational>> {
        let each = self.each(case)?;
        let group = |group| number::sum(each[attackers.members(group)].iter().copied());
        Some((0..attackers.groups()).map(group).collect())
    }

    pub fn total(&self, case: &Case) -> Option<Rational> {
        self.each(case).map(number::sum)
    }
}

fn ranked(
    attackers: &Attackers,
    attacker: usize,
    level: Option<&Rational>,
) -> Vec<(usize, Rational)> {
    let ceiling = |action: usize| {
        let target = attackers.game.targets().get(action);
        let ends = target.map(|own| [own.min_coverage.clone(), own.max_coverage.clone()]);
        let mut ends = ends.unwrap_or_default();
        if let Some(level) = level {
            let own = match attackers.is_pessimistic {
                true => attackers.low(action, (attacker, action)),
                false => attackers.reach(action, attacker),
            };
            ends = where_kept(&own.plus(&-level), ends)?;
        }
        // The payoff is monotone in the coverage, and in the crowd.
        let crowds = [1, if attackers.is_shared { attackers.len() } else { 1 }];
        let lines = crowds.map(|crowd| attackers.harm((attacker, action), crowd));
        let payoffs = lines.iter().flat_map(|line| ends.iter().map(move |end| at(line, end)));
        Some((action, payoffs.max()?))
    };
    let mut ranked: Vec<_> = (0..attackers.actions[attacker]).filter_map(ceiling).collect();
    ranked.sort_by(|a, b| number::compare(&b.1, &a.1));
    ranked
}

fn at(line: &Form, coverage: &Rational) -> Rational {
    line.terms.iter().fold(line.constant.clone(), |sum, (_, slope)| sum + slope * coverage)
}

/// The part of a range of coverage where a line is not negative.
fn where_kept(line: &Form, [low, high]: [Rational; 2]) -> Option<[Rational; 2]> {
    let root = || -&line.constant / &line.terms[0].1;
    match [&low, &high].map(|end| at(line, end) >= Rational::ZERO) {
        [true, true] => Some([low, high]),
        [true, false] => Some([low, root()]),
        [false, true] => Some([root(), high]),
        [false, false] => None,
    }
}
