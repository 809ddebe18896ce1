//! `bnb` on the paper's whole testbed.

use firstmover::Options;

use crate::runs::{
    Outcome, Runner, Size, duration, figure, header, mean, mean_seconds, row, share,
};
use crate::{Plan, published};

/// The paper's means have 30 games each.
const PUBLISHED_GAMES: f64 = 30.0;

/// Among ten sizes, a difference of more standard errors than this is a 3% event.
const MAX_STANDARD_ERRORS: f64 = 3.0;

pub type Results = Vec<(Size, Vec<Outcome>)>;

pub fn count(plan: &Plan) -> u64 {
    plan.sizes.len() as u64 * plan.testbed_seeds
}

pub fn run(plan: &Plan, runner: &mut Runner) -> Results {
    let options = Options::default();
    let mut at = |size| {
        (1..=plan.testbed_seeds).map(|seed| runner.run("bnb", size, seed, &options)).collect()
    };
    plan.sizes.iter().map(|&size| (size, at(size))).collect()
}

pub fn tables(results: &Results, runner: &mut Runner) -> String {
    let mut text = String::from("## `bnb` on the whole testbed\n\n");
    text += "Means of 30 seeds. The paper's figures are from other hardware. The last column is our \
             mean value minus the paper's, in standard errors of that difference.\n\n";
    text += &header(&[
        "game",
        "time",
        "lower bound",
        "gap",
        "solved",
        "paper: time",
        "paper: solved",
        "paper: value",
        "difference",
    ]);
    for (size, outcomes) in results {
        let name = format!("{}×{}", size.0, size.1);
        let paper = published::at(*size);
        let theirs = paper.as_ref().and_then(|paper| paper.value);
        let values: Vec<f64> = outcomes.iter().filter_map(|run| run.solution.lower_bound).collect();
        let difference = theirs.and_then(|theirs| standard_errors(&values, theirs));
        if !outcomes.iter().all(Outcome::is_solved) {
            runner.fault(format!("bnb left a game of {name} unsolved"));
        }
        if difference.is_some_and(|errors| errors.abs() > MAX_STANDARD_ERRORS) {
            runner.fault(format!("the mean value of {name} is far from the paper's"));
        }
        text += &row(&[
            name,
            duration(mean_seconds(outcomes)),
            figure(mean(values), 2),
            figure(mean(outcomes.iter().filter_map(|run| run.solution.gap)), 2),
            share(outcomes, Outcome::is_solved),
            paper.as_ref().map_or("–".into(), |paper| format!("{} s", paper.seconds)),
            paper.as_ref().map_or("–".into(), |paper| format!("{}%", paper.percent_solved)),
            figure(theirs, 1),
            figure(difference, 1),
        ]);
    }
    text
}

/// The paper gives no spread, so ours stands for both samples. Its rounding to 0.1 adds to it.
fn standard_errors(ours: &[f64], theirs: f64) -> Option<f64> {
    let (count, centre) = (ours.len() as f64, mean(ours.iter().copied())?);
    let variance = ours.iter().map(|value| (value - centre).powi(2)).sum::<f64>() / (count - 1.0);
    let rounding = 0.1 * 0.1 / 12.0;
    Some((centre - theirs) / (variance / count + variance / PUBLISHED_GAMES + rounding).sqrt())
}
