//! Joining what an attempt finds with what earlier ones found.
//!
//! Every attempt bounds the same supremum, so the tighter of two bounds is also a bound.

use crate::game::number;
use crate::store::{Checkpoint, Point};
use crate::{Concept, Game, Options, Progress, Rational, Solution, Termination, Warning, evaluate};

/// The tighter bounds of the two, and the work of both.
pub(super) fn join(earlier: &Point, now: &Progress, seconds: f64) -> Point {
    let lower_bound = earlier.lower_bound.into_iter().chain(now.lower_bound).reduce(f64::max);
    let upper_bound = earlier.upper_bound.into_iter().chain(now.upper_bound).reduce(f64::min);
    let gap = if (lower_bound, upper_bound) == (now.lower_bound, now.upper_bound) {
        now.gap
    } else {
        lower_bound.zip(upper_bound).map(|(lower, upper)| {
            number::round_up(&(number::binary(upper) - number::binary(lower))).max(0.0)
        })
    };
    let elapsed_seconds = earlier.elapsed_seconds + seconds;
    Point { lower_bound, upper_bound, gap, nodes: earlier.nodes + now.nodes, elapsed_seconds }
}

pub(super) fn last_point(solution: &Solution, elapsed_seconds: f64) -> Point {
    let Solution { lower_bound, upper_bound, gap, .. } = *solution;
    Point { lower_bound, upper_bound, gap, nodes: solution.stats.nodes, elapsed_seconds }
}

/// Makes a result at least as good as the checkpoint from which its attempt began.
pub(super) fn keep_best(
    solution: &mut Solution,
    earlier: &Checkpoint,
    game: &Game,
    options: &Options,
) {
    solution.stats.nodes += earlier.point.nodes;
    solution.stats.solve_seconds += earlier.point.elapsed_seconds;
    if matches!(solution.termination, Termination::Optimal | Termination::NoEquilibrium) {
        return;
    }
    let Solution { lower_bound, upper_bound, gap, .. } = *solution;
    let own = Progress { lower_bound, upper_bound, gap, ..Progress::default() };
    let joined = join(&earlier.point, &own, 0.0);
    if let Some(strategy) = earlier.strategy.as_ref().filter(|_| joined.lower_bound > lower_bound) {
        let strategy: Vec<Rational> = strategy.iter().map(|share| share.0.clone()).collect();
        adopt(solution, &strategy, game, options);
    }
    let tightened = (joined.lower_bound, joined.upper_bound) != (lower_bound, upper_bound);
    if tightened && solution.certificate.is_some() {
        let message = "the certificate proves the bounds of the last attempt, which are looser";
        solution.warnings.push(Warning::new("certificate_looser", message));
    }
    (solution.lower_bound, solution.upper_bound) = (joined.lower_bound, joined.upper_bound);
    solution.gap = joined.gap;
}

/// Puts `strategy` in the result, evaluated afresh, if it earns more than the one that is there.
fn adopt(solution: &mut Solution, strategy: &[Rational], game: &Game, options: &Options) {
    let Ok(found) = evaluate(game, strategy, &options.follower_tolerance.0) else { return };
    let picked = if options.concept == Concept::Optimistic { found.best } else { found.worst };
    let Some(picked) = picked.filter(|picked| Some(picked.value) > solution.strategy_value) else {
        return;
    };
    solution.strategy = Some(found.strategy);
    solution.strategy_value = Some(picked.value);
    solution.response = Some(picked.response);
    solution.names.response = Some(picked.names);
    solution.exact.strategy = Some(strategy.iter().map(Rational::to_string).collect());
    solution.exact.strategy_value = Some(picked.exact_value);
    solution.limit_strategy = None;
    solution.exact.limit_strategy = None;
}
