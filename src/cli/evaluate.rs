//! `firstmover evaluate`.

use std::io::{self, Write};

use clap::Args;

use super::input::GameFile;
use super::{Failure, deployments, figures, followers, options, output, strategy};
use crate::halt::uninterrupted;
use crate::{Evaluation, Game};

#[derive(Args)]
pub(super) struct Arguments {
    #[arg(long, help = strategy::HELP, allow_hyphen_values = true)]
    strategy: String,
    /// Followers ignore gains up to this [default: 0]
    #[arg(long, value_name = "NUMBER", allow_negative_numbers = true)]
    follower_tolerance: Option<String>,
    /// Print the evaluation as JSON, with a list of the equilibria
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    game: GameFile,
}

pub(super) fn run(arguments: Arguments) -> Result<(), Failure> {
    let request = arguments.game.read()?;
    let flags = [("follower_tolerance", &arguments.follower_tolerance)];
    let tolerance = options::merge(&request.options, &flags)?.follower_tolerance;
    let strategy = strategy::read(&request.game, &arguments.strategy, &arguments.game.files)?;
    let evaluation = uninterrupted(|halt| strategy.evaluate(&request.game, &tolerance.0, halt))?;
    if arguments.json {
        output::json(&evaluation)
    } else {
        output::write(None, |out| describe(out, &request.game, &evaluation))
    }
}

fn describe(out: &mut dyn Write, game: &Game, evaluation: &Evaluation) -> io::Result<()> {
    match evaluation.count {
        0 => writeln!(out, "This strategy leaves the followers no pure equilibrium.")?,
        1 => writeln!(out, "This strategy leaves the followers 1 pure equilibrium.")?,
        _ => {
            let count = count(&evaluation.exact_count);
            writeln!(out, "This strategy leaves the followers {count} pure equilibria.")?;
        }
    }
    for (case, equilibrium) in [("worst", &evaluation.worst), ("best", &evaluation.best)] {
        let Some(equilibrium) = equilibrium else { continue };
        let value = figures::number(equilibrium.value, &equilibrium.exact_value);
        writeln!(out, "\nAt {case} it gets {value}:")?;
        followers::response(out, game, &equilibrium.names)?;
    }
    if let Some((lottery, cost)) = evaluation.deployments.as_ref().zip(evaluation.cost) {
        deployments::lottery(out, lottery, cost)?;
    }
    for index in &evaluation.violated_constraints {
        writeln!(out, "\nWarning: it breaks constraint {index}.")?;
    }
    let targets = game.strategy_names();
    for &target in &evaluation.violated_coverage {
        let name = output::printable(&targets[target]);
        writeln!(out, "\nWarning: the coverage of {name} is below its floor or above its cap.")?;
    }
    Ok(())
}

/// A count that is too long to take in, as three digits and a power of ten.
fn count(digits: &str) -> String {
    const IN_FULL: usize = 12;
    let Some(leading) = digits.get(..=IN_FULL).and_then(|head| head.parse::<u64>().ok()) else {
        return digits.to_owned();
    };
    let rounded = (leading + 5_000_000_000) / 10_000_000_000;
    let (rounded, power) =
        if rounded < 1000 { (rounded, digits.len() - 1) } else { (100, digits.len()) };
    format!("about {}.{:02} × 10^{power}", rounded / 100, rounded % 100)
}
