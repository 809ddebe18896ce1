//! What follows from a case in the space of levels without any weights.

use super::case::{Case, Cast, Piece};
use super::levels::{bound, extreme};
use super::line::Line;
use crate::certificate::invalid;
use crate::error::InputError;
use crate::game::Game;
use crate::number::Rational;

/// No level is above the highest of its type's pieces, and that takes some coverage. A level is
/// raised if any lower one would take more than there is, or if some action always pays as much.
pub(super) fn tighten(
    cast: &Cast,
    case: &mut Case,
    claim: &Rational,
    raised: &[(usize, Rational)],
) -> Result<(), InputError> {
    let Game::Security(game) = cast.model.game else {
        unreachable!("only a security game has levels")
    };
    let yields = yield_ranges(cast, case, claim);
    // The anchor pays at least the yield.
    yields
        .iter()
        .enumerate()
        .for_each(|(kind, [least, _])| bound(cast, case, kind, |reply| &reply.payoff, true, least));
    if case.is_void() {
        return Ok(());
    }
    let level = |kind, largest| extreme(cast, case, kind, |reply| &reply.level, largest);
    let levels: Vec<_> =
        (0..cast.len()).map(|kind| [level(kind, false), level(kind, true)]).collect();
    let mut taken: Vec<Rational> =
        game.targets().iter().map(|target| target.min_coverage.clone()).collect();
    levels
        .iter()
        .enumerate()
        .for_each(|(kind, [_, highest])| deter(cast, kind, highest, &mut taken));
    for (kind, (yields, levels)) in yields.iter().zip(&levels).enumerate() {
        for action in 0..cast.actions(kind) {
            let range = game.targets().get(action).map(|target| {
                [(&taken[action]).min(&target.max_coverage).clone(), target.max_coverage.clone()]
            });
            let least = rule(
                cast,
                case,
                kind,
                Piece { action, range: range.unwrap_or_default() },
                [yields, levels],
            );
            if let Some(taken) = taken.get_mut(action) {
                // A target that has no coverage left needs more than all there is.
                *taken = std::mem::take(taken)
                    .max(least.unwrap_or_else(|| (game.targets().len() + 1).into()));
            }
        }
    }
    for kind in 0..cast.len() {
        case.narrow(kind, |piece| match taken.get(piece.action) {
            Some(least) if *least > piece.range[0] => {
                Line { base: -least, slope: Rational::ONE }.keep(piece)
            }
            _ => Some(piece.clone()),
        });
    }
    for (kind, level) in raised {
        let mut needed = taken.clone();
        deter(cast, *kind, level, &mut needed);
        let always_pays = |action: usize| {
            let range = game
                .targets()
                .get(action)
                .map(|target| [target.min_coverage.clone(), target.max_coverage.clone()]);
            Line::of(&cast.reply(*kind, action).own).end(&range.unwrap_or_default(), false)
                >= *level
        };
        let total = needed.into_iter().fold(Rational::ZERO, |total, least| total + least);
        if total <= game.resources().min(taken.len()).into()
            && !(0..cast.actions(*kind)).any(always_pays)
        {
            return Err(invalid("a type's level is raised further than the resources show"));
        }
        bound(cast, case, *kind, |reply| &reply.level, true, level);
    }
    Ok(())
}

/// The least and the most that each type yields if the sum is to reach the claim. There are none
/// unless a pessimist faces a tolerance or intervals.
fn yield_ranges(cast: &Cast, case: &Case, claim: &Rational) -> Vec<[Rational; 2]> {
    let model = cast.model;
    if !model.pessimistic || model.tolerance.is_zero() && !model.has_intervals {
        return Vec::new();
    }
    let most = |kind: usize| {
        case.domains[kind].yields[1]
            .iter()
            .cloned()
            .fold(extreme(cast, case, kind, |reply| &reply.payoff, true), Rational::min)
    };
    let mosts: Vec<Rational> = (0..cast.len()).map(most).collect();
    let room = mosts.iter().fold(-claim, |room, most| room + most);
    let range = |(kind, most): (usize, Rational)| {
        let others = case.domains[kind].yields[0].iter().chain([cast.least_yield(kind)]);
        [others.cloned().fold(&most - &room, Rational::max), most]
    };
    mosts.into_iter().enumerate().map(range).collect()
}

/// Raises each target's coverage to what holds a type to `level` there, wherever coverage deters it.
fn deter(cast: &Cast, kind: usize, level: &Rational, coverage: &mut [Rational]) {
    for (target, least) in coverage.iter_mut().enumerate() {
        let own = &cast.reply(kind, target).own;
        if let [(_, slope)] = &own.terms[..]
            && *slope < Rational::ZERO
            && own.constant > *level
        {
            *least = std::mem::take(least).max((level - &own.constant) / slope);
        }
    }
}

/// An action is a reply that pays the yield, or is out. Marks it out if the first cannot be, and
/// safe if it pays as much in the second case too. Returns the least coverage that either allows.
fn rule(
    cast: &Cast,
    case: &mut Case,
    kind: usize,
    whole: Piece,
    [[least, most], [lowest, highest]]: [&[Rational; 2]; 2],
) -> Option<Rational> {
    let (action, payoffs) = (whole.action, cast.reply(kind, whole.action));
    let reply = Line::beyond(&payoffs.reach, true, lowest).keep(&whole);
    let reply = reply.and_then(|piece| Line::beyond(&payoffs.payoff, true, least).keep(&piece));
    let out = Line::beyond(&payoffs.reach, false, highest).keep(&whole);
    let marks = case.domains[kind].marks[action];
    if reply.is_none() && !marks.is_out {
        case.put_out(kind, action);
    }
    if !marks.is_safe
        && out.as_ref().is_none_or(|out| Line::of(&payoffs.payoff).end(&out.range, false) >= *most)
    {
        case.domain(kind).marks[action].is_safe = true;
    }
    reply.into_iter().chain(out).map(|Piece { range: [low, _], .. }| low).min()
}
