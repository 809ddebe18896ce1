//! Seeded families of games. The leader is always the last player.
//!
//! The same family and parameters give the same game on every platform and in every release.
//!
//! ```
//! use firstmover::generate::{Family, Parameters, generate};
//!
//! let game = generate(Family::Team, &Parameters::new([4, 4, 3], 1))?;
//! assert_eq!(game.follower_actions(), [4, 4]);
//! # Ok::<(), firstmover::InputError>(())
//! ```

mod dimacs;
mod draws;
mod independent_set;
mod parameters;
mod random;
mod schedules;
mod security;
mod table;
mod three_sat;
mod types;

pub use parameters::{Family, Parameters};

use crate::error::InputError;
use crate::game::Game;

/// Makes one game of a family. A parameter that the family does not use is an error.
pub fn generate(family: Family, parameters: &Parameters) -> Result<Game, InputError> {
    parameters.validate(family)?;
    let file = parameters.dimacs.as_deref();
    Ok(match family {
        Family::Uniform | Family::Ties | Family::Opposed | Family::Team => {
            random::game(family, parameters)?.into()
        }
        Family::IndependentSet => {
            independent_set::game(parameters, file.map(dimacs::graph).transpose()?)?.into()
        }
        Family::ThreeSat => {
            three_sat::game(parameters, file.map(dimacs::formula).transpose()?)?.into()
        }
        Family::Security => security::game(parameters)?.into(),
        Family::Scores => security::scores(parameters)?.into(),
        Family::Types => types::security(parameters)?.into(),
        Family::Schedules => schedules::game(parameters)?.into(),
        Family::Bayesian => types::bayesian(parameters)?.into(),
    })
}
