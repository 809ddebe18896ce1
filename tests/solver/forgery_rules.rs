//! Short proofs, each of which breaks one rule of the format.
//!
//! A proof is written as its bytes in decimal, with a point in each double.

use firstmover::Concept::{self, Optimistic, Pessimistic};
use firstmover::Game;
use serde_json::{Value, json};

use crate::forgery::{Certificate, Token};
use crate::support::{options, read};

const UNFOUNDED: &str = "not in force";
const NO_CONTRADICTION: &str = "do not contradict";

/// An attacker of two targets, whose coverage changes no payoff.
fn flat(own: Value, lead: [i32; 2]) -> Value {
    json!({"covered": own, "uncovered": own, "defender_covered": lead, "defender_uncovered": lead})
}

fn security(attackers: &[Value]) -> Value {
    let target = json!({"covered": 0, "uncovered": -1});
    json!({"type": "security", "resources": 1, "targets": [target, target], "attackers": attackers})
}

/// Its best action pays the leader 1, and its other 0.
fn kind() -> Value {
    flat(json!([-1, -2]), [1, 0])
}

/// Its best action pays the leader 0, and its other 1.
fn unkind() -> Value {
    flat(json!([-2, -1]), [1, 0])
}

fn torn() -> Value {
    flat(json!([-1, -1]), [1, 0])
}

/// Coverage holds it to 1/2, which pays the leader −1/2.
fn deterred() -> Value {
    json!({"covered": [0, 0], "uncovered": [1, 1]})
}

/// That a game's value is at most some number: 1/2, unless it is changed.
struct Claim(Game, Value);

impl Claim {
    fn of(game: &Value, concept: Concept, tolerance: &str) -> Self {
        let game = read(game);
        let mut header = Certificate::solved(&game, &options(concept, tolerance)).header;
        (header["version"], header["lower"]) = (json!(2), Value::Null);
        Self(game, header).with("upper", json!({"value": "1/2", "strict": false}))
    }

    fn against(attackers: &[Value]) -> Self {
        Self::of(&security(attackers), Pessimistic, "0")
    }

    fn with(mut self, field: &str, value: Value) -> Self {
        self.1[field] = value;
        self
    }

    /// Why the proof is refused, if it is.
    fn fault(&self, records: &str) -> Option<String> {
        let token = |word: &str| match word.parse() {
            Ok(byte) => Token::Tag(byte),
            Err(_) => Token::Weight(word.parse::<f64>().unwrap().to_le_bytes().to_vec()),
        };
        let body = records.split_whitespace().map(token).collect();
        Certificate { header: self.1.clone(), body }.verify(&self.0).err().map(|e| e.message)
    }

    #[track_caller]
    fn accepts(&self, records: &str) {
        assert_eq!(self.fault(records), None, "{records}");
    }

    #[track_caller]
    fn refuses(&self, records: &str, reason: &str) {
        let fault = self.fault(records);
        assert!(fault.as_ref().is_some_and(|fault| fault.contains(reason)), "{records}: {fault:?}");
    }
}

fn cells(node: &str) -> String {
    format!("1 0 0  2 0  {node}  0")
}

fn levels(node: &str) -> String {
    format!("1 1 0  2 0  {node}  0")
}

#[test]
fn a_row_counts_only_where_it_is_in_force() {
    let claim = Claim::against(&[kind()]);
    for space in [cells, levels] {
        for rows in [
            "3 0 0 1.",
            "4 0 1 1.  2 0 0 1.",
            "5 0 1 1.  1 1.",
            "6 0 1 1.  2 0 0 1.",
            "8 0 0 1.",
            "9 0 1.",
            "10 2 1.",
            "11 0 1.  1 1.",
        ] {
            claim.refuses(&space(&format!("6 {rows} 0")), UNFOUNDED);
            claim.refuses(&space(&format!("11 {rows} 0  6 0")), UNFOUNDED);
        }
    }
    claim.refuses(&cells("6  7 0 0 1.  0"), UNFOUNDED);
    // Each child of a spoiler has its own rows, and a lower limit on a yield gives none.
    claim.refuses(&levels("15 0 1  6 4 0 1 1. 0"), UNFOUNDED);
    claim.refuses(&levels("15 0 1  6 5 0 1 1. 0"), UNFOUNDED);
    claim.refuses(&levels("15 0 0  3 1  6 3 0 0 1. 0"), UNFOUNDED);
    claim.refuses(&levels("18 0 1 0.  6 11 0 1. 1 1. 0"), UNFOUNDED);
    // An action that is dead may yet be a reply.
    claim.refuses(&levels("14 0 1 1  3 1  6 3 0 1 1. 0"), UNFOUNDED);
}

#[test]
fn a_sum_of_zero_needs_weight_on_a_strict_row() {
    let claim = Claim::against(&[kind()]);
    for rows in ["", "1 0.", "255 0.  1 1.", "2 0 0 1.", "7 0 0 1."] {
        claim.refuses(&levels(&format!("6 {rows} 0")), NO_CONTRADICTION);
    }
    claim.refuses(&levels("6  1 -1.  0"), "negative");
    claim.refuses(&levels("6  255 -1.  10 0 1.  0"), "negative");
    for proof in ["0".to_owned(), levels("5"), levels("6 1 1. 0"), cells("6 1 1. 0")] {
        let at_one =
            |strict| Claim::against(&[kind()]).with("upper", json!({"value": 1, "strict": strict}));
        at_one(false).accepts(&proof);
        at_one(true).refuses(&proof, NO_CONTRADICTION);
    }
}

#[test]
fn a_row_that_is_repeated_counts_each_time() {
    let claim =
        Claim::against(&[deterred()]).with("upper", json!({"value": -0.5, "strict": false}));
    let rows = "2 0 0 1.  2 0 1 1.  1 2.  ".repeat(300);
    claim.accepts(&levels(&format!("6 {rows} 0")));
    claim.refuses(&levels(&format!("6 {rows} 2 0 0 1. 0")), NO_CONTRADICTION);
}

#[test]
fn only_a_pessimist_may_argue_from_a_second_reply() {
    for (attackers, tolerance, proof, reason) in [
        (vec![torn()], "0", levels("14 0 1 1  6 1 1. 0  6 2 0 1 1. 0"), NO_CONTRADICTION),
        (vec![torn()], "0", levels("15 0 1  6 3 0 1 1. 0  6 5 0 1 1. 1 1. 0"), "spoiler"),
        (vec![torn()], "0", levels("19 0 0"), "needs pessimism"),
        (vec![torn()], "0", cells("20 1 0 1  6 5 0 1 1. 1 1. 0"), "not shown to be a reply"),
        (vec![unkind()], "1", cells("13 1 0 0 1  6 1 1. 0"), "does not beat"),
        (vec![unkind()], "1", levels("12 0  6 3 0 1 1. 0"), UNFOUNDED),
        (
            vec![flat(json!([-1, -1]), [0, 0]), torn()],
            "0",
            levels("14 1 1 1  6 1 1. 0  14 0 1 1  6 8 0 1 1. 0  6 2 0 1 1. 0"),
            UNFOUNDED,
        ),
    ] {
        Claim::of(&security(&attackers), Pessimistic, tolerance).accepts(&proof);
        Claim::of(&security(&attackers), Optimistic, tolerance).refuses(&proof, reason);
    }
}

#[test]
fn an_action_that_ties_is_neither_dead_nor_beaten() {
    let claim = Claim::against(&[flat(json!([-1, -1]), [1, 1])]);
    claim.refuses(&levels("14 0 1 0  6 2 0 1 1. 0  6 2 0 0 1. 0"), NO_CONTRADICTION);
    claim.refuses(&cells("13 2  0 0 1  0 1 0  6 0"), "does not beat");
    claim.refuses(&levels("16 0 0 -1.  6 0  6 0"), NO_CONTRADICTION);
    claim.refuses(&levels("12 1 0 -1.  6 0"), NO_CONTRADICTION);
    for space in [cells, levels] {
        claim.refuses(&space("11 2 0 0 1. 0  6 0"), NO_CONTRADICTION);
    }
    // Here the rival is ahead at one vertex only.
    Claim::against(&[deterred()]).refuses(&cells("13 1 0 0 1  6 0"), "does not beat");
}

#[test]
fn a_sure_reply_reaches_every_piece_at_every_vertex() {
    for attacker in [kind(), deterred()] {
        let proof = cells("20 1 0 1  6 5 0 1 1. 1 1. 0");
        Claim::against(&[attacker]).refuses(&proof, "not shown to be a reply");
    }
}

#[test]
fn an_anchor_does_not_bound_the_yield_from_below() {
    let claim = Claim::of(&security(&[kind()]), Pessimistic, "1")
        .with("upper", json!({"value": -0.5, "strict": false}));
    let proof = levels("11 2 0 0 1. 0  18 0 0 0.5  6 11 0 1. 0  12 0  6 3 0 1 1. 0");
    claim.refuses(&proof, NO_CONTRADICTION);
}

#[test]
fn a_level_is_raised_only_as_far_as_the_game_shows() {
    Claim::against(&[kind()]).refuses(&levels("12 1 0 0.  6 0"), "raised further");
    let claim = Claim::against(&[deterred()]);
    claim.accepts(&levels("12 1 0 0.49  5"));
    claim.refuses(&levels("12 1 0 0.5  5"), "raised further");
}

#[test]
fn the_safe_or_out_test_is_sharp_and_for_one_attacker() {
    Claim::against(&[torn(), kind()]).refuses(&levels("19 0 0"), "one attacker");
    let at = |value: f64, strict| {
        Claim::against(&[deterred()]).with("upper", json!({"value": value, "strict": strict}))
    };
    let proof = levels("19 0 1  0  1 1 1 1");
    at(-0.5, false).accepts(&proof);
    at(-0.5, true).refuses(&proof, "some coverage");
    at(-0.51, false).refuses(&proof, "some coverage");
}

#[test]
fn twins_agree_on_every_side_and_keep_their_weight() {
    let merged = format!("10 0 1  {}", levels("6 1 1. 0"));
    for other in [unkind(), flat(json!([-1, -2]), [2, 0]), flat(json!([-1, [-2, 0]]), [1, 0])] {
        Claim::against(&[kind(), other]).refuses(&merged, "not twins");
    }
    let claim =
        Claim::against(&[kind(), kind()]).with("upper", json!({"value": 1, "strict": false}));
    claim.refuses(&merged, NO_CONTRADICTION);
    claim.refuses(&format!("10 1 1  {}", levels("6 1 1. 0")), NO_CONTRADICTION);
    claim.refuses(&format!("10 0 1  {}", levels("15 1 0")), "no weight");
    claim.refuses("1 1 0  10 0 1  0", "not the tag");
}

#[test]
fn every_case_is_accounted_for_in_its_own_space() {
    let claim = Claim::against(&[kind()]);
    claim.refuses("1 1 0  0", "missing");
    claim.refuses("1 1 0  2 1  5  0", "no hole");
    claim.refuses("1 1 0  1 1 1  0", "not the tag");
    claim.refuses(&levels("15 0 0  3 1  3 1"), "two holes");
    claim.refuses(&levels(&"15 0 0 ".repeat(300)), "too deeply");
    for node in ["12 0", "16 0 0 0.", "18 0 0 0.", "19 0 0"] {
        claim.refuses(&cells(node), "not the tag");
    }
    for node in ["13 1 0 0 1", "17 0 1", "20 1 0 0"] {
        claim.refuses(&levels(node), "not the tag");
    }
    claim.with("upper", Value::Null).refuses("0", "always have an equilibrium");
}

#[test]
fn each_version_and_space_keeps_to_its_games() {
    let table = json!({"type": "bayesian", "types": [{"payoffs": [[0]], "leader_payoffs": [[1]]}]});
    let claim = Claim::of(&table, Pessimistic, "0");
    claim.refuses(&levels("5"), "only a security game");
    claim.refuses(&cells("6 10 0 1. 0"), UNFOUNDED);
    claim.with("version", json!(1)).refuses("0", "this kind of game");
    let mut shared = security(&[kind(), kind()]);
    shared["interaction"] = json!("shared");
    Claim::of(&shared, Pessimistic, "0").refuses("0", "this kind of game");
}

#[test]
fn version_1_minds_the_high_ends_of_intervals() {
    let claim = |attacker: Value, concept| {
        Claim::of(&security(&[attacker]), concept, "0").with("version", json!(1))
    };
    let never_stays = "1 0 0  2 0  6 6 0 1. 0  0";
    claim(unkind(), Optimistic).accepts(never_stays);
    claim(flat(json!([[-2, -1], -1]), [1, 0]), Optimistic).refuses(never_stays, NO_CONTRADICTION);
    let plain = claim(deterred(), Pessimistic);
    let wide = claim(json!({"covered": [0, [0, 1]], "uncovered": [1, 1]}), Pessimistic);
    for (proof, reason) in [("8 0", "summits"), ("1 0 0  2 0  4 0 0  5  0", "leaves out")] {
        plain.accepts(proof);
        wide.refuses(proof, reason);
    }
}
