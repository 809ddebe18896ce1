//! What every method needs before it starts: constraints that can hold, and an `alpha`.

use std::time::Instant;

use dashu_base::BitTest;

use super::Options;
use super::feasibility::{constraints_can_hold, is_dense};
use super::patrols::{Unmet, any_lottery};
use crate::error::InputError;
use crate::game::{Bayesian, Game, Security};
use crate::halt::{Halt, Halted};
use crate::number::{self, Exact, Rational};

/// The LP that checks many constraints has a column for each target.
const MAX_CONSTRAINED_TARGETS: usize = 5000;

/// The search solves an LP like this one at every node, so a game that needs longer is out of reach.
const CONSTRAINT_SECONDS: u64 = 10;

/// The options with the default `alpha` filled in, if some strategy keeps the constraints.
pub(super) fn admit(
    game: &Game,
    options: &Options,
    halt: Halt,
) -> Result<Result<Options, InputError>, Halted> {
    let checked = check_constraints(game, halt);
    // A check that the caller halted has blamed the constraints.
    halt()?;
    Ok(checked.map(|()| with_alpha(game, options)))
}

pub(super) fn with_alpha(game: &Game, options: &Options) -> Options {
    let mut options = options.clone();
    options.alpha.get_or_insert_with(|| Exact(default_alpha(game)));
    options
}

fn check_constraints(game: &Game, halt: Halt) -> Result<(), InputError> {
    if game.constraints().is_empty() && game.fleet().is_none() {
        return Ok(());
    }
    if is_dense(game)
        && matches!(game, Game::Security(game) if game.targets().len() > MAX_CONSTRAINED_TARGETS)
    {
        let message = format!(
            "a game with this many constraints may have at most {MAX_CONSTRAINED_TARGETS} targets"
        );
        return Err(InputError::new("game_too_large", message).at("/targets"));
    }
    let started = Instant::now();
    let halt =
        || if started.elapsed().as_secs() < CONSTRAINT_SECONDS { halt() } else { Err(Halted) };
    let can_hold = match game {
        Game::Security(game) if game.fleet().is_some() => match any_lottery(game, &halt) {
            Ok(Err(unmet)) => return Err(out_of_reach(game, unmet)),
            found => found.map(|_| true),
        },
        _ => constraints_can_hold(game, &halt),
    };
    let (code, message) = match can_hold {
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
    let place = if game.constraints().is_empty() { "/targets" } else { "/constraints" };
    Err(InputError::new(code, message).at(place))
}

fn out_of_reach(game: &Security, unmet: Unmet) -> InputError {
    let of_target = |target: usize, field: &str| {
        (
            format!("the {field} of {:?}", game.targets()[target].name),
            format!("/targets/{target}/{field}"),
        )
    };
    let (limit, place) = match unmet {
        Unmet::Floor(target) => of_target(target, "min_coverage"),
        Unmet::Cap(target) => of_target(target, "max_coverage"),
        Unmet::Constraint(index) => ("this constraint".into(), format!("/constraints/{index}")),
    };
    let message = format!(
        "no lottery over deployments meets {limit} together with the other floors, caps and constraints"
    );
    InputError::new("infeasible_constraints", message).at(place)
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
        Game::Bayesian(game) => leader_range(game),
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

fn leader_range(game: &Bayesian) -> Rational {
    game.types().iter().fold(Rational::ZERO, |sum, kind| {
        let (least, most) = kind.leader_payoffs.extremes(0..kind.leader_payoffs.len());
        sum + (most - least) * &kind.weight
    })
}
