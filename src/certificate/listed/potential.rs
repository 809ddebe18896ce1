//! Followers whose gains all follow one function of the profile, their *potential*.
//!
//! Where the potential is highest, no follower gains by a deviation.

use std::io::Read;

use crate::certificate::invalid;
use crate::certificate::model::Model;
use crate::certificate::reader::Reader;
use crate::error::InputError;
use crate::game::Game;
use crate::halt::uninterrupted;
use crate::number::Rational;

/// Reads a positive factor for each follower of a normal-form game.
fn factors(model: &Model, reader: &mut Reader<impl Read>) -> Result<Vec<Rational>, InputError> {
    let factors = model.actions.iter().map(|_| reader.fraction()).collect::<Result<Vec<_>, _>>()?;
    if model.table.is_none() || factors.iter().any(Rational::is_zero) {
        return Err(invalid("a potential needs a normal-form game, and positive factors"));
    }
    Ok(factors)
}

/// Checks that every deviation changes its follower's payoff by its factor times the change in the
/// `potential`, which takes a profile and an action of the leader.
fn check(
    model: &Model,
    factors: &[Rational],
    potential: impl Fn(usize, usize) -> Rational,
) -> Result<(), InputError> {
    let table = model.table.as_ref().expect("the factors are for a table");
    for (follower, factor) in factors.iter().enumerate() {
        let rest = |at, corner| table.exact(follower, at, corner) - factor * potential(at, corner);
        for first in (0..model.profiles()).filter(|&at| model.action(at, follower) == 0) {
            let line = (1..model.actions[follower]).map(|to| model.deviate(first, follower, to));
            let is_level = |corner| {
                let own = rest(first, corner);
                line.clone().all(|profile| rest(profile, corner) == own)
            };
            if !(0..model.entries).all(is_level) {
                return Err(invalid(format!("follower {follower} does not follow the potential")));
            }
        }
    }
    Ok(())
}

/// Reads the factors, and returns the game in which the potential is every follower's payoff. With no
/// tolerance, it has the same equilibria.
pub(super) fn team(model: &Model, reader: &mut Reader<impl Read>) -> Result<Game, InputError> {
    let factors = factors(model, reader)?;
    let team = match model.game {
        Game::NormalForm(game) if model.tolerance.is_zero() => {
            uninterrupted(|halt| game.as_team(&factors, halt))
        }
        _ => None,
    };
    let team = Game::from(team.ok_or_else(|| invalid("the followers have no such potential"))?);
    let own = Model::new(&team, model.pessimistic, Rational::ZERO);
    let table = own.table.as_ref().expect("a team has a table");
    check(model, &factors, |profile, corner| table.exact(0, profile, corner))?;
    // The team is not taken on trust: all else in it must be as in the game.
    let (given, leader) = (model.table.as_ref().expect("it has factors"), model.actions.len());
    let is_alike = |profile| {
        (1..leader).all(|other| table.agree([0, other], profile))
            && (0..model.entries)
                .all(|at| table.exact(leader, profile, at) == given.exact(leader, profile, at))
    };
    if team.constraints() != model.game.constraints() || !(0..model.profiles()).all(is_alike) {
        return Err(invalid("the potential's team is not the game"));
    }
    drop(own);
    Ok(team)
}

/// Reads the factors, and checks that the leader's loss is the potential. Its worst profile is then an
/// equilibrium, and a lone follower without tolerance has no better one.
pub(super) fn opposed(model: &Model, reader: &mut Reader<impl Read>) -> Result<(), InputError> {
    let (factors, leader) = (factors(model, reader)?, model.actions.len());
    if !model.pessimistic && (leader > 1 || !model.tolerance.is_zero()) {
        return Err(invalid("an optimist is opposed only by one follower, who has no tolerance"));
    }
    let table = model.table.as_ref().expect("the factors are for a table");
    check(model, &factors, |profile, corner| -table.exact(leader, profile, corner))
}
