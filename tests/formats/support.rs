//! Short ways to read a game and look at it.

use std::io::{Cursor, Write};

use firstmover::formats::{self, ReadOptions};
use firstmover::{Exact, Game, InputError, NormalForm, Rational};
use proptest::test_runner::{Config, RngSeed};

pub const SUPREMUM: &str = include_str!("../../examples/supremum.json");
pub const WILDLIFE: &str = include_str!("../../examples/wildlife.json");
pub const MARKET: &str = include_str!("../../examples/market-entry.nfg");
pub const TARGETS: &str = include_str!("../../examples/targets.csv");
pub const INSPECTION: &str = include_str!("../../examples/inspection.json");
pub const RESERVE: &str = include_str!("../../examples/reserve.json");
pub const ESTIMATES: &str = include_str!("../../examples/estimates.csv");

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

/// An archive of arrays, as `numpy.savez_compressed` writes it.
pub fn npz_file(arrays: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in arrays {
        archive
            .start_file(format!("{name}.npy"), zip::write::SimpleFileOptions::default())
            .unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

pub fn person_file(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/people/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// The payoffs of the 2 × 3 game that most of those files hold.
pub const PRICING: &str = "3 6 1 2 5 4  2 0 1 0 3 1";

/// Asserts that a file holds a table led by its first player, and the codes of its warnings.
#[track_caller]
pub fn assert_table(
    file: impl AsRef<[u8]>,
    shape: &[usize],
    expected: &str,
    warnings: &str,
) -> Game {
    let shown = String::from_utf8_lossy(file.as_ref());
    let request = formats::read(file.as_ref(), &ReadOptions::default());
    let request = request.unwrap_or_else(|error| panic!("{error} in\n{shown}"));
    let game = request.game;
    assert_eq!((&*table(&game).shape(), game.leader()), (shape, 0), "{shown}");
    assert_eq!(payoffs(&game), numbers(expected), "{shown}");
    let codes: Vec<&str> = request.reading.warnings.iter().map(|warning| &*warning.code).collect();
    assert_eq!(codes.join(" "), warnings, "{:?} in\n{shown}", request.reading);
    game
}
