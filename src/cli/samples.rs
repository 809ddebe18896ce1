//! `firstmover samples`.

use clap::Args;

use super::input::GameFile;
use super::live::Live;
use super::options::OptionFlags;
use super::{Failure, deployments, output, report, strategy};
use crate::formats::{self, Request};
use crate::halt::uninterrupted;
use crate::solve::Plan;
use crate::view::deployment::Stated;
use crate::view::samples::MAX_SAMPLES;
use crate::{Termination, number};

#[derive(Args)]
pub(super) struct Arguments {
    /// How many actions or deployments to draw
    #[arg(long, value_name = "N", default_value_t = 1)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=MAX_SAMPLES as i64))]
    count: u32,
    /// Make the draws repeatable, and so predictable to whoever knows the seed
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    #[arg(long, allow_hyphen_values = true, conflicts_with = "OptionFlags")]
    #[arg(help = format!("{} [default: solve the game]", strategy::HELP))]
    strategy: Option<String>,
    /// Print the draws as JSON
    #[arg(long)]
    json: bool,
    /// Print the draws as CSV
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    #[command(flatten)]
    game: GameFile,
    #[command(flatten)]
    options: OptionFlags,
    #[command(flatten)]
    live: Live,
}

pub(super) fn run(arguments: Arguments) -> Result<(), Failure> {
    let request = arguments.game.read()?;
    let strategy = match &arguments.strategy {
        Some(strategy) => strategy::read(&request.game, strategy, &arguments.game.files)?,
        None => best_strategy(&arguments, &request)?,
    };
    let (count, seed) = (arguments.count as usize, arguments.seed);
    let drawn = uninterrupted(|halt| strategy.sample(&request.game, count, seed, halt))?;
    if arguments.json {
        return output::json(&drawn);
    }
    output::write(None, |out| {
        if arguments.csv {
            return formats::write_samples_csv(&drawn, out);
        }
        if let Some(days) = &drawn.assignments {
            return deployments::roster(out, days);
        }
        let width = arguments.count.to_string().len();
        drawn.samples.iter().zip(1..).try_for_each(|(names, number)| {
            let names = if names.is_empty() { "(none)".to_owned() } else { names.join(", ") };
            writeln!(out, "{number:width$}  {}", output::printable(&names))
        })
    })
}

fn best_strategy(arguments: &Arguments, request: &Request) -> Result<Plan, Failure> {
    let mut options = arguments.options.over(&request.options)?;
    options.certificate = false;
    let solution = arguments.live.solve(&request.game, &options)?;
    let verdict = report::verdict(&options, &solution);
    let Some(strategy) = &solution.exact.strategy else {
        return Err(Failure::other(format!("there is no strategy to draw from. {verdict}")));
    };
    if solution.termination != Termination::Optimal {
        output::note(format_args!("note: {verdict}"));
    }
    let shares = strategy.iter().map(|share| number::parse(share));
    Ok(match &solution.deployments {
        Some(deployments) => Plan::Deployments(Stated::all(deployments)?),
        None => Plan::Shares(shares.collect::<Result<_, _>>()?),
    })
}
