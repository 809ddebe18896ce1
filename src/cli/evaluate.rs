//! `firstmover evaluate`.

use std::io::{self, Write};

use clap::Args;

use super::input::GameFile;
use super::output::table;
use super::{Failure, options, output, report, strategy};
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
    let strategy = strategy::read(&request.game, &arguments.strategy)?;
    let evaluation = crate::evaluate(&request.game, &strategy, &tolerance.0)?;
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
        count => writeln!(out, "This strategy leaves the followers {count} pure equilibria.")?,
    }
    for (case, equilibrium) in [("worst", &evaluation.worst), ("best", &evaluation.best)] {
        let Some(equilibrium) = equilibrium else { continue };
        let value = report::number(equilibrium.value, &equilibrium.exact_value);
        writeln!(out, "\nAt {case} it gets {value}:")?;
        table(out, game.follower_names().iter().zip(&equilibrium.names))?;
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
