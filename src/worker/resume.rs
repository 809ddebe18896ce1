//! Joining what an attempt finds with what earlier ones found.
//!
//! Every attempt bounds the same supremum, so the tighter of two bounds is also a bound.

use std::time::{Duration, Instant};

use crate::halt::Halted;
use crate::solve::gap_between;
use crate::store::{Checkpoint, Point};
use crate::view::{Approach, evaluation, prospects};
use crate::{Concept, Game, Options, Progress, Solution, Termination, Warning};

/// How long the earlier strategy is evaluated. The job's own limits have run out by then, and a
/// cancel waits three seconds for its result.
const EVALUATION_TIME: Duration = Duration::from_secs(2);

/// The tighter bounds of the two, and the work of both.
pub(super) fn join(earlier: &Point, now: &Progress, seconds: f64) -> Point {
    let lower_bound = earlier.lower_bound.into_iter().chain(now.lower_bound).reduce(f64::max);
    let upper_bound = earlier.upper_bound.into_iter().chain(now.upper_bound).reduce(f64::min);
    let gap = if (lower_bound, upper_bound) == (now.lower_bound, now.upper_bound) {
        now.gap
    } else {
        lower_bound.zip(upper_bound).map(|(lower, upper)| gap_between(lower, upper).max(0.0))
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
    let better = earlier.strategy.as_ref().filter(|_| joined.lower_bound > lower_bound);
    if let Some(plan) = better.and_then(|saved| saved.plan(game)) {
        adopt(solution, &plan, game, options);
    }
    let tightened = (joined.lower_bound, joined.upper_bound) != (lower_bound, upper_bound);
    if tightened && solution.certificate.is_some() {
        let message = "the certificate proves the bounds of the last attempt, which are looser";
        solution.warnings.push(Warning::new("certificate_looser", message));
    }
    (solution.lower_bound, solution.upper_bound) = (joined.lower_bound, joined.upper_bound);
    solution.gap = joined.gap;
}

/// Puts a plan in the result, evaluated afresh, if it earns more than the one that is there.
fn adopt(solution: &mut Solution, plan: &Approach, game: &Game, options: &Options) {
    let deadline = Instant::now() + EVALUATION_TIME;
    let halt = || if Instant::now() < deadline { Ok(()) } else { Err(Halted) };
    let tolerance = &options.follower_tolerance.0;
    if evaluation::admit(game, tolerance).is_err() {
        return;
    }
    let Ok(found) = evaluation::of(game, plan, tolerance, &halt) else {
        return adopt_unevaluated(solution, plan, game);
    };
    let picked = if options.concept == Concept::Optimistic { found.best } else { found.worst };
    let Some(picked) = picked.filter(|picked| Some(picked.value) > solution.strategy_value) else {
        return;
    };
    solution.set_plan(game, plan);
    solution.strategy_value = Some(picked.value);
    solution.response = Some(picked.response);
    solution.names.response = Some(picked.names);
    solution.prospects = prospects(game, &plan.limit, tolerance, &halt).ok().flatten();
    solution.exact.strategy_value = Some(picked.exact_value);
    (solution.limit_strategy, solution.exact.limit_strategy) = (None, None);
}

/// The result's lower bound is what this plan earned, so it belongs there all the same.
fn adopt_unevaluated(solution: &mut Solution, plan: &Approach, game: &Game) {
    solution.set_plan(game, plan);
    (solution.strategy_value, solution.exact.strategy_value) = (None, None);
    (solution.response, solution.names.response, solution.prospects) = (None, None, None);
    (solution.limit_strategy, solution.exact.limit_strategy) = (None, None);
    let message = "the strategy is an earlier attempt's, and took too long to evaluate again, so it \
                   has no response or strategy_value; it earns at least lower_bound";
    solution.warnings.push(Warning::new("not_evaluated", message));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::view::Saved;
    use crate::{Rational, formats};

    #[test]
    fn an_adopted_strategy_brings_its_own_prospects() {
        let game = |cap: &str| {
            let text = format!(
                r#"{{"resources": 1, "attackers": [{{"covered": [0, 0], "uncovered": [8, 4]}}],
                "targets": [{{"covered": 0, "uncovered": -9, "max_coverage": {cap}}},
                            {{"covered": 0, "uncovered": -1}}]}}"#
            );
            formats::read(text.as_bytes(), &Default::default()).unwrap().game
        };
        // With the first target out of reach, the attacker takes it.
        let options = Options::default();
        let mut solution = crate::solve(&game("0"), &options).unwrap();
        assert_eq!(solution.prospects.as_ref().unwrap()[0].actions, [0]);
        solution.termination = Termination::TimeLimit;
        let point = Point { lower_bound: Some(-0.75), ..Point::default() };
        let strategy = Saved::Shares(vec!["3/4".into(), "1/4".into()]);

        keep_best(
            &mut solution,
            &Checkpoint { point, strategy: Some(strategy) },
            &game("1"),
            &options,
        );
        let prospect = &solution.prospects.as_ref().unwrap()[0];
        assert_eq!((&prospect.actions[..], prospect.next), (&[1][..], Some(0)));
        assert_eq!(prospect.margin, Some(1.0));

        adopt_unevaluated(&mut solution, &vec![Rational::ONE, Rational::ZERO].into(), &game("1"));
        assert_eq!(solution.prospects, None);
    }
}
