//! A game that is made from another by a patch.

use super::json::{self, Patch, Room};
use super::reading::counted;
use super::{ReadOptions, Reading, Request, overrides, text, write_failed, write_json};
use crate::error::InputError;
use crate::game::Game;
use crate::number::MAX_EXPONENT;

/// Applies a JSON Patch (RFC 6902) to a game as [`write_json`] gives it. In a path, a name may stand
/// for an index, as in `/targets/main gate/uncovered`. Every number stays exact.
pub fn revise(game: &Game, patch: &[u8], options: &ReadOptions) -> Result<Request, InputError> {
    let patch = json::read_patch(&text::decode(patch)?, &options.limits)?;
    let mut written = Vec::new();
    write_json(game, &mut written).map_err(write_failed)?;
    // A few copies of copies would fill any memory.
    let mut left = written.len().saturating_mul(64).max(1 << 30);
    let mut room = |bytes| {
        let refusal = || InputError::new("limit_exceeded", "the patch copies too much");
        left = usize::checked_sub(left, bytes).ok_or_else(refusal)?;
        Ok(())
    };
    let (game, reading) = patched(&written, &patch, options, &mut room)?;
    Ok(Request { reading, ..Request::bare(game) })
}

/// The same for a game that has been written.
pub(crate) fn patched(
    written: &[u8],
    patch: &Patch,
    options: &ReadOptions,
    room: Room,
) -> Result<(Game, Reading), InputError> {
    // A decimal is written as a fraction, with its power of ten in full.
    let mut options = options.clone();
    let longest = options.limits.number_length.saturating_add(MAX_EXPONENT as usize + 1);
    options.limits.number_length = longest.saturating_mul(2);
    let (options, mut reading) = (&options, Reading::default());
    reading.say(format!("It is a revision, with {}.", counted(patch.len(), "change")));
    let text = patch.apply(&text::decode(written)?, &options.limits, room, &mut reading)?;
    // The game takes about as much as its text. A payoff is a double, and at least two bytes of that.
    room(4 * text.len().min(2 * options.limits.payoffs.min(usize::MAX / 8)))?;
    let game = json::read_game(&text, options).map_err(|error| match error.place {
        Some(_) => InputError { message: format!("after the patch, {}", error.message), ..error },
        None => error,
    })?;
    overrides::refuse_unused(b"{", &game, options)?;
    let reading = reading.concluded(&game);
    Ok((game, reading))
}
