//! Results in words, for a person.

use std::io::{self, Write};
use std::time::Duration;

use super::figures::{self, number};
use super::output::{printable, table};
use super::{deployments, followers};
use crate::formats::Request;
use crate::{Concept, Game, Options, Progress, Proof, Solution, Termination};

/// A longer strategy is listed without its zeros.
const LISTED_IN_FULL: usize = 20;

/// One line on a running solve.
pub(super) fn progress(progress: &Progress, elapsed: Duration) -> String {
    // About seven digits, which keeps the line within a terminal's width.
    let short =
        |bound: Option<f64>| bound.map_or("none".into(), |bound| format!("{:?}", bound as f32));
    format!(
        "{:.1} s  lower {}  upper {}  gap {}  {} nodes",
        elapsed.as_secs_f64(),
        short(progress.lower_bound),
        short(progress.upper_bound),
        short(progress.gap),
        progress.nodes
    )
}

/// What is known of the value, in a sentence.
pub(super) fn verdict(options: &Options, solution: &Solution) -> String {
    let concept = match options.concept {
        Concept::Pessimistic => "pessimistic",
        Concept::Optimistic => "optimistic",
    };
    if let (Some(value), Some(attained)) = (solution.value, solution.attained) {
        let value = number(value, solution.exact.value.as_deref().unwrap_or(""));
        let reach = if attained { "is attained" } else { "is not attained, only approached" };
        return format!("The {concept} value is {value}. It {reach}.");
    }
    let why = match solution.termination {
        Termination::NoEquilibrium => {
            return "No commitment leaves the followers a pure equilibrium.".into();
        }
        Termination::GapReached => "Stopped at the gap asked for",
        Termination::TimeLimit => "Stopped at the time limit",
        Termination::NodeLimit => "Stopped at the node limit",
        Termination::MemoryLimit => "Stopped at the memory limit",
        Termination::Cancelled => "Cancelled",
        Termination::Restricted | Termination::Optimal => "The method has finished",
    };
    let bounds = match figures::bounds([solution.lower_bound, solution.upper_bound]).into() {
        (Some(lower), Some(upper)) => format!("between {lower} and {upper}"),
        (Some(lower), None) => format!("at least {lower}"),
        (None, Some(upper)) => format!("at most {upper}, and no strategy was found"),
        (None, None) => "unknown, and no strategy was found".into(),
    };
    format!("{why}, with no proof of optimality. The {concept} value is {bounds}.")
}

/// What comes before a result: the title, what was read, and the reader's warnings.
pub(super) fn preface(
    out: &mut dyn Write,
    Request { game, reading, .. }: &Request,
) -> io::Result<()> {
    if let Some(title) = game.title().and_then(|title| title.lines().next()) {
        writeln!(out, "{}\n", printable(title))?;
    }
    for sentence in &reading.description {
        writeln!(out, "{}", printable(sentence))?;
    }
    for warning in &reading.warnings {
        writeln!(out, "\nWarning: {}", printable(&warning.message))?;
    }
    writeln!(out)
}

pub(super) fn solution(
    out: &mut dyn Write,
    game: &Game,
    options: &Options,
    solution: &Solution,
) -> io::Result<()> {
    writeln!(out, "{}", verdict(options, solution))?;
    if solution.proof == Proof::Numerical {
        writeln!(out, "The upper bound rests on the tolerances of HiGHS.")?;
    }
    let verb = if matches!(game, Game::Security(_)) { "covers" } else { "plays" };
    if let (Some(strategy), Some(earned)) = (&solution.strategy, solution.strategy_value) {
        let earned = number(earned, solution.exact.strategy_value.as_deref().unwrap_or(""));
        writeln!(
            out,
            "\n{} {verb} as follows, and gets {earned}:",
            printable(&solution.names.leader)
        )?;
        shares(out, &solution.names.strategy, strategy, solution.exact.strategy.as_deref())?;
    }
    if let Some((lottery, cost)) = solution.deployments.as_ref().zip(solution.cost) {
        deployments::lottery(out, lottery, cost)?;
    }
    if let Some(response) = &solution.names.response {
        writeln!(out, "\nThe {}s answer:", followers::noun(game))?;
        followers::response(out, game, response)?;
    }
    if let Some(prospects) = &solution.prospects {
        followers::prospects(out, game, prospects)?;
    }
    for warning in &solution.warnings {
        writeln!(out, "\nWarning: {}", printable(&warning.message))?;
    }
    let (nodes, seconds) = (solution.stats.nodes, solution.stats.solve_seconds);
    writeln!(out, "\n{nodes} {} in {seconds:.3} s", if nodes == 1 { "node" } else { "nodes" })
}

fn shares(
    out: &mut dyn Write,
    names: &[String],
    strategy: &[f64],
    exact: Option<&[String]>,
) -> io::Result<()> {
    let listed = |&index: &usize| strategy.len() <= LISTED_IN_FULL || strategy[index] != 0.0;
    let shown: Vec<usize> = (0..strategy.len()).filter(listed).collect();
    let row = |&index: &usize| {
        (&names[index], figures::share(strategy[index], exact.map_or("", |all| &all[index])))
    };
    table(out, shown.iter().map(row))?;
    match strategy.len() - shown.len() {
        0 => Ok(()),
        hidden => writeln!(out, "  and 0 for the other {hidden}"),
    }
}
