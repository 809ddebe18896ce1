//! The leader and the resources, which a caller may give beside a file.

use super::text::quoted;
use super::{ReadOptions, Reading};
use crate::error::InputError;
use crate::game::{Edge, Game, NormalForm, Resource, Security};

/// What a caller's resources must be.
#[cfg(feature = "cli")]
pub(crate) const WHOLE_RESOURCES: &str = "a whole number; for a budget such as 1.5, round it up and \
                                          cap the total coverage with a constraint in a JSON game";

/// Who leads a table, unless the caller says.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Lead {
    /// The player that the file names.
    Named,
    First,
    Last,
}

/// Gives a table its leader, and warns where nobody chose one and the default may surprise.
pub(super) fn settle(
    game: NormalForm,
    lead: Lead,
    options: &ReadOptions,
    reading: &mut Reading,
) -> Result<NormalForm, InputError> {
    let game = apply(if lead == Lead::First { game.with_leader(0)? } else { game }, options)?;
    warn_of_default(&game, lead, options, reading);
    Ok(game)
}

pub(super) fn warn_of_default(
    game: &NormalForm,
    lead: Lead,
    options: &ReadOptions,
    reading: &mut Reading,
) {
    let ([first, second], None) = (game.players(), &options.leader) else { return };
    let follows =
        ["follower", "attacker"].iter().any(|word| first.name.to_lowercase().contains(word));
    let (which, leader, other) = match lead {
        Lead::Last => ("second", second, 0),
        Lead::First if follows => ("first", first, 1),
        _ => return,
    };
    let message = format!(
        "the file names no leader, so the {which} player, {}, leads; for the other, set the leader \
         to {other}",
        quoted(&leader.name)
    );
    reading.warn("default_leader", message);
}

/// Gives a normal-form game the leader that the caller asked for.
pub(super) fn apply(game: NormalForm, options: &ReadOptions) -> Result<NormalForm, InputError> {
    if options.resources.is_some() {
        let message = "resources apply to security games, and this game is in normal form; a \
                       sheet of targets has a header, and commas, semicolons or tabs between its cells";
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
    refuse_leader(options)?;
    options.resources.or(stated).ok_or_else(|| {
        let message = "a security game needs its number of resources: give it in the file, \
                       with --resources, or with ?resources=";
        InputError::new("missing_field", message)
    })
}

/// Gives a security game its kinds of resource. The caller's resources are the count of the only one.
pub(super) fn with_kinds(
    game: Security,
    mut kinds: Vec<Resource>,
    edges: Vec<Edge>,
    options: &ReadOptions,
) -> Result<Security, InputError> {
    if let [only] = &mut kinds[..] {
        only.count = resources(Some(only.count), options)?;
    } else if options.resources.is_some() {
        let message = format!(
            "one number cannot stand for {} kinds of resource: change their counts in the file",
            kinds.len()
        );
        return Err(InputError::new("invalid_option", message));
    }
    refuse_leader(options)?;
    game.with_kinds_while(kinds, edges, &|| options.limits.effort.proceed())
}

fn refuse_leader(options: &ReadOptions) -> Result<(), InputError> {
    let message = "a security game takes no leader: the defender leads";
    options.leader.as_ref().map_or(Ok(()), |_| Err(InputError::new("invalid_leader", message)))
}

/// Refuses a sheet or columns that were named for a file without them.
pub(super) fn refuse_unused(
    bytes: &[u8],
    game: &Game,
    options: &ReadOptions,
) -> Result<(), InputError> {
    let refuse = |place, message| Err(InputError::new("invalid_option", message).at(place));
    if options.sheet.is_some() && !super::workbook::recognises(bytes) {
        return refuse("sheet", "only a workbook has sheets to choose from");
    }
    // JSON is the only other format of security games.
    let is_json =
        || super::text::decode(bytes).is_ok_and(|text| text.trim_start().starts_with(['{', '[']));
    if options.columns.is_some() && (!matches!(game, Game::Security(_)) || is_json()) {
        return refuse("columns", "columns apply to a sheet of targets, and this is not one");
    }
    Ok(())
}

/// A Bayesian game has neither a leader to choose nor resources.
pub(super) fn refuse_for_bayesian(options: &ReadOptions) -> Result<(), InputError> {
    if options.leader.is_some() {
        let message = "a Bayesian game takes no leader: the player of the rows leads";
        return Err(InputError::new("invalid_leader", message));
    }
    if options.resources.is_some() {
        let message = "resources apply to security games, and this game is Bayesian";
        return Err(InputError::new("invalid_option", message));
    }
    Ok(())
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
