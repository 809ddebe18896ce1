//! What a reader says of a file.

use firstmover::formats::{self, ReadOptions, Reading};

use crate::support::*;

fn reading(file: impl AsRef<[u8]>, leader: Option<&str>) -> Reading {
    let mut options = ReadOptions::default();
    options.leader = leader.map(Into::into);
    formats::read(file.as_ref(), &options).unwrap().reading
}

#[test]
fn two_players_with_no_leader_named_get_a_warning_in_each_older_format() {
    let nfg = r#"NFG 1 R "" { "a" "b" } { 1 1 } "" 1 2"#;
    for file in [
        br#"{"payoffs": [[[1]], [[2]]]}"#,
        &br#"{"game": {"payoffs": [[[1]], [[2]]]}}"#[..],
        nfg.as_bytes(),
        b"[1 1] : [ 1 2 ]\n",
        &npy_file("'|i1'", false, "(2, 1, 1)", &[1, 2]),
    ] {
        let [warning] = &reading(file, None).warnings[..] else { panic!("not one warning") };
        assert!(warning.code == "default_leader" && warning.message.contains("second player"));
        assert_eq!(read(file).leader(), 1);
        assert_eq!(reading(file, Some("1")).warnings, []);
    }
    let named = nfg.replace("\"\" 1 2", "\"firstmover leader: 1\" 1 2");
    for file in [r#"{"payoffs": [[[1]], [[2]]], "leader": 1}"#, &named, "[1 1 1] : [ 1 2 3 ]\n"] {
        assert_eq!(reading(file, None).warnings, []);
    }
}

#[test]
fn the_description_starts_with_the_size_and_the_leader() {
    let pairs = person_file("bimatrix-labelled-pairs.csv");
    for (file, leader, first) in [
        (
            &pairs[..],
            None,
            "Read 2 players with 2 × 3 actions. The leader is \"player 0\", who picks the row.",
        ),
        (
            &pairs,
            Some("1"),
            "Read 2 players with 2 × 3 actions. The leader is \"player 1\", who picks the column.",
        ),
        (INSPECTION.as_bytes(), None, "Read a leader with "),
    ] {
        let description = reading(file, leader).description;
        assert!(description[0].starts_with(first), "{description:?}");
    }
    assert!(reading(&pairs, None).description.contains(&"The rows are \"high\", \"low\".".into()));
}
