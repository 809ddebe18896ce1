//! Each parser on damaged files: it never panics, and what it accepts is a whole game.
//!
//! `FUZZ_CASES` sets the length of a run.

use firstmover::formats::{self, ReadOptions};
use firstmover::{Game, InputError};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::support::*;

const PIECES: &str = "[ ] { } \" , ; : \\ # \n \r \t - . / 0 1 9 e null 1e999 1e-999 \\u0000 \\ud800 é − \
                      😀 % ( ) ' 18446744073709551616 4294967296 \0 covered low max \u{feff}";

fn damaged(original: &[u8], pieces: &[&str], rng: &mut ChaCha8Rng) -> Vec<u8> {
    let mut bytes = original.to_vec();
    for _ in 0..rng.random_range(1..=3) {
        let start = rng.random_range(0..=bytes.len());
        let end = bytes.len().min(start + rng.random_range(0..8));
        let piece = pieces.choose(rng).unwrap().as_bytes();
        let (end, new) = match rng.random_range(0..12) {
            0 => (bytes.len(), Vec::new()),
            1 | 2 => (end, Vec::new()),
            3 | 4 => (start, bytes[start..end].to_vec()),
            5 | 6 => (bytes.len().min(start + 1), vec![rng.random()]),
            7..=9 => (bytes.len().min(start + piece.len()), piece.to_vec()),
            _ => (start, piece.to_vec()),
        };
        bytes.splice(start..end, new);
    }
    bytes
}

pub fn fuzz(original: &[u8], parse: impl Fn(&[u8]) -> Result<Game, InputError>) {
    let cases = std::env::var("FUZZ_CASES").map_or(1_000, |cases| cases.parse().unwrap());
    let (mut rng, mut accepted) = (ChaCha8Rng::seed_from_u64(5), 0);
    let pieces: Vec<&str> = PIECES.split(' ').collect();
    for _ in 0..cases {
        let bytes = damaged(original, &pieces, &mut rng);
        if let Ok(game) = parse(&bytes) {
            accepted += 1;
            let again = formats::decode(&formats::encode(&game));
            assert_eq!(again, Ok(game), "{}", bytes.escape_ascii());
        }
    }
    assert!(0 < accepted && accepted < cases, "{accepted} of {cases} were accepted");
}

fn plain(bytes: &[u8]) -> Result<Game, InputError> {
    read_with(bytes, &ReadOptions::default())
}

#[test]
fn the_json_reader_survives_and_agrees_with_serde_json_on_syntax() {
    let envelope =
        format!(r#"{{"game": {SUPREMUM}, "options": {{"gap": "1/3"}}, "labels": [true, 1e3]}}"#);
    let intervals = r#"{"resources": 1, "targets": [{"name": "a", "covered": 1, "uncovered": 0}],
        "attackers": [{"covered": [[-2, "1/3"]], "uncovered": {"a": [1, 2.5]}, "abstain": [0, 1]}]}"#;
    for original in [&envelope, WILDLIFE, INSPECTION, intervals] {
        fuzz(original.as_bytes(), |bytes| {
            let result = plain(bytes);
            if bytes.is_ascii() && !bytes.ends_with(b"\x1a") {
                match (&result, serde_json::from_slice::<serde_json::Value>(bytes)) {
                    (Ok(_), Err(error)) => panic!("accepted {}: {error}", bytes.escape_ascii()),
                    (Err(error), Ok(_)) => assert_ne!(error.code, "invalid_json", "{error}"),
                    _ => {}
                }
            }
            result
        });
    }
}

#[test]
fn the_nfg_reader_survives() {
    fuzz(MARKET.as_bytes(), plain);
    fuzz(br#"NFG 1 R "a \" b" { "a" "b" } { 2 2 } "c" 1 1/3 -.5 2e3 5. 6 7 8"#, plain);
}

#[test]
fn the_gamut_reader_survives() {
    fuzz(b"# Actions: 2 1\n[1 1] : [ 1.5 2 ]\n[2 1] : [ 3 4E-4 ]\n", plain);
    fuzz(b"[1 1] : [ 1.5 2 ]\n[1 2] : [ 3 4E-4 ]\n", plain);
}

#[test]
fn the_npy_reader_survives() {
    fuzz(&npy_file("'<f2'", true, "(2, 2, 3)", &[60; 24]), plain);
}

#[test]
fn the_sheet_reader_survives() {
    let european =
        "Title\nName;Covered;Uncovered;a covered;a uncovered;cap\n\"x\";1.200;(2,5);3;4;50%\n";
    for original in [TARGETS, ESTIMATES, european] {
        fuzz(original.as_bytes(), |bytes| read_with(bytes, &with_resources(2)));
    }
}

#[test]
fn the_matrix_reader_survives() {
    for original in [
        "3,2 6,0 1,1\n(2, 0) 5,3 4,1/3\n",
        "Title\n,,Rival\n,,enter,wait\nShop,high,\"(3,2)\",(6,0)\n,low,\"2,0\",\"5,3\"\n",
        "2 3\n\n3 6 1\n2 5 4\n\n2 0 1\n0 3 1\n",
        "B\n;x;y\nu;1,5;2\nd;3;4\n\nA\n;x;y\nu;5;6\nd;7;8\n",
        ",x,,y,\n,A,B,A,B\nu,1,2,3,4\nd,5,6,7,8\n",
        "row,col,u2,u1\nx,a,1,2\nx,b,3,4\ny,a,5,6\ny,b,7,8\n",
        "Bᵀ = array([[1, 2],\n [3, 4]])\nA = [5 6; 7 8];\n",
        "  0 1 2\n0 3 6 1\n1 2 5 4\n",
    ] {
        fuzz(original.as_bytes(), plain);
    }
}

#[test]
fn the_readers_of_other_tools_files_survive() {
    for name in ["bimatrix.gam", "bimatrix.gbt", "bimatrix-bare-list.json", "bayesian-types.txt"] {
        fuzz(&person_file(name), plain);
    }
    fuzz(b"[[[1, 2], [3, 4]], [[5, 6], [7, 8]], [[9, \"1/3\"], [1, 2]]]", plain);
}

#[test]
fn the_npz_reader_survives() {
    fuzz(&person_file("bimatrix.npz"), plain);
    // A checksum stops most damage to an archive, so the arrays are also damaged before packing.
    let array = npy_file("'<f2'", true, "(2, 3)", &[60; 12]);
    fuzz(&array, |bytes| plain(&npz_file(&[("A", &array), ("B", bytes)])));
    fuzz(&array, |bytes| plain(&npz_file(&[("A", bytes)])));
}

#[test]
fn the_stored_form_survives() {
    fuzz(&formats::encode(&read(SUPREMUM.replace("0.5", "\"1/3\""))), formats::decode);
    for game in [read(INSPECTION), read_with(ESTIMATES, &with_resources(2)).unwrap()] {
        fuzz(&formats::encode(&game), formats::decode);
    }
}
