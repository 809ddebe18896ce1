//! The shared cases, and short ways to make games.

use firstmover::generate::{Family, Parameters, generate};
use firstmover::{Exact, Game, NormalForm, Rational};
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
