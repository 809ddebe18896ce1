//! A strategy in a form that can be stored, and read without its game.

use serde::{Deserialize, Serialize};

use super::{Approach, Germ, Lottery, Polytope, evaluation};
use crate::game::Game;
use crate::number::{Exact, Rational};

/// Jobs keep this between attempts, so its JSON must stay readable.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(untagged)]
pub(crate) enum Saved {
    Shares(Vec<String>),
    /// The coverage, and the tours and the chance of each deployment.
    Lottery {
        shares: Vec<String>,
        draws: Vec<(Vec<usize>, String)>,
    },
}

impl Saved {
    pub fn of(plan: &Approach) -> Self {
        let shares = plan.limit.iter().map(Rational::to_string).collect();
        let Some(lottery) = &plan.lottery else { return Self::Shares(shares) };
        let draws = lottery.draws.iter().map(|(tours, own)| (tours.clone(), own.value.to_string()));
        Self::Lottery { shares, draws: draws.collect() }
    }

    pub fn shares(&self) -> &[String] {
        let (Self::Shares(shares) | Self::Lottery { shares, .. }) = self;
        shares
    }

    /// The strategy, unless it is not one of this game's.
    pub fn plan(&self, game: &Game) -> Option<Approach> {
        let number = |text: &String| text.parse::<Exact>().ok().map(|exact| exact.0);
        let (draws, security, fleet) = match (self, game, game.fleet()) {
            (Self::Lottery { draws, .. }, Game::Security(game), Some(fleet)) => {
                (draws, game, fleet)
            }
            (Self::Shares(shares), _, None) => {
                let shares: Vec<_> = shares.iter().map(number).collect::<Option<_>>()?;
                return evaluation::normalised(&Polytope::new(game), &shares)
                    .ok()
                    .map(Approach::at);
            }
            _ => return None,
        };
        let draw = |(tours, chance): &(Vec<usize>, String)| {
            fleet.can_deploy(tours).then_some((tours.clone(), Germ::fixed(number(chance)?)))
        };
        let plan = Lottery::approach(security, draws.iter().map(draw).collect::<Option<Vec<_>>>()?);
        plan.lottery.as_ref().is_some_and(Lottery::is_playable).then_some(plan)
    }
}
