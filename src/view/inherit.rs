//! Carrying a strategy from a game to a revision of it.

use rustc_hash::FxHashMap;

use super::deployment::{self, Stated};
use super::{Approach, Polytope, Saved, evaluation};
use crate::game::Game;
use crate::number::Rational;

/// A strategy by name, since a revision may have other entries, or the same in another order.
pub(crate) struct Legacy {
    pub names: Vec<String>,
    pub shares: Vec<Rational>,
    pub deployments: Option<Vec<Stated>>,
}

impl Legacy {
    /// The same strategy in this game, if that allows it.
    pub fn start_in(&self, game: &Game) -> Option<Saved> {
        let polytope = Polytope::new(game);
        let plan = match game.fleet() {
            Some(_) => deployment::resolve(game, self.deployments.as_ref()?).ok()?,
            None => Approach::at(evaluation::normalised(&polytope, &self.arranged(game)).ok()?),
        };
        polytope.contains(&plan.limit).then(|| Saved::of(&plan))
    }

    /// An entry that is new gets nothing, unless it seems to be an old one under another name.
    fn arranged(&self, game: &Game) -> Vec<Rational> {
        let names = game.strategy_names();
        let known: FxHashMap<_, _> = self.names.iter().zip(&self.shares).collect();
        let in_place = |(new, old)| new == old || !known.contains_key(new);
        if names.len() == self.names.len() && names.iter().zip(&self.names).all(in_place) {
            return self.shares.clone();
        }
        names
            .iter()
            .map(|name| known.get(name).map_or(Rational::ZERO, |&own| own.clone()))
            .collect()
    }
}
