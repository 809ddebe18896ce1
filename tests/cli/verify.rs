//! `solve --certificate` and `firstmover verify`.

use std::fs;

use crate::support::*;

/// The certificate that `solve` writes with these arguments.
fn certificate(arguments: &str, input: impl AsRef<[u8]>) -> Vec<u8> {
    let file = tempfile::NamedTempFile::new().unwrap();
    bytes(&format!("solve {arguments} --certificate {}", file.path().display()), input);
    fs::read(&file).unwrap()
}

#[test]
fn a_certificate_proves_the_value_of_each_example() {
    for example in [
        "supremum.json",
        "wildlife.json",
        "market-entry.nfg --leader 0",
        "targets.csv --resources 2",
    ] {
        let game = format!("examples/{example}");
        let result = json(&format!("solve {game}"), "");
        let proved = json(&format!("verify {game} -"), certificate(&game, ""));
        assert_eq!(proved["value"], result["exact"]["value"], "{example}");
        assert_eq!(proved["attained"], result["attained"], "{example}");
    }
}

#[test]
fn only_a_valid_proof_about_that_game_exits_0() {
    let proof = certificate("-", SUPREMUM);
    for game in ["market-entry.nfg", "supremum.json --leader 0"] {
        assert_eq!(run(&format!("verify examples/{game} -"), &proof).status.code(), Some(1));
    }
    for damaged in [&proof[..proof.len() / 2], b"", b"proof"] {
        assert_bad_input("verify examples/supremum.json -", damaged, "is refused");
    }
}

#[test]
fn a_certificate_with_nowhere_to_go_is_refused_before_solving() {
    assert_bad_input("solve - --certificate absent/proof", SUPREMUM, "folder does not exist");
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, SUPREMUM).unwrap();
    let path = file.path().display();
    assert_bad_input(&format!("solve {path} --certificate {path}"), "", "the game's own file");
}
