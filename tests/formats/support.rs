//! Short ways to read a game and look at it.

use firstmover::formats::{self, ReadOptions};
use firstmover::{Exact, Game, InputError, NormalForm, Rational};
use proptest::test_runner::{Config, RngSeed};

pub const SUPREMUM: &str = include_str!("../../examples/supremum.json");
pub const WILDLIFE: &str = include_str!("../../examples/wildlife.json");
pub const MARKET: &str = include_str!("../../examples/market-entry.nfg");
pub const TARGETS: &str = include_str!("../../examples/targets.csv");

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Config::default() }
}

pub fn with_resources(resources: usize) -> ReadOptions {
    let mut options = ReadOptions::default();
    options.resources = Some(resources);
    options
}

pub fn read_with(bytes: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Game, InputError> {
    formats::read(bytes.as_ref(), options).map(|request| request.game)
}

#[track_caller]
pub fn read(bytes: impl AsRef<[u8]>) -> Game {
    read_with(bytes, &ReadOptions::default()).unwrap()
}

/// Asserts an error's code, its place, and some words of its message.
#[track_caller]
pub fn assert_fault<T: std::fmt::Debug>(
    result: Result<T, InputError>,
    [code, place, words]: [&str; 3],
) {
    let error = result.expect_err(words);
    assert_eq!((error.code, error.place.as_deref().unwrap_or("")), (code, place), "{error}");
    assert!(error.message.contains(words), "{error}");
}

#[track_caller]
pub fn assert_refused(bytes: impl AsRef<[u8]>, fault: [&str; 3]) {
    assert_fault(read_with(bytes, &ReadOptions::default()), fault);
}

pub fn table(game: &Game) -> &NormalForm {
    let Game::NormalForm(game) = game else { panic!("not in normal form") };
    game
}

pub fn payoffs(game: &Game) -> Vec<Rational> {
    let payoffs = table(game).payoffs();
    (0..payoffs.len()).map(|index| payoffs.get(index)).collect()
}

/// The numbers in a text such as `"1 -2.5 1/3"`.
pub fn numbers(text: &str) -> Vec<Rational> {
    text.split_whitespace().map(|word| word.parse::<Exact>().unwrap().0).collect()
}

/// A version 1 `.npy` file.
pub fn npy_file(descr: &str, fortran: bool, shape: &str, data: &[u8]) -> Vec<u8> {
    let order = if fortran { "True" } else { "False" };
    let header = format!("{{'descr': {descr}, 'fortran_order': {order}, 'shape': {shape}, }}\n");
    [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data]
        .concat()
}
