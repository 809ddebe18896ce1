//! `firstmover generate`.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};

use super::{Failure, input, output};
use crate::generate::{Family, Parameters, generate};
use crate::{Interaction, formats};

const SHAPES: &str = "\
Shapes:
  uniform, ties, opposed, team  the actions of each player, the leader last: 20,20,20
  independent-set               the vertices: 20, or 20,20,20
  three-sat                     variables and clauses: 4,8; or three or four action counts
  security                      the targets, for each attacker and the defender: 20,20,20 is two attackers
  scores, types                 the targets and the attackers: 40,8
  schedules                     the targets and the schedules: 100,300
  bayesian                      the leader's actions, each type's actions, and the types: 5,5,50";

#[derive(Args)]
#[command(after_help = SHAPES)]
pub(super) struct Arguments {
    /// The kind of game
    #[arg(value_parser = families())]
    family: Family,
    /// The size of the game; see below
    #[arg(long, value_name = "N,N,...", value_delimiter = ',', required_unless_present = "dimacs")]
    shape: Vec<usize>,
    /// The same seed gives the same game
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// For independent-set and three-sat: reduce this graph or CNF file; - is standard input
    #[arg(long, value_name = "FILE", conflicts_with_all = ["shape", "seed", "satisfiable"])]
    dimacs: Option<PathBuf>,
    /// For ties: the largest payoff [default: 3]
    #[arg(long, value_name = "N")]
    top: Option<u32>,
    /// For three-sat: the answer to plant [default: the seed decides]
    #[arg(long, value_name = "BOOL")]
    satisfiable: Option<bool>,
    /// For security, scores and types [default: a fifth of the targets]; for schedules, the units
    #[arg(long, value_name = "N")]
    resources: Option<usize>,
    /// For security and scores [default: independent]
    #[arg(long, value_name = "KIND")]
    interaction: Option<Attackers>,
    /// Write to this file, not to standard output
    #[arg(long, short, value_name = "PATH")]
    output: Option<PathBuf>,
    #[command(flatten)]
    files: input::Files,
}

#[derive(Clone, Copy, ValueEnum)]
enum Attackers {
    Independent,
    Shared,
}

fn families() -> impl TypedValueParser<Value = Family> {
    PossibleValuesParser::new(Family::ALL.iter().map(|family| family.name()))
        .try_map(|name| name.parse::<Family>())
}

pub(super) fn run(arguments: Arguments) -> Result<(), Failure> {
    let Arguments { family, shape, seed, top, satisfiable, resources, .. } = arguments;
    let dimacs = arguments.dimacs.as_deref().map(|path| arguments.files.read(path)).transpose()?;
    let interaction = arguments.interaction.map(|attackers| match attackers {
        Attackers::Independent => Interaction::Independent,
        Attackers::Shared => Interaction::Shared,
    });
    let parameters = Parameters { shape, seed, top, dimacs, satisfiable, resources, interaction };
    let game = generate(family, &parameters).map_err(|error| match &arguments.dimacs {
        Some(path) => Failure::input(format!("{}: {error}", input::name(path))),
        None => error.into(),
    })?;
    output::write(arguments.output.as_deref(), |out| formats::write_json(&game, out))
}
