//! Solving a game and holding the result to everything that it claims.

use std::sync::{Arc, Mutex};

use firstmover::generate::{Family, Parameters, generate};
use firstmover::{
    Concept, Exact, Game, Monitor, Options, Progress, Rational, Solution, Termination,
};
use serde_json::Value;

use crate::brute_force::Problem;
use crate::patrol_games::{carried_out, security};

pub const CONCEPTS: [Concept; 2] = [Concept::Pessimistic, Concept::Optimistic];

/// The supremum and whether it is attained; none if there is no equilibrium.
pub type Answer = Option<(Rational, bool)>;

pub fn read(game: &Value) -> Game {
    let read = firstmover::formats::read(game.to_string().as_bytes(), &Default::default());
    read.unwrap_or_else(|error| panic!("{error}: {game}")).game
}

pub fn family(family: Family, shape: &[usize], seed: u64) -> Game {
    generate(family, &Parameters::new(shape, seed)).unwrap()
}

pub fn fraction(text: &str) -> Rational {
    text.parse::<Exact>().unwrap().0
}

pub fn fractions(texts: &[String]) -> Vec<Rational> {
    texts.iter().map(|text| fraction(text)).collect()
}

pub fn options(concept: Concept, tolerance: &str) -> Options {
    let mut options = Options::default();
    (options.concept, options.certificate) = (concept, true);
    options.follower_tolerance = tolerance.parse().unwrap();
    options
}

pub fn problem<'a>(game: &'a Game, options: &Options) -> Problem<'a> {
    Problem { game, concept: options.concept, tolerance: options.follower_tolerance.0.clone() }
}

/// A monitor that keeps every report.
pub fn recording() -> (Monitor, Arc<Mutex<Vec<Progress>>>) {
    let reports = Arc::<Mutex<Vec<Progress>>>::default();
    let kept = reports.clone();
    (
        Monitor::default().with_observer(move |report| kept.lock().unwrap().push(report.clone())),
        reports,
    )
}

pub fn assert_encloses(lower: Option<f64>, upper: Option<f64>, value: &Rational) {
    let exact = |bound: f64| Rational::try_from(bound).unwrap();
    assert!(lower.is_none_or(|lower| exact(lower) <= *value), "{lower:?} is above {value}");
    assert!(upper.is_none_or(|upper| exact(upper) >= *value), "{upper:?} is below {value}");
}

/// Checks that the strategy may be played and earns what is claimed, and returns that.
pub fn earned(game: &Game, options: &Options, solution: &Solution) -> Rational {
    let (problem, strategy) =
        (problem(game, options), fractions(solution.exact.strategy.as_ref().unwrap()));
    let (value, response) = (
        fraction(solution.exact.strategy_value.as_ref().unwrap()),
        solution.response.as_ref().unwrap(),
    );
    assert!(problem.allows(&strategy));
    let mut gross = value.clone();
    if let Some(lottery) = &solution.deployments {
        let cost = fraction(solution.exact.cost.as_ref().unwrap());
        assert_eq!(carried_out(security(game), lottery), (strategy.clone(), cost.clone()));
        gross += cost;
    }
    assert_eq!(problem.earns(&strategy).as_ref(), Some(&gross));
    assert!(problem.is_equilibrium(response, &strategy));
    assert_eq!(problem.payoff(None, response, &strategy), gross);
    value
}

/// Solves to the end, and checks the strategy, every report and the certificate.
pub fn answer(game: &Game, options: &Options) -> Answer {
    let (monitor, reports) = recording();
    let solution = firstmover::solve_with(game, options, &monitor).unwrap();
    let verified = firstmover::verify(game, &solution.certificate.as_ref().unwrap()[..]).unwrap();
    assert_eq!((&verified.value, verified.attained), (&solution.exact.value, solution.attained));
    if solution.termination == Termination::NoEquilibrium {
        assert!(verified.no_equilibrium && solution.strategy.is_none());
        return None;
    }
    assert_eq!(solution.termination, Termination::Optimal);
    let (value, attained) =
        (fraction(solution.exact.value.as_ref().unwrap()), solution.attained.unwrap());
    let loss = &value - earned(game, options, &solution);
    let alpha = firstmover::check(game, options, &monitor).unwrap().alpha.unwrap().0;
    assert!(if attained { loss.is_zero() } else { Rational::ZERO < loss && loss <= alpha });
    assert_eq!(solution.limit_strategy.is_none(), attained);
    for report in reports.lock().unwrap().iter() {
        assert_encloses(report.lower_bound, report.upper_bound, &value);
    }
    Some((value, attained))
}

/// Like [`answer`], naming the game if a check fails.
pub fn answer_of(game: &Value, options: &Options) -> Answer {
    let result = std::panic::catch_unwind(|| answer(&read(game), options));
    result.unwrap_or_else(|_| {
        panic!("{:?}, tolerance {}: {game}", options.concept, options.follower_tolerance)
    })
}
