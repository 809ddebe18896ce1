//! Altered certificates of version 2. The format is taken from `docs/certificates-by-type.md`.

use std::collections::BTreeSet;

use firstmover::{Options, Rational};
use rand::RngExt;
use serde_json::Value;

use crate::forgery::{Certificate, Token, is_refused_for, number, weight, withstand};
use crate::games::{self, Rng, pick, seeds};
use crate::support::{CONCEPTS, options, read};

pub fn tokens(mut rest: &[u8]) -> Vec<Token> {
    let mut body = Vec::new();
    while let Some(&tag) = rest.split_off_first() {
        body.push(Token::Tag(tag));
        let numbers = match tag {
            2 | 3 | 12 | 13 | 20 => 1,
            1 | 10 | 14..=19 => 2,
            _ => 0,
        };
        let mut count = 0;
        for _ in 0..numbers {
            count = number(&mut rest);
            body.push(Token::Number(count));
        }
        match tag {
            6 | 7 | 11 => rows(&mut rest, tag != 7, &mut body),
            16 | 18 => body.push(weight(&mut rest, true)),
            13 => body.extend((0..3 * count).map(|_| Token::Number(number(&mut rest)))),
            14 => body.extend((0..count).map(|_| Token::Number(number(&mut rest)))),
            20 => body.extend((0..2 * count).map(|_| Token::Number(number(&mut rest)))),
            12 | 19 => (0..count).for_each(|_| {
                body.extend([Token::Number(number(&mut rest)), weight(&mut rest, tag == 12)]);
            }),
            _ => {}
        }
    }
    body
}

fn rows(rest: &mut &[u8], has_doubles: bool, body: &mut Vec<Token>) {
    while let &code @ 1.. = rest.split_off_first().unwrap() {
        body.push(Token::Code(code));
        let subjects = match code {
            1 | 255 => 0,
            9..=11 => 1,
            _ => 2,
        };
        body.extend((0..subjects).map(|_| Token::Number(number(rest))));
        body.push(weight(rest, has_doubles));
    }
    body.push(Token::Number(0));
}

/// Where the node that starts at `at` ends, with its children.
fn node_end(proof: &Certificate, mut at: usize) -> usize {
    let mut open = 1;
    while open > 0 && at < proof.body.len() {
        match proof.body[at] {
            Token::Tag(11..=13 | 20) => {}
            Token::Tag(14..=18) => open += 1,
            _ => open -= 1,
        }
        at = proof.next_tag(at);
    }
    at
}

/// Changes the tree as a forger might, mostly so that it can still be read.
fn tamper(proof: &mut Certificate, rng: &mut Rng) {
    let kind = rng.random_range(0..9);
    let places = proof.places(|token| match kind {
        0 => matches!(token, Token::Code(2..=8)),
        1 => matches!(token, Token::Weight(bytes) if bytes.len() == 8),
        2 => matches!(token, Token::Number(_)),
        3 => matches!(token, Token::Tag(14..=18)),
        _ => matches!(token, Token::Tag(5..=7 | 11..=20)),
    });
    if places.is_empty() {
        return;
    }
    let at = pick(rng, &places);
    let (next, end) = (proof.next_tag(at), node_end(proof, at));
    let small = |rng: &mut Rng| Token::Number(rng.random_range(0..2));
    let double = |rng: &mut Rng| {
        Token::Weight(f64::to_le_bytes(pick(rng, &[-1.0, 0.0, 0.5, 1.0, 3.0, 1e9])).to_vec())
    };
    let (replaced, by) = match kind {
        0 => (at..at + 1, vec![Token::Code(rng.random_range(2..=8))]),
        1 => (at..at + 1, vec![double(rng)]),
        2 => (at..at + 1, vec![small(rng)]),
        // A branching gives way to its second child.
        3 => (at..node_end(proof, next), Vec::new()),
        // A whole node gives way to one leaf.
        4 => {
            let row = [Token::Code(rng.random_range(2..=8)), small(rng), small(rng), double(rng)];
            let value = [Token::Code(1), double(rng), Token::Number(0)];
            (at..end, [&[Token::Tag(6)][..], &row, &value].concat())
        }
        5 => (at..end, vec![Token::Tag(19), small(rng), Token::Number(0)]),
        // A step is slipped in.
        6 => (at..at, vec![Token::Tag(12), Token::Number(1), small(rng), double(rng)]),
        7 => (at..at, vec![Token::Tag(20), Token::Number(1), small(rng), small(rng)]),
        _ => (at..at, vec![Token::Tag(13), Token::Number(1), small(rng), small(rng), small(rng)]),
    };
    proof.body.splice(replaced, by);
}

fn some_problem(rng: &mut Rng) -> (Value, Options) {
    let count = rng.random_range(1..=3);
    let mut game = match rng.random_range(0..4) {
        0 => games::bayesian(rng, 3, 3, 2 * count),
        _ => games::attackers(rng, 4, count),
    };
    let is_alone = count == 1 && game["type"] == "security";
    if game["type"] == "security" && rng.random_bool(0.3) {
        games::widen(rng, &mut game);
    }
    let concept = pick(rng, &[CONCEPTS[0], CONCEPTS[0], CONCEPTS[1]]);
    // A lone attacker without any doubt would be proved by profiles.
    (game, options(concept, if is_alone { "1/2" } else { games::tolerance(rng) }))
}

#[test]
fn a_false_claim_is_refused_however_the_tree_is_altered() {
    let mut tags = BTreeSet::new();
    for mut rng in seeds(120) {
        let (game, options) = some_problem(&mut rng);
        let honest = withstand(&mut rng, &read(&game), &options, tamper);
        assert_eq!(honest.header["version"], 2);
        tags.extend(honest.body.iter().filter_map(|token| match token {
            Token::Tag(tag) => Some(*tag),
            _ => None,
        }));
    }
    assert!([6, 7, 10, 11, 12, 13, 14, 15, 19].iter().all(|tag| tags.contains(tag)), "{tags:?}");
}

#[test]
fn a_proof_proves_nothing_false_of_another_game_concept_or_tolerance() {
    let mut refused = 0;
    for mut rng in seeds(150) {
        let (mut game, mut options) = some_problem(&mut rng);
        let mut proof = Certificate::solved(&read(&game), &options);
        match rng.random_range(0..4) {
            0 => {
                options.concept = CONCEPTS[1];
                proof.header["pessimistic"] = false.into();
            }
            1 => {
                let tolerance = pick(&mut rng, &["0", "1/4", "2"]);
                options.follower_tolerance = tolerance.parse().unwrap();
                proof.header["follower_tolerance"] = tolerance.into();
            }
            _ => {
                let place = match game["type"] == "security" {
                    true => pick(&mut rng, &["/attackers/0/covered", "/attackers/0/uncovered"]),
                    false => "/types/0/payoffs",
                };
                let payoffs = game.pointer_mut(place).unwrap();
                let at = rng.random_range(0..payoffs.as_array().unwrap().len());
                let shift = Rational::from(pick(&mut rng, &[-2, -1, 1, 2]));
                payoffs[at] = games::mapped(&payoffs[at], &mut |payoff| payoff + &shift);
            }
        }
        refused += usize::from(is_refused_for(&read(&game), &options, proof));
    }
    assert!(refused > 20, "{refused} refused");
}
