//! Altered certificates of version 3. The format is taken from `docs/certificates-for-patrols.md`.

use std::collections::BTreeSet;

use firstmover::{Concept, Options, Rational};
use rand::RngExt;
use serde_json::{Value, json};

use crate::forgery::{Certificate, Token, is_refused_for, number, weight, withstand};
use crate::games::{self, Rng, pick, seeds};
use crate::patrol_games::{patrols, playable, schedules};
use crate::support::{CONCEPTS, options, read};

pub fn tokens(mut rest: &[u8], targets: usize) -> Vec<Token> {
    let mut body = Vec::new();
    while let Some(&tag) = rest.split_off_first() {
        body.push(Token::Tag(tag));
        let numbers = match tag {
            2 | 3 | 28 | 29 => 1,
            1 | 14 | 15 | 21 | 30 => 2,
            25 => targets,
            27 => targets + 1,
            _ => 0,
        };
        body.extend((0..numbers).map(|_| Token::Number(number(&mut rest))));
        match (tag, body.last().cloned()) {
            (21, _) => body.push(weight(&mut rest, false)),
            (26, _) => body.extend((0..targets).map(|_| weight(&mut rest, false))),
            (27, Some(Token::Number(count))) => {
                body.extend((0..count).map(|_| Token::Number(number(&mut rest))));
            }
            _ => {}
        }
        if matches!(tag, 21..=23) {
            while let &code @ 1.. = rest.split_off_first().unwrap() {
                body.push(Token::Code(code));
                let subjects = [0, 1, 1, 1, 2, 2, 3, 3, 1][usize::from(code)];
                body.extend((0..subjects).map(|_| Token::Number(number(&mut rest))));
                body.push(weight(&mut rest, false));
            }
            body.push(Token::Number(0));
        }
    }
    body
}

/// Where the node or the covering proof that starts at `at` ends, with all that is below it.
fn end_of(proof: &Certificate, mut at: usize) -> usize {
    let mut open = 1;
    while open > 0 && at < proof.body.len() {
        match proof.body[at] {
            Token::Tag(21..=23 | 27 | 30) => {}
            Token::Tag(14 | 15 | 28 | 29) => open += 1,
            _ => open -= 1,
        }
        at = proof.next_tag(at);
    }
    at
}

/// Changes the proof as a forger might, mostly so that it can still be read.
fn tamper(proof: &mut Certificate, rng: &mut Rng) {
    let kind = rng.random_range(0..9);
    let places = proof.places(|token| match kind {
        0 => matches!(token, Token::Code(_)),
        1 => matches!(token, Token::Weight(_)),
        2 => matches!(token, Token::Number(_)),
        3 => matches!(token, Token::Tag(14 | 15 | 28 | 29)),
        4..=6 => matches!(token, Token::Tag(5 | 14 | 15 | 22 | 23)),
        _ => matches!(token, Token::Tag(24..=30)),
    });
    if places.is_empty() {
        return;
    }
    let at = pick(rng, &places);
    let small = |rng: &mut Rng| Token::Number(rng.random_range(0..4));
    let fraction = |rng: &mut Rng| {
        Token::Weight(vec![1, pick(rng, &[0, 1, 1, 3, 200]), 1, rng.random_range(1..3)])
    };
    let (replaced, by) = match (kind, &proof.body[at]) {
        // A row passes for another with as many subjects.
        (0, Token::Code(code)) => {
            (at..at + 1, vec![Token::Code([0, 2, 8, 1, 5, 4, 7, 6, 1][usize::from(*code)])])
        }
        (1, _) => (at..at + 1, vec![fraction(rng)]),
        (2, _) => (at..at + 1, vec![small(rng)]),
        // A split gives way to its second child.
        (3, _) => (at..end_of(proof, proof.next_tag(at)), Vec::new()),
        (4, _) => (at..end_of(proof, at), vec![Token::Tag(5)]),
        // A node gives way to a leaf on a row that may not be in force.
        (5 | 6, _) => {
            let code = rng.random_range(4..=7);
            let mut leaf = vec![Token::Tag(pick(rng, &[22, 23])), Token::Code(code)];
            leaf.extend([Token::Number(0), small(rng)]);
            leaf.extend((code > 5).then(|| small(rng)));
            leaf.extend([fraction(rng), Token::Number(0), Token::Tag(24)]);
            (at..end_of(proof, at), leaf)
        }
        (7, _) => (at..end_of(proof, at), vec![Token::Tag(24)]),
        _ => (at..at, vec![Token::Tag(30), small(rng), small(rng)]),
    };
    proof.body.splice(replaced, by);
}

fn some_problem(rng: &mut Rng) -> Option<(Value, Options)> {
    let (targets, attackers) = pick(rng, &[(3, 2), (4, 1), (4, 2), (5, 1), (6, 1)]);
    let game = patrols(rng, targets, attackers);
    let concept = pick(rng, &[CONCEPTS[0], CONCEPTS[0], CONCEPTS[1]]);
    playable(&game).map(|_| (game, options(concept, pick(rng, &["0", "0", "1/2"]))))
}

/// Three units, each on two corners of one of two triangles. Half a unit on each side would cover
/// every corner, which no deployment does.
fn triangles(rng: &mut Rng) -> Value {
    let side = |at: usize| [at, at / 3 * 3 + (at + 1) % 3].map(|own| format!("target {own}"));
    let gains: Vec<u8> = (0..6).map(|_| rng.random_range(5..9)).collect();
    json!({"resources": [{"count": 3, "schedules": (0..6).map(side).collect::<Vec<_>>()}],
        "targets": vec![json!({"covered": 0, "uncovered": -6}); 6],
        "attackers": [{"covered": vec![0; 6], "uncovered": gains}]})
}

#[test]
fn a_false_claim_is_refused_however_the_proof_is_altered() {
    let small = seeds(120).filter_map(|mut rng| {
        some_problem(&mut rng).map(|(game, options)| (rng, read(&game), options))
    });
    let crowded = seeds(8).map(|mut rng| {
        let game = read(&triangles(&mut rng));
        (rng, game, options(Concept::Pessimistic, "0"))
    });
    let mut tags = BTreeSet::new();
    for (mut rng, game, options) in small.chain(crowded) {
        let honest = withstand(&mut rng, &game, &options, tamper);
        assert_eq!(honest.header["version"], 3);
        tags.extend(honest.body.iter().filter_map(|token| match token {
            Token::Tag(tag) => Some(*tag),
            _ => None,
        }));
    }
    assert!([5, 14, 15].into_iter().chain(21..=30).all(|tag| tags.contains(&tag)), "{tags:?}");
}

#[test]
fn a_proof_proves_nothing_false_with_another_unit_payoff_concept_or_tolerance() {
    let mut refused = 0;
    for mut rng in seeds(200) {
        let Some((mut game, mut options)) = some_problem(&mut rng) else { continue };
        let mut proof = Certificate::solved(&read(&game), &options);
        match rng.random_range(0..5) {
            0 => {
                options.concept = CONCEPTS[1];
                proof.header["pessimistic"] = false.into();
            }
            1 => {
                let tolerance = pick(&mut rng, &["0", "1/4", "2"]);
                options.follower_tolerance = tolerance.parse().unwrap();
                proof.header["follower_tolerance"] = tolerance.into();
            }
            2 => {
                let payoff = &mut game["attackers"][0]["uncovered"][rng.random_range(0..3)];
                let shift = Rational::from(pick(&mut rng, &[-2, -1, 1, 2]));
                *payoff = games::mapped(payoff, &mut |payoff| payoff + &shift);
            }
            _ => {
                let count = &mut game["resources"][0]["count"];
                *count = json!(count.as_u64().unwrap() + 1);
            }
        }
        refused += usize::from(is_refused_for(&read(&game), &options, proof));
    }
    assert!(refused > 20, "{refused} refused");
}

#[test]
fn a_witness_must_be_a_lottery_that_the_units_can_carry_out() {
    let game = schedules([12, 15], 2, 5);
    let honest = Certificate::solved(&game, &options(Concept::Optimistic, "0"));
    for (place, value, cause) in [
        ("/lower/deployments/0", json!([0, 1, 2]), "cannot carry out"),
        ("/lower/deployments/0", json!([15]), "cannot carry out"),
        ("/lower/deployments/0", json!([]), "the witness earns"),
        ("/lower/strategy/0", json!(1), "not a lottery"),
        ("/lower/deployments", Value::Null, "the witness"),
        ("/version", json!(1), "cannot be about this kind of game"),
        ("/version", json!(2), "cannot be about this kind of game"),
    ] {
        let mut forged = honest.clone();
        *forged.header.pointer_mut(place).unwrap() = value;
        let error = forged.verify(&game).unwrap_err();
        assert!(error.code == "invalid_certificate" && error.message.contains(cause), "{error}");
    }
}
