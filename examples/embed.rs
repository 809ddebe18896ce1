//! The solver inside another program. It needs none of the crate's default features:
//!
//! ```sh
//! cargo run --example embed --no-default-features
//! ```

use std::error::Error;

use firstmover::formats::{self, ReadOptions};
use firstmover::{Concept, Game, NormalForm, Numbers, Options};

fn main() -> Result<(), Box<dyn Error>> {
    // A game from a file, in any supported format.
    let game = formats::read(include_bytes!("supremum.json"), &ReadOptions::default())?.game;
    let mut options = Options::default();
    options.time_limit = Some(10.0);
    for concept in [Concept::Pessimistic, Concept::Optimistic] {
        options.concept = concept;
        let solution = firstmover::solve(&game, &options)?;
        if let (Some(value), Some(strategy)) = (solution.exact.value, solution.strategy) {
            println!("{concept:?}: the value is {value}; play {strategy:?}");
        }
    }

    // A game from numbers: a driver (pay, dodge) against an inspector (check, rest), who leads.
    let driver = [-2.0, -2.0, -10.0, 0.0];
    let inspector = [1.0, 2.0, 0.0, -1.0];
    let payoffs = Numbers::from_doubles([driver, inspector].concat())?;
    let game = Game::from(NormalForm::from_shape(&[2, 2], payoffs)?);
    let solution = firstmover::solve(&game, &Options::default())?;
    if let Some(strategy) = solution.strategy {
        println!("Inspect with probability {}", strategy[0]);
    }
    Ok(())
}
