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
mod security;
mod table;
mod three_sat;

pub use parameters::{Family, Parameters};

use crate::game::{Game, InputError};

/// Makes one game of a family. A parameter that the family does not use is an error.
pub fn generate(family: Family, parameters: &Parameters) -> Result<Game, InputError> {
    parameters.validate(family)?;
    Ok(match family {
        Family::Uniform | Family::Ties | Family::Opposed | Family::Team => {
            random::game(family, parameters)?.into()
        }
        Family::IndependentSet => independent_set::game(parameters)?.into(),
        Family::ThreeSat => three_sat::game(parameters)?.into(),
        Family::Security => security::game(parameters)?.into(),
    })
}
