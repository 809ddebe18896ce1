//! What is refused before any search.

use std::time::Instant;

use dashu_base::BitTest;

use super::region::constraints_can_hold;
use super::{Method, Monitor, Options};
use crate::game::{Exact, Game, InputError, Rational, Security, number};
use crate::halt::Halted;

/// A security game that needs the general search has a column for each target in every LP.
const MAX_SEARCHED_TARGETS: usize = 5000;

/// The search solves an LP like this one at every node, so a game that needs longer is out of reach.
const CONSTRAINT_SECONDS: u64 = 10;

/// Refuses what [`solve_with`](super::solve_with) would refuse, without solving, and fills in the
/// default `alpha`.
pub fn check(game: &Game, options: &Options, monitor: &Monitor) -> Result<Options, InputError> {
    options.validate()?;
    game.check_size()?;
    if let Game::Security(security) = game
        && security.targets().len() > MAX_SEARCHED_TARGETS
        && !super::bnb::sweeps(security, options)
    {
        let message = format!(
            "more than {MAX_SEARCHED_TARGETS} targets need one attacker whom coverage deters, \
             no constraints and no follower_tolerance"
        );
        return Err(InputError::new("game_too_large", message).at("/targets"));
    }
    if options.method != Method::Bnb {
        #[cfg(feature = "paper")]
        super::paper::check(game, options, monitor)?;
        #[cfg(not(feature = "paper"))]
        let _ = monitor;
    }
    check_constraints(game)?;
    let mut options = options.clone();
    options.alpha.get_or_insert_with(|| Exact(default_alpha(game)));
    Ok(options)
}

fn check_constraints(game: &Game) -> Result<(), InputError> {
    if game.constraints().is_empty() {
        return Ok(());
    }
    let started = Instant::now();
    let halt =
        || if started.elapsed().as_secs() < CONSTRAINT_SECONDS { Ok(()) } else { Err(Halted) };
    let (code, message) = match constraints_can_hold(game, &halt) {
        Ok(true) => return Ok(()),
        Ok(false) => (
            "infeasible_constraints",
            "no strategy of the leader satisfies all the constraints".into(),
        ),
        Err(Halted) => (
            "game_too_large",
            format!(
                "a strategy that satisfies the constraints was not found in {CONSTRAINT_SECONDS} s"
            ),
        ),
    };
    Err(InputError::new(code, message).at("/constraints"))
}

fn default_alpha(game: &Game) -> Rational {
    let range = match game {
        Game::NormalForm(game) => {
            let count = game.payoffs().len() / game.players().len();
            let (least, most) =
                game.payoffs().extremes(game.leader() * count..(game.leader() + 1) * count);
            most - least
        }
        Game::Security(game) => defender_range(game),
    };
    // Any strategy is optimal when the range is 0, so any positive alpha will do.
    let alpha = (if range.is_zero() { Rational::ONE } else { range }) / Rational::from(10_000);
    // It is shown and stored with the options, so a very long fraction gives way to a short one.
    if alpha.denominator().bit_len() > 4096 { number::power_of_ten_below(&alpha) } else { alpha }
}

fn defender_range(game: &Security) -> Rational {
    let zero = Rational::ZERO;
    (game.attackers().iter().enumerate()).fold(Rational::ZERO, |sum, (index, attacker)| {
        let attacked = (0..game.targets().len()).flat_map(|t| game.defender_payoffs(index, t));
        let payoffs = attacked.chain(attacker.abstain.as_ref().map(|_| &zero));
        let range = payoffs.clone().max().zip(payoffs.min()).map(|(most, least)| most - least);
        sum + range.unwrap_or_default() * &attacker.weight
    })
}
