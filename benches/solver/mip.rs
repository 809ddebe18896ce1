//! MIP-p-S and MIP-p-G of Casorrán, Fortz, Labbé and Ordóñez (2019), on HiGHS.
//!
//! Both find the optimistic value. For each type and reply they have a binary, and a copy of the
//! leader's strategy that is the strategy itself if the type makes that reply, and zero otherwise.
//! The tests use this file too.

use firstmover::{Bayesian, Game, Interaction, Rational, Security};
use highs::{Col, HighsModelStatus, Model, RowProblem, Sense, SolvedModel};

/// The relative gap at which HiGHS stops by default.
const GAP: f64 = 1e-4;

/// The formulation that suits a game, with one thread and otherwise the defaults of HiGHS.
pub fn model(game: &Game, time_limit: f64) -> Model {
    assert!(game.constraints().is_empty(), "the formulations have no side constraints");
    let problem = match game {
        Game::Security(game) => security(game),
        Game::Bayesian(game) => general(game),
        _ => panic!("the formulations are for games of types"),
    };
    let mut model = problem.try_optimise(Sense::Maximise).expect("HiGHS takes the model");
    model.set_option("threads", 1);
    model.set_option("time_limit", time_limit);
    model
}

/// The optimum, or `None` if the time ran out.
pub fn optimum(solved: &SolvedModel) -> Option<f64> {
    match solved.status() {
        HighsModelStatus::Optimal => Some(solved.objective_value()),
        HighsModelStatus::ReachedTimeLimit => None,
        status => panic!("HiGHS ended with the status {status:?}"),
    }
}

/// Whether an optimum is within its gap of a value. Near zero, the rows' tolerances outweigh the gap.
pub fn agrees(optimum: f64, value: f64) -> bool {
    (optimum - value).abs() <= GAP * (optimum.abs() + 1.0)
}

fn double(number: &Rational) -> f64 {
    number.to_f64().value()
}

/// One reply of one type.
struct Reply {
    chosen: Col,
    copy: Vec<Col>,
}

impl Reply {
    /// The binary and the copy, each with its coefficients in the objective.
    fn new(problem: &mut RowProblem, constant: f64, slopes: impl Iterator<Item = f64>) -> Self {
        let chosen = problem.add_integer_column(constant, 0.0..=1.0);
        Self { chosen, copy: slopes.map(|slope| problem.add_column(slope, 0.0..=1.0)).collect() }
    }

    /// The sum of the copy, less `total` times the binary.
    fn excess(&self, total: f64) -> impl Iterator<Item = (Col, f64)> {
        self.copy.iter().map(|&share| (share, 1.0)).chain([(self.chosen, -total)])
    }
}

fn strategy(problem: &mut RowProblem, entries: usize) -> Vec<Col> {
    (0..entries).map(|_| problem.add_column(0.0, 0.0..=1.0)).collect()
}

/// A type makes one reply, and its copies sum to the strategy.
fn link(problem: &mut RowProblem, strategy: &[Col], replies: &[Reply]) {
    problem.add_row(1.0..=1.0, replies.iter().map(|reply| (reply.chosen, 1.0)));
    for (entry, &share) in strategy.iter().enumerate() {
        let copies = replies.iter().map(|reply| (reply.copy[entry], 1.0));
        problem.add_row(0.0..=0.0, copies.chain([(share, -1.0)]));
    }
}

/// MIP-p-G.
fn general(game: &Bayesian) -> RowProblem {
    let (mut problem, rows) = (RowProblem::new(), game.actions().len());
    let strategy = strategy(&mut problem, rows);
    for kind in game.types() {
        let (columns, weight) = (kind.actions.len(), double(&kind.weight));
        let own = |row: usize, column: usize| kind.payoffs.doubles()[row * columns + column];
        let mut replies = Vec::new();
        for column in 0..columns {
            let payoffs = kind.leader_payoffs.doubles()[column..].iter().step_by(columns);
            let reply = Reply::new(&mut problem, 0.0, payoffs.map(|payoff| weight * payoff));
            problem.add_row(0.0..=0.0, reply.excess(1.0));
            for other in (0..columns).filter(|&other| other != column) {
                let lead = |row: usize| (reply.copy[row], own(row, column) - own(row, other));
                problem.add_row(0.0.., (0..rows).map(lead));
            }
            replies.push(reply);
        }
        link(&mut problem, &strategy, &replies);
    }
    problem
}

/// MIP-p-S.
fn security(game: &Security) -> RowProblem {
    let is_plain = game.interaction() == Interaction::Independent
        && !game.has_intervals()
        && game.attackers().iter().all(|attacker| attacker.abstain.is_none())
        && game.targets().iter().all(|t| t.min_coverage.is_zero() && t.max_coverage.is_one());
    assert!(is_plain, "MIP-p-S has only targets, resources and weights");
    let (mut problem, targets) = (RowProblem::new(), game.targets().len());
    let coverage = strategy(&mut problem, targets);
    for attacker in game.attackers() {
        let uncovered = |target: usize| double(&attacker.uncovered[target]);
        let slope = |target: usize| double(&attacker.covered[target]) - uncovered(target);
        let mut replies = Vec::new();
        for (target, usual) in game.targets().iter().enumerate() {
            let weighted = |own: &Option<Vec<Rational>>, usual: &Rational| {
                double(&attacker.weight) * double(own.as_ref().map_or(usual, |own| &own[target]))
            };
            let exposed = weighted(&attacker.defender_uncovered, &usual.uncovered);
            let gain = weighted(&attacker.defender_covered, &usual.covered) - exposed;
            let slopes = (0..targets).map(|other| if other == target { gain } else { 0.0 });
            let reply = Reply::new(&mut problem, exposed, slopes);
            problem.add_row(..=0.0, reply.excess(game.resources() as f64));
            for (other, &share) in reply.copy.iter().enumerate() {
                problem.add_row(..=0.0, [(share, 1.0), (reply.chosen, -1.0)]);
                if other != target {
                    let lead = [
                        (reply.chosen, uncovered(target) - uncovered(other)),
                        (reply.copy[target], slope(target)),
                        (share, -slope(other)),
                    ];
                    problem.add_row(0.0.., lead);
                }
            }
            replies.push(reply);
        }
        link(&mut problem, &coverage, &replies);
    }
    problem
}
