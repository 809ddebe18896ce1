//! The search for followers who affect each other, whose profiles are listed.
//!
//! Every strategy that leaves the followers an equilibrium has a first one in the order of the
//! *anchors*; for a team, the profile that pays it most serves instead. The search takes each anchor
//! in turn and maximises the leader's payoff where it is an equilibrium. If a worse equilibrium
//! spoils the optimum, either a deviation from that one gains, or it is kept and its payoff counts
//! too. Each case is a child with one small LP.

mod anchors;
mod beam;
mod branching;
mod climb;
mod explorer;
mod lookahead;
mod opposed;
mod pacing;
mod path;
mod pools;
mod proof;
mod region;
mod scout;
mod sweep;

pub(super) use climb::Polisher;
pub(super) use sweep::Sweep;

use super::run::{Climber, Request, Run, Unmoved, conclude};
use super::search::{Archive, search};
use super::{Concept, Proof, Solution};
use crate::certificate::format::{self, tag};
use crate::game::{Game, NormalForm};
use crate::halt::Halted;
use crate::number::Rational;
use crate::view::{Approach, Listed};
use anchors::Anchors;
use explorer::Profiles;
use pacing::Pacer;
use pools::Pooling;

/// How many corners are tried for a first strategy.
const FIRST_CORNERS: usize = 16;

/// In a larger table, working out a potential would take longer than many a search.
const MOST_PAYOFFS_FOR_POTENTIAL: usize = 1 << 18;

pub(super) fn solve(request: Request) -> Solution {
    let tolerance = &request.options.follower_tolerance.0;
    let view = Listed::new(request.game, tolerance);
    let run = Run::new(request, &view);
    let Game::NormalForm(game) = request.game else { return search_anchors(&run, None) };
    let is_pessimistic = request.options.concept == Concept::Pessimistic;
    if (is_pessimistic || view.leader() == 1 && tolerance.is_zero())
        && let Ok(Some(factors)) = game.opposed_factors(&|| run.halt())
    {
        return solve_by(
            &run,
            || Unmoved,
            |archive| first_strategy(&run).and_then(|()| opposed::solve(&run, &factors, archive)),
        );
    }
    if is_pessimistic
        && tolerance.is_zero()
        && let Ok(Some((team, factors))) = team_of(game, &run)
    {
        return search_anchors(&Run::new(request, &Listed::new(&team, tolerance)), Some(&factors));
    }
    search_anchors(&run, None)
}

/// The team with the same equilibria as followers who have a potential, and their factors.
fn team_of(game: &NormalForm, run: &Run) -> Result<Option<(Game, Vec<Rational>)>, Halted> {
    let (view, halt) = (run.view, &|| run.halt());
    if view.leader() == 1 || game.payoffs().len() > MOST_PAYOFFS_FOR_POTENTIAL || view.is_team() {
        return Ok(None);
    }
    let Some(factors) = game.potential_factors(halt)? else { return Ok(None) };
    Ok(game.as_team(&factors, halt)?.map(|team| (team.into(), factors)))
}

/// Solves a game that [`Sweep::may_take`], unless its payoffs rule that out.
pub(super) fn sweep(run: &Run) -> Option<Solution> {
    let sweep = Sweep::new(run).transpose()?;
    Some(solve_by(run, || Polisher::new(run), |archive| sweep?.solve(run, archive)))
}

fn solve_by<C: Climber>(
    run: &Run,
    climber: impl FnOnce() -> C,
    method: impl FnOnce(&Archive) -> Result<(), Halted>,
) -> Solution {
    let archive = Archive::new(run, format::LISTED);
    let searched = run.offer_start().and_then(|()| method(&archive));
    // A lone attacker is quick to evaluate, so even a run that ends at once has a strategy.
    if run.game.has_independent_followers() && !run.floor().is_finite() {
        run.offer_first(run.view.polytope.even());
    }
    let mut solution = conclude(run, &mut climber(), searched, Proof::Exact);
    archive.attach(run, &mut solution);
    solution
}

/// With the `factors` of a potential, the run's view is of the team that it makes.
fn search_anchors(run: &Run, factors: Option<&[Rational]>) -> Solution {
    solve_by(
        run,
        || Polisher::new(run),
        |archive| {
            if let Some(factors) = factors {
                archive.add_shortcut(tag::POTENTIAL, |pen| proof::factors(pen, factors));
            }
            first_strategy(run)?;
            run.offer_plain_plan()?;
            let (anchors, pooling) = (Anchors::new(run)?, Pooling::new(run, archive));
            if anchors.summits {
                archive.append(tag::SUMMITS, &[], &[]);
            }
            let (mut pacer, explorer) =
                (Pacer::new(run, &anchors), || Profiles::new(run, &anchors, pooling.as_ref()));
            search(run, (&anchors, explorer), archive, |nodes| pacer.catch_up(nodes))
        },
    )
}

/// Offers even coverage, then pure strategies, until one has an equilibrium, so that there is something to play at once.
fn first_strategy(run: &Run) -> Result<(), Halted> {
    let polytope = &run.view.polytope;
    if polytope.budget().is_some() {
        run.offer(&Approach::at(polytope.even()))?;
    }
    for corner in (0..polytope.corners()).rev().take(FIRST_CORNERS) {
        if run.floor().is_finite() {
            break;
        }
        run.offer(&Approach::at(polytope.strategy(&[(corner, Rational::ONE)])))?;
    }
    Ok(())
}
