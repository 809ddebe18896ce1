//! The leader and the resources, which a caller may give beside a file.

use super::ReadOptions;
use super::text::quoted;
use crate::game::{InputError, NormalForm};

/// Gives a normal-form game the leader that the caller asked for.
pub(super) fn apply(game: NormalForm, options: &ReadOptions) -> Result<NormalForm, InputError> {
    if options.resources.is_some() {
        let message = "resources apply to security games, and this game is in normal form";
        return Err(InputError::new("invalid_option", message));
    }
    let Some(text) = &options.leader else { return Ok(game) };
    // Digits are an index first, because Gambit's files often name their players "1" and "2".
    let leader = match text.parse() {
        Ok(index) if index < game.players().len() => index,
        _ => player_named(&game, text)?,
    };
    game.with_leader(leader).map_err(|error| InputError { place: None, ..error })
}

/// The resources of a security game: the caller's, or else the file's.
pub(super) fn resources(stated: Option<usize>, options: &ReadOptions) -> Result<usize, InputError> {
    if options.leader.is_some() {
        let message = "a security game takes no leader: the defender leads";
        return Err(InputError::new("invalid_leader", message));
    }
    options.resources.or(stated).ok_or_else(|| {
        let message = "a security game needs its number of resources: give it in the file, \
                       with --resources, or with ?resources=";
        InputError::new("missing_field", message)
    })
}

/// The index of the one player with this name.
pub(super) fn player_named(game: &NormalForm, name: &str) -> Result<usize, InputError> {
    let players = game.players();
    let mut matches = (0..players.len()).filter(|&index| players[index].name == name);
    let fault = match (matches.next(), matches.next()) {
        (Some(index), None) => return Ok(index),
        (Some(_), Some(_)) => "names several players",
        (None, _) => "is not a player",
    };
    let listed = players.iter().enumerate().map(|(i, p)| format!("{i} ({})", quoted(&p.name)));
    let listed = listed.collect::<Vec<_>>().join(", ");
    let message = format!("the leader {} {fault}; the players are {listed}", quoted(name));
    Err(InputError::new("invalid_leader", message))
}
