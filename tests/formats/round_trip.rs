//! What is written reads back exactly.

use firstmover::{Game, formats};
use proptest::prelude::*;

use crate::games;
use crate::support::*;

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn json_keeps_any_game(game in games::game()) {
        let mut bytes = Vec::new();
        formats::write_json(&game, &mut bytes).unwrap();
        prop_assert!(serde_json::from_slice::<serde_json::Value>(&bytes).is_ok());
        prop_assert_eq!(read(bytes), game);
    }

    #[test]
    fn the_stored_form_keeps_any_game(game in games::game()) {
        prop_assert_eq!(formats::decode(&formats::encode(&game)).unwrap(), game);
    }

    #[test]
    fn nfg_keeps_payoffs_names_and_leader(game in games::table(games::number())) {
        let (game, mut bytes) = (Game::from(game), Vec::new());
        formats::write_nfg(&game, &mut bytes).unwrap();
        prop_assert_eq!(read(bytes), game);
    }

    #[test]
    fn npy_keeps_payoffs_and_shape(game in games::table(games::double())) {
        let mut bytes = Vec::new();
        formats::write_npy(&game.clone().into(), &mut bytes).unwrap();
        let back = read(bytes);
        prop_assert_eq!((table(&back).shape(), table(&back).payoffs()), (game.shape(), game.payoffs()));
    }

    #[test]
    fn a_sheet_keeps_a_plain_security_game(game in games::plain_security()) {
        let (game, mut bytes) = (Game::from(game), Vec::new());
        formats::write_csv(&game, &mut bytes).unwrap();
        prop_assert_eq!(read_with(bytes, &with_resources(2)).unwrap(), game);
    }

    #[test]
    fn the_shortcuts_for_decimal_strings_agree_with_exact_parsing(
        texts in proptest::collection::vec("-?[0-9]{1,9}\\.[0-9]{0,12}([eE]-?[12]?[0-8]?[0-9])?", 100)
    ) {
        let game = read(serde_json::json!({"payoffs": [[texts], [texts]]}).to_string());
        prop_assert_eq!(&payoffs(&game)[100..], numbers(&texts.join(" ")));
    }
}

/// Stored games outlive releases, so these bytes must always be readable.
#[test]
fn version_one_of_the_stored_form_is_read() {
    let description = br#"{"type":"normal_form","leader":0,
        "players":[{"name":"a","actions":["x"]},{"name":"b","actions":["y"]}]}"#;
    let word = u64::to_le_bytes;
    let payoffs = [word(0x7ff8_0000_0000_0001), 0.1f64.to_le_bytes()].concat();
    let length = word(description.len() as u64);
    let mut bytes = [&b"FMG\x01"[..], &length, description, &word(4), b"1/3\n", &payoffs].concat();
    let game = formats::decode(&bytes).unwrap();
    assert_eq!((crate::support::payoffs(&game), game.leader_name()), (numbers("1/3 1/10"), "a"));
    assert_fault(formats::decode(&bytes[..bytes.len() - 1]), ["unknown_format", "", "damaged"]);
    bytes[3] = 2;
    assert_fault(formats::decode(&bytes), ["unknown_format", "", "newer release"]);
}
