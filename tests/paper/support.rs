//! The shared cases, short ways to make games, and a solve that checks what it claims.

use std::sync::{Arc, Mutex};

use firstmover::generate::{Family, Parameters, generate};
use firstmover::{Concept, Exact, Game, Method, Monitor, NormalForm, Options, Rational, Solution};
use serde_json::Value;

/// The lines of one file in `tests/cases`.
pub fn cases(file: &str) -> Vec<Value> {
    let path = format!("{}/tests/cases/{file}.jsonl", env!("CARGO_MANIFEST_DIR"));
    let text = std::fs::read_to_string(path).unwrap();
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

pub fn named(name: &str) -> Value {
    cases("named").into_iter().find(|case| case["name"] == name).unwrap()
}

pub fn generated(family: Family, shape: &[usize], seed: u64) -> Game {
    generate(family, &Parameters::new(shape, seed)).unwrap()
}

pub fn table(game: &Game) -> &NormalForm {
    let Game::NormalForm(table) = game else { panic!("not a normal-form game") };
    table
}

pub fn fraction(value: &Value) -> Rational {
    serde_json::from_value::<Exact>(value.clone()).unwrap().0
}

pub fn parse(text: &str) -> Rational {
    text.parse::<Exact>().unwrap().0
}

pub fn read(game: &Value) -> Game {
    firstmover::formats::read(game.to_string().as_bytes(), &Default::default()).unwrap().game
}

/// A method with the one concept that it takes.
pub fn options(method: Method) -> Options {
    let mut options = Options::default();
    options.method = method;
    if method == Method::MultiLp {
        options.concept = Concept::Optimistic;
    }
    options
}

/// The supremum and whether it is attained; none if there is no equilibrium.
pub type Answer = Option<(Rational, bool)>;

pub fn answer(solution: &Solution) -> Answer {
    solution.exact.value.as_deref().map(parse).zip(solution.attained)
}

/// What the default search says.
pub fn reference(game: &Game, options: &Options) -> Answer {
    let mut plain = Options::default();
    (plain.concept, plain.follower_tolerance) =
        (options.concept, options.follower_tolerance.clone());
    answer(&firstmover::solve(game, &plain).unwrap())
}

/// A case's game, its options under a method, and its answer. None for a security game.
pub fn problem(case: &Value, method: Method) -> Option<(Game, Options, Answer)> {
    case["game"].get("payoffs")?;
    let mut options = options(method);
    for (name, value) in case["options"].as_object().into_iter().flatten() {
        options.set(name, value).unwrap();
    }
    let concept = if method == Method::MultiLp { "optimistic" } else { "pessimistic" };
    let expected = &case["expected"][concept];
    let answer = expected["attained"].as_bool().map(|yes| (fraction(&expected["value"]), yes));
    Some((read(&case["game"]), options, answer))
}

pub fn earned(solution: &Solution) -> Option<Rational> {
    solution.exact.strategy_value.as_deref().map(parse)
}

/// Solves, and checks that every report encloses the answer and the strategy earns what is claimed.
pub fn solve_checked(game: &Game, options: &Options, answer: &Answer, name: &str) -> Solution {
    let reports = Arc::new(Mutex::new(Vec::new()));
    let kept = reports.clone();
    let monitor = Monitor::default()
        .with_observer(move |now| kept.lock().unwrap().push((now.lower_bound, now.upper_bound)));
    let solution = firstmover::solve_with(game, options, &monitor);
    let solution = solution.unwrap_or_else(|error| panic!("{name}: {error}"));
    let exact = |bound: f64| Rational::try_from(bound).unwrap();
    let value = answer.as_ref().map(|answer| answer.0.clone());
    for &(lower, upper) in reports.lock().unwrap().iter() {
        assert!(lower.map(exact) <= value, "{name}: lower bound {lower:?}");
        assert!(upper.is_none() || upper.map(exact) >= value, "{name}: upper bound {upper:?}");
    }
    if let Some(strategy) = &solution.exact.strategy {
        let strategy: Vec<_> = strategy.iter().map(|share| parse(share)).collect();
        let found = firstmover::evaluate(game, &strategy, &options.follower_tolerance.0).unwrap();
        let played = if options.concept == Concept::Optimistic { found.best } else { found.worst };
        assert_eq!(played.map(|play| play.exact_value), solution.exact.strategy_value, "{name}");
        assert!(found.violated_constraints.is_empty(), "{name}");
    }
    solution
}
