//! Games that take no time, some time, and for ever.

use std::sync::LazyLock;

use firstmover::generate::{Family, Parameters, generate};
use firstmover::{Game, Options, Termination, formats};
use serde_json::Value;

/// The paper's first example.
pub const SMALL: &str = r#"{"payoffs": [[[[1,0],[2,2]], [[0.5,0.5],[1,0]]],
    [[[1,0],[2,2]], [[0.5,0.5],[1,0]]], [[[0,0],[5,10]], [[1,1],[0,0]]]]}"#;

/// The pessimistic value of [`SMALL`].
pub const SMALL_VALUE: &str = "15/2";

/// No search finishes this one.
pub static HARD: LazyLock<String> = LazyLock::new(|| json(&three_players(Family::Team, 30, 1)));

/// A game that gives a test time to break something, with its exact value. It is found by trial,
/// so that it keeps its length on any machine, and as the search gets faster.
pub static SLOW: LazyLock<(String, String)> = LazyLock::new(|| {
    let mut options = Options::default();
    options.time_limit = Some(5.0);
    let mut actions = 9;
    for seed in 0..100 {
        let game = three_players(Family::Team, actions, seed);
        let solution = firstmover::solve(&game, &options).unwrap();
        match solution.termination {
            Termination::Optimal if solution.stats.solve_seconds > 1.5 => {
                return (json(&game), solution.exact.value.unwrap());
            }
            Termination::TimeLimit => actions -= 1,
            _ => actions += 1,
        }
    }
    panic!("no game takes the right time");
});

pub fn three_players(family: Family, actions: usize, seed: u64) -> Game {
    generate(family, &Parameters::new([actions; 3], seed)).unwrap()
}

pub fn json(game: &Game) -> String {
    let mut bytes = Vec::new();
    formats::write_json(game, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

pub fn small() -> Value {
    serde_json::from_str(SMALL).unwrap()
}

/// The body of a batch with these jobs.
pub fn batch_of(jobs: &[&str]) -> String {
    format!(r#"{{"jobs": [{}]}}"#, jobs.join(","))
}

/// [`SMALL`] in an envelope with one more member.
pub fn small_with(member: &str, value: Value) -> String {
    format!(r#"{{"game": {SMALL}, "{member}": {value}}}"#)
}

#[track_caller]
pub fn assert_solved(job: &Value, value: &str) {
    assert_eq!(job["status"], "completed", "{job}");
    assert_eq!(job["result"]["termination"], "optimal");
    assert_eq!(job["result"]["exact"]["value"], value);
}

/// Takes two results, or two points of progress.
#[track_caller]
pub fn assert_no_worse(before: &Value, after: &Value) {
    let bounds = |point: &Value| {
        let bound = |name: &str, none| point[name].as_f64().unwrap_or(none);
        (bound("lower_bound", f64::MIN), bound("upper_bound", f64::MAX))
    };
    let ((lower, upper), (new_lower, new_upper)) = (bounds(before), bounds(after));
    assert!(lower <= new_lower && new_lower <= new_upper && new_upper <= upper, "{before} {after}");
}

/// Checks that a result's strategy, evaluated exactly, earns what the result claims.
#[track_caller]
pub fn assert_earns_its_value(game: &str, result: &Value) {
    let game = formats::read(game.as_bytes(), &Default::default()).unwrap().game;
    let strategy = formats::read_strategy(&game, &result["exact"]["strategy"]).unwrap();
    let worst = firstmover::evaluate(&game, &strategy, &Default::default()).unwrap().worst.unwrap();
    assert_eq!(result["exact"]["strategy_value"], worst.exact_value);
}
