//! How large a game may be. A table's size was paid for by whoever built it, but a short security
//! game can have a great many profiles.

use super::Game;
use crate::error::InputError;

/// The most attackers whose profiles are listed.
pub(crate) const MAX_ATTACKERS: usize = 32;
const MAX_PROFILES: usize = 4_000_000;

const MAX_TARGETS: usize = 100_000;
const MAX_TYPES: usize = 10_000;

/// The most actions of all types together. The search keeps a few numbers for each.
const MAX_REPLIES: usize = 1_000_000;

impl Game {
    /// Refuses a game that is too large to evaluate or to search.
    pub(crate) fn check_size(&self) -> Result<(), InputError> {
        let (kind, actions, place) = match self {
            Self::Security(game) if game.targets().len() > MAX_TARGETS => {
                let message = format!("a game may have at most {MAX_TARGETS} targets");
                return Err(too_large(message, "/targets"));
            }
            _ if !self.has_independent_followers() => return self.check_profiles(),
            Self::Security(game) => {
                ("attackers", game.targets().len() * game.attackers().len(), "/attackers")
            }
            _ => ("types", self.follower_actions().into_iter().sum(), "/types"),
        };
        let types = self.leader();
        if types <= MAX_TYPES && actions <= MAX_REPLIES {
            return Ok(());
        }
        let message = format!(
            "{types} {kind} with {actions} choices among them are too many: the limits are \
             {MAX_TYPES} {kind} and {MAX_REPLIES} choices"
        );
        Err(too_large(message, place))
    }

    /// Refuses a security game whose attackers have too many profiles to visit.
    pub(crate) fn check_profiles(&self) -> Result<(), InputError> {
        let Self::Security(game) = self else { return Ok(()) };
        let (attackers, targets) = (game.attackers().len(), game.targets().len());
        let profiles = self.follower_actions().into_iter().fold(1, usize::saturating_mul);
        if attackers <= MAX_ATTACKERS && profiles <= MAX_PROFILES {
            return Ok(());
        }
        let message = format!(
            "{attackers} attackers and {targets} targets are too many: unless the attackers are \
             independent, the limits are {MAX_ATTACKERS} attackers and {MAX_PROFILES} joint \
             choices (targets to the power of attackers)"
        );
        Err(too_large(message, "/attackers"))
    }
}

fn too_large(message: String, place: &str) -> InputError {
    InputError::new("game_too_large", message).at(place)
}
