//! `firstmover export`.

use std::fs;

use crate::support::*;

#[test]
fn an_exported_game_has_the_same_value() {
    for format in ["json", "nfg", "npy"] {
        let exported = bytes(&format!("export - --to {format}"), SUPREMUM);
        assert_eq!(json("solve -", exported)["exact"]["value"], "15/2", "{format}");
    }
}

#[test]
fn a_sheet_survives_json_and_back() {
    let game = text("export examples/targets.csv --resources 2 --to json", "");
    let sheet = text("export - --to csv", &game);
    assert_eq!(text("export - --resources 2 --to json", sheet), game);
}

#[test]
fn a_format_that_cannot_hold_the_game_overwrites_nothing() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, "kept").unwrap();
    for format in ["nfg", "npy", "csv"] {
        let arguments =
            format!("export examples/wildlife.json --to {format} -o {}", file.path().display());
        assert_bad_input(&arguments, "", &format!("{format} cannot hold"));
    }
    assert_eq!(fs::read_to_string(&file).unwrap(), "kept");
}

#[test]
fn a_code_page_can_be_named() {
    let text_in_1250 = SUPREMUM.replace("Row", "Łódź");
    let (saved, ..) = encoding_rs::WINDOWS_1250.encode(&text_in_1250);
    assert!(text("export - --to json --encoding windows-1250", &saved).contains("Łódź"));
    let guessed = run("export - --to json", &saved);
    assert!(String::from_utf8_lossy(&guessed.stderr).contains("give --encoding"));
}

#[cfg(feature = "paper")]
#[test]
fn a_model_is_the_librarys_for_the_options_given() {
    use firstmover::{Monitor, Options, export_model, formats};
    let game = formats::read(SUPREMUM.as_bytes(), &Default::default()).unwrap().game;
    for method in ["qcqp", "restricted-milp"] {
        let mut options = Options::default();
        options.set_text("method", method).unwrap();
        options.big_m = 7.0;
        let model = export_model(&game, &options, &Monitor::default()).unwrap();
        assert_eq!(bytes(&format!("export - --to {method} --big-m 7"), SUPREMUM), model);
    }
}
