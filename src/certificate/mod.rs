//! Checks a certificate against a game.
//!
//! The checker uses fractions and whole numbers only, and solves no LP. Of the rest of the crate it uses the game's
//! own numbers and nothing that the search computes with.

pub(crate) mod format;
mod listed;
mod model;
mod patrols;
mod reader;
mod slots;
mod suspects;
mod table;
mod types;
mod witness;

use std::fmt;
use std::io::Read;

use serde::Serialize;

use crate::error::InputError;
use crate::game::Game;
use crate::number::Rational;
use format::Header;
use model::Model;
use reader::Reader;

/// What a certificate has been checked to prove. Numbers are fractions.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Verified {
    /// `pessimistic` or `optimistic`.
    pub concept: &'static str,
    /// The gain up to which followers do not deviate.
    pub follower_tolerance: String,
    /// No commitment leaves the followers a pure equilibrium.
    pub no_equilibrium: bool,
    /// At most the supremum.
    pub lower_bound: Option<String>,
    /// At least the supremum.
    pub upper_bound: Option<String>,
    /// The supremum, if the bounds meet.
    pub value: Option<String>,
    /// Whether a strategy earns the supremum, if that is proved either way.
    pub attained: Option<bool>,
    /// How many leaves of the search tree were checked.
    pub leaves: u64,
}

/// Checks a certificate, as [`Solution::certificate`](crate::Solution::certificate) holds it.
///
/// The error's code is `malformed_certificate`, `wrong_game` or `invalid_certificate`.
pub fn verify(game: &Game, certificate: impl Read) -> Result<Verified, InputError> {
    game.check_size()?;
    let mut reader = Reader::new(certificate)?;
    let Header {
        version, game: fingerprint, pessimistic, follower_tolerance, lower, upper, ..
    } = reader.header(witness::most_numbers(game))?;
    if fingerprint != format::fingerprint(game) {
        let message = "the certificate is about another game, or another leader";
        return Err(InputError::new("wrong_game", message));
    }
    if follower_tolerance < Default::default() {
        return Err(invalid("the followers' tolerance is negative"));
    }
    match (version, game, game.fleet()) {
        (format::PATROLS, _, Some(_)) => {}
        (format::TYPES, _, None) if game.has_independent_followers() => {}
        (format::LISTED | format::SHORTCUTS, Game::NormalForm(_) | Game::Security(_), None) => {
            game.check_profiles()?
        }
        _ => return Err(invalid(format!("version {version} cannot be about this kind of game"))),
    }
    let model = Model::new(game, pessimistic, follower_tolerance.0.clone());
    if let Some(lower) = &lower {
        if lower.per_value.is_some() && version != format::TYPES {
            return Err(invalid(format!("a witness of version {version} has no per_value")));
        }
        witness::check(&model, lower)?;
    }
    let leaves = match (version, game) {
        (format::PATROLS, Game::Security(game)) => {
            patrols::check(&model, game, upper.as_ref(), &mut reader)?
        }
        (format::TYPES, _) => types::check(&model, upper.as_ref(), &mut reader)?,
        _ => listed::check(&model, upper.as_ref(), version == format::SHORTCUTS, &mut reader)?,
    };
    let met =
        lower.as_ref().zip(upper.as_ref()).filter(|(lower, upper)| lower.value == upper.value);
    Ok(Verified {
        concept: if pessimistic { "pessimistic" } else { "optimistic" },
        follower_tolerance: follower_tolerance.to_string(),
        no_equilibrium: upper.is_none(),
        lower_bound: lower.as_ref().map(|lower| lower.value.to_string()),
        upper_bound: upper.as_ref().map(|upper| upper.value.to_string()),
        value: met.map(|(lower, _)| lower.value.to_string()),
        attained: met.and_then(|(lower, upper)| match (&lower.direction, upper.strict) {
            (None, _) => Some(true),
            (_, true) => Some(false),
            _ => None,
        }),
        leaves,
    })
}

/// A sum of rows in force is at least 0, and above 0 if one of them is `strict`. Checks that the
/// `most` that it can be falls short of that.
fn refuted(most: &Rational, strict: bool) -> Result<(), InputError> {
    if *most < Rational::ZERO || strict && most.is_zero() {
        return Ok(());
    }
    Err(invalid("the rows of a leaf do not contradict each other"))
}

/// A step of the proof that does not follow.
fn invalid(message: impl Into<String>) -> InputError {
    InputError::new("invalid_certificate", message)
}

impl fmt::Display for Verified {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let concept = self.concept;
        match (&self.value, &self.lower_bound, &self.upper_bound) {
            (_, _, None) => {
                write!(formatter, "No commitment leaves the followers a pure equilibrium")
            }
            (Some(value), ..) => write!(formatter, "The {concept} supremum is {value}"),
            (_, Some(lower), Some(upper)) => {
                write!(formatter, "The {concept} supremum is from {lower} to {upper}")
            }
            (_, None, Some(upper)) => {
                write!(formatter, "The {concept} supremum is at most {upper}")
            }
        }?;
        if let Some(attained) = self.attained {
            write!(formatter, ", and {} strategy attains it", if attained { "a" } else { "no" })?;
        }
        if self.follower_tolerance != "0" {
            write!(formatter, " (follower tolerance {})", self.follower_tolerance)?;
        }
        formatter.write_str(".")
    }
}
