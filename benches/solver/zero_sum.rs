//! Zero-sum games, against their one LP on HiGHS in the same run.

use std::time::Instant;

use firstmover::generate::Family;
use firstmover::{Game, NormalForm, Numbers};
use highs::{RowProblem, Sense};

use crate::goals::{self, Goal};
use crate::measure::{LIMIT, duration, head, is_solved, largest, median, options, solve};
use crate::series::Series;
use crate::settings::Settings;

/// The leader's payoffs in a `uniform` game, with a row for each of the follower's actions.
fn payoffs(actions: usize, seed: u64) -> Vec<f64> {
    let Game::NormalForm(game) = Series::square(Family::Uniform, (2, actions)).game(seed) else {
        unreachable!("the family has tables")
    };
    game.payoffs().doubles()[actions * actions..].to_vec()
}

/// The value in floats, and the seconds that HiGHS takes with its model built.
fn by_highs(payoffs: &[f64], actions: usize) -> (f64, f64) {
    let mut problem = RowProblem::default();
    let value = problem.add_column(1.0, f64::NEG_INFINITY..);
    let shares: Vec<_> = (0..actions).map(|_| problem.add_column(0.0, 0.0..)).collect();
    for row in payoffs.chunks(actions) {
        let terms = shares.iter().copied().zip(row.iter().copied());
        problem.add_row(0.0.., terms.chain([(value, -1.0)]));
    }
    problem.add_row(1.0..=1.0, shares.iter().map(|&share| (share, 1.0)));
    let mut model = problem.optimise(Sense::Maximise);
    model.set_option("threads", 1);
    let started = Instant::now();
    (model.solve().objective_value(), started.elapsed().as_secs_f64())
}

pub fn against_highs(settings: &Settings) {
    head(&["zero-sum game", "HiGHS, in floats", "exactly", "median ratio", "worst ratio"]);
    let sizes: &[usize] = if settings.quick { &[40] } else { &[200, 400] };
    for &actions in sizes {
        let times = |seed| {
            let own = payoffs(actions, seed);
            let both = own.iter().map(|payoff| -payoff).chain(own.iter().copied()).collect();
            let both = Numbers::from_doubles(both).expect("the payoffs are finite");
            let game = NormalForm::from_shape(&[actions; 2], both).expect("the shape fits").into();
            let ((value, theirs), ours) =
                (by_highs(&own, actions), solve(&game, &options(LIMIT, 1)));
            assert!(is_solved(&ours) && ours.value.is_some_and(|own| (own - value).abs() < 1e-5));
            [theirs, ours.stats.solve_seconds, ours.stats.solve_seconds / theirs]
        };
        let runs: Vec<_> = (1..=settings.seeds(10)).map(times).collect();
        let column = |at: usize| runs.iter().map(move |run| run[at]);
        let [theirs, ours] = [0, 1].map(|at| duration(median(column(at))));
        let (usual, worst) = (median(column(2)), largest(column(2)));
        println!("| 2×{actions} | {theirs} | {ours} | {usual:.1} | {worst:.1} |");
    }
    println!();
    let actions = if settings.quick { 20 } else { 100 };
    goals::table(settings, vec![Goal(Series::square(Family::Opposed, (2, actions)), 5.0)]);
}
