//! Estimates of the memory that a game and the replies about it take, made before they are built.

use serde::Deserialize;
use serde_json::value::RawValue;

use crate::{Game, InputError, Rational, Resource};

/// The most equilibria in an evaluation, or choices in a prospect, with the two named beside them.
const NAMED: usize = 102;

/// What a name in a reply takes beside its text: a string, its allocation and an index.
const BYTES_A_NAME: usize = 48;

/// What a tour takes with its column and its names, and an entry of the kernel in floats and in full.
const BYTES_A_TOUR: usize = 640;
const BYTES_A_PAIR: usize = 128;

/// A result is one value in the database, and is read whole.
const MAX_RESULT_NAMES: usize = 256 << 20;

/// The part of a stored summary that tells how the game is held.
#[derive(Deserialize)]
#[serde(tag = "type", rename_all = "snake_case")]
enum Held {
    Security { targets: usize, attackers: usize, schedules: Option<usize> },
    Bayesian {},
}

/// For a game that is stored in so many bytes: those, and the game decoded from them.
pub(super) fn loaded(summary: &RawValue, stored: usize) -> usize {
    // Only a normal-form game is stored as doubles. In the others a number may take just two bytes.
    let numbers = stored / 2;
    let expanded = match serde_json::from_str(summary.get()) {
        Ok(Held::Bayesian {}) => numbers * size_of::<f64>(),
        // A target has four numbers of its own, and up to six for each attacker.
        Ok(Held::Security { targets, attackers, schedules }) => {
            numbers.min(targets.saturating_mul(4 + 6 * attackers)) * size_of::<Rational>()
                + schedules.map_or(0, |schedules| patrols(targets, schedules) + 16 * stored)
        }
        Err(_) => 0,
    };
    2 * stored + expanded
}

/// For the tours that routes unfold into, and for realising a coverage with them.
fn patrols(targets: usize, schedules: usize) -> usize {
    schedules * BYTES_A_TOUR + targets * targets * BYTES_A_PAIR
}

/// For the names in an evaluation, each of whose equilibria has one for every follower.
pub(super) fn evaluation(game: &Game) -> usize {
    over_followers(game, |_, longest| NAMED * (longest + BYTES_A_NAME)) + lottery(game)
}

/// Refuses a game whose result could be huge: a target's name is stated once, and repeated for
/// every attacker that might take it.
pub(super) fn admit_result(game: &Game) -> Result<(), InputError> {
    let most = over_followers(game, |all, longest| (all + 2 * longest).min(NAMED * longest));
    let most = most.saturating_add(lottery(game));
    if most <= MAX_RESULT_NAMES {
        return Ok(());
    }
    let message = format!(
        "the result names the choices of each follower, and any deployments, which could take {most} bytes, and the \
         limit is {MAX_RESULT_NAMES}; use shorter names"
    );
    Err(InputError::new("limit_exceeded", message))
}

/// For the names in a lottery, apart from the places that its paths only pass. A unit on duty covers a
/// target that no other does, and a target is named up to three times.
fn lottery(game: &Game) -> usize {
    let (Game::Security(game), Some(fleet)) = (game, game.fleet()) else { return 0 };
    let targets = game.targets();
    let tour = |tour: usize| {
        let own = &fleet.tours[tour];
        let stops = own.targets.iter().map(|&at| 3 * targets[at].name.len() + BYTES_A_NAME);
        stops.sum::<usize>() + fleet.kinds[own.kind].name.len() + fleet.name(tour, targets).len()
    };
    let kind = |(index, kind): (usize, &Resource)| {
        kind.count.min(targets.len()) * fleet.tours_of(index).map(tour).max().unwrap_or(0)
    };
    let (day, days) = (fleet.kinds.iter().enumerate().map(kind).sum::<usize>(), targets.len() + 2);
    day.saturating_mul(days)
}

/// The sum over the followers of `bytes`, given the length of all its actions' names and of the
/// longest.
fn over_followers(game: &Game, bytes: impl Fn(usize, usize) -> usize) -> usize {
    let of = |names: &[String]| {
        let lengths = names.iter().map(String::len);
        bytes(lengths.clone().sum(), lengths.max().unwrap_or(0))
    };
    match game {
        Game::NormalForm(game) => game.followers().map(|player| of(&player.actions)).sum(),
        Game::Bayesian(game) => game.types().iter().map(|kind| of(&kind.actions)).sum(),
        Game::Security(security) => {
            of(&game.strategy_names()).saturating_mul(security.attackers().len())
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::api::summary::GameSummary;
    use crate::formats;
    use crate::store::raw_json;

    #[test]
    fn a_loaded_game_is_charged_for_its_numbers_however_short_their_text() {
        let (row, targets) =
            (vec![1; 100], vec![serde_json::json!({"covered": 1, "uncovered": 0}); 100]);
        let kind =
            serde_json::json!({"payoffs": vec![&row; 100], "leader_payoffs": vec![&row; 100]});
        let attackers = vec![serde_json::json!({"covered": row, "uncovered": row}); 100];
        let security =
            serde_json::json!({"resources": 1, "targets": targets, "attackers": attackers});
        for (game, each) in [
            (serde_json::json!({"types": [kind]}), size_of::<f64>()),
            (security, size_of::<Rational>()),
        ] {
            let game =
                formats::read(game.to_string().as_bytes(), &Default::default()).unwrap().game;
            let stored = formats::encode(&game).len();
            let held = stored + 20_000 * each;
            let charged = loaded(&raw_json(&GameSummary::new(&game, Default::default())), stored);
            assert!((held..2 * held).contains(&charged), "{charged} for {held}");
        }
    }
}
