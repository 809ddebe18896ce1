//! Altered certificates. The format is taken from `docs/certificates.md`, not from the crate.

use firstmover::{Concept, Game, Options, Rational, Verified};
use rand::RngExt;
use serde_json::{Value, json};

use crate::games::{self, Rng, seeds};
use crate::support::{Answer, CONCEPTS, answer, fraction, options, read};

/// A part of a certificate's body.
#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Tag(u8),
    /// The code of a row, from version 2 on.
    Code(u8),
    Number(u64),
    Weight(Vec<u8>),
}

const ANCHOR: Token = Token::Tag(1);
const SUBTREE: Token = Token::Tag(2);
const BRANCH: Token = Token::Tag(4);
const CEILING: Token = Token::Tag(5);

#[derive(Clone)]
pub struct Certificate {
    pub header: Value,
    pub body: Vec<Token>,
}

pub fn number(bytes: &mut &[u8]) -> u64 {
    let byte = *bytes.split_off_first().unwrap();
    if byte < 0x80 { byte.into() } else { u64::from(byte & 0x7f) | number(bytes) << 7 }
}

/// A double, or else a fraction.
pub fn weight(bytes: &mut &[u8], is_double: bool) -> Token {
    let start = *bytes;
    for _ in 0..2 {
        let length = if is_double { 4 } else { number(bytes) as usize };
        *bytes = &bytes[length..];
    }
    Token::Weight(start[..start.len() - bytes.len()].to_vec())
}

/// The tokens of versions 1 and 4.
fn tokens(mut rest: &[u8], followers: usize) -> Vec<Token> {
    let mut body = Vec::new();
    while let Some(&tag) = rest.split_off_first() {
        body.push(Token::Tag(tag));
        let mut numbers = match tag {
            2 | 3 | 34 => 1,
            1 | 4 | 9 => 2,
            _ => 0,
        };
        if matches!(tag, 4 | 9) {
            let mut ahead = rest;
            numbers += [number(&mut ahead), number(&mut ahead)][1];
        }
        body.extend((0..numbers).map(|_| Token::Number(number(&mut rest))));
        match tag {
            31 | 32 => body.extend((0..followers).map(|_| weight(&mut rest, false))),
            33 | 34 => body.push(weight(&mut rest, true)),
            _ => {}
        }
        if !matches!(tag, 6 | 7 | 33) {
            continue;
        }
        while let code @ 1.. = number(&mut rest) {
            body.push(Token::Number(code));
            body.extend((tag != 33).then(|| Token::Number(number(&mut rest))));
            body.push(weight(&mut rest, tag != 7));
        }
        body.push(Token::Number(0));
    }
    body
}

impl Certificate {
    fn of(game: &Game, concept: Concept) -> Self {
        Self::solved(game, &options(concept, "0"))
    }

    pub fn solved(game: &Game, options: &Options) -> Self {
        let compressed = firstmover::solve(game, options).unwrap().certificate.unwrap();
        let whole = zstd::decode_all(&compressed[..]).unwrap();
        let (header, rest) =
            whole.split_at(whole.iter().position(|&byte| byte == b'\n').unwrap() + 1);
        let header: Value = serde_json::from_slice(header).unwrap();
        let body = match header["version"].as_u64() {
            Some(1 | 4) => tokens(rest, game.follower_actions().len()),
            Some(2) => crate::forgery_types::tokens(rest),
            _ => crate::forgery_patrols::tokens(rest, game.strategy_names().len()),
        };
        Self { header, body }
    }

    pub fn verify(&self, game: &Game) -> Result<Verified, firstmover::InputError> {
        let mut bytes = format!("{}\n", self.header).into_bytes();
        for token in &self.body {
            match *token {
                Token::Tag(byte) | Token::Code(byte) => bytes.push(byte),
                Token::Weight(ref weight) => bytes.extend(weight),
                Token::Number(mut number) => {
                    while number >= 0x80 {
                        bytes.push(number as u8 | 0x80);
                        number >>= 7;
                    }
                    bytes.push(number as u8);
                }
            }
        }
        firstmover::verify(game, &zstd::encode_all(&bytes[..], 1).unwrap()[..])
    }

    pub fn places(&self, wanted: impl Fn(&Token) -> bool) -> Vec<usize> {
        (0..self.body.len()).filter(|&at| wanted(&self.body[at])).collect()
    }

    /// Where the node or record that starts at `at` ends, if it has no children.
    pub fn next_tag(&self, at: usize) -> usize {
        (at + 1..)
            .find(|&next| self.body.get(next).is_none_or(|token| matches!(token, Token::Tag(_))))
            .unwrap()
    }

    /// Makes the claim false, in one of the ways that there are.
    pub fn lie(&mut self, rng: &mut Rng, truth: &Answer) {
        let Some((value, attained)) = truth else {
            let strategy: Vec<_> = (0..3).map(|at| u8::from(at == 0)).collect();
            self.header["lower"] = json!({"value": -9, "strategy": strategy, "direction": null});
            return;
        };
        let nudge = fraction(games::pick(rng, &["1", "1/7", "1e-30"]));
        match rng.random_range(0..5) {
            0 => self.header["lower"]["value"] = json!((value + nudge).to_string()),
            1 if !attained => self.header["lower"]["direction"] = Value::Null,
            1 => self.header["upper"]["strict"] = json!(true),
            2 => (self.header["lower"], self.header["upper"]) = (Value::Null, Value::Null),
            _ => {
                (self.header["lower"], self.header["upper"]["value"]) =
                    (Value::Null, json!((value - nudge).to_string()))
            }
        }
    }

    /// Changes the tree as a forger might, to get rid of the step that fails.
    fn tamper(&mut self, rng: &mut Rng) {
        let kind = rng.random_range(0..7);
        let places = self.places(|token| match kind {
            0 => *token == ANCHOR,
            1 | 6 => matches!(token, Token::Tag(4 | 9)),
            2 | 3 => matches!(token, Token::Weight(_)),
            4 => matches!(token, Token::Number(_)),
            _ => matches!(token, Token::Tag(6 | 7)),
        });
        if places.is_empty() {
            return;
        }
        let at = games::pick(rng, &places);
        let end = self.next_tag(at);
        match (kind, &mut self.body[at..end]) {
            // An anchor goes, with its subtree.
            (0, [_, _, slot]) => {
                let record = [SUBTREE, slot.clone()];
                self.body.drain(at..end);
                if let Some(start) = self.body.windows(2).position(|pair| pair == record) {
                    let next = (start + 1..self.body.len())
                        .find(|&next| matches!(self.body[next], Token::Tag(0..=2)));
                    self.body.drain(start..next.unwrap_or(start));
                }
            }
            // A branching loses its first deviation, and the node after it.
            (1, [_, _, Token::Number(count @ 1..), _, ..]) => {
                *count -= 1;
                self.body.drain(end..self.next_tag(end).min(self.body.len()));
                self.body.remove(at + 3);
            }
            (2, [Token::Weight(weight), ..]) => *weight.last_mut().unwrap() ^= 0x80,
            // A strict row passes for a weak one, or the reverse.
            (3, _) if at >= 2 => {
                let other = if self.body[at - 2] == Token::Number(2) {
                    3 + 3 * rng.random_range(0..6)
                } else {
                    2
                };
                self.body[at - 2] = Token::Number(other);
            }
            (4, [Token::Number(number), ..]) => *number = rng.random_range(0..*number + 3),
            (5, _) => drop(self.body.splice(at..end, [CEILING])),
            (6, [Token::Tag(tag), ..]) => *tag = 13 - *tag,
            _ => {}
        }
    }
}

pub fn is_true(verified: &Verified, truth: &Answer) -> bool {
    let bound = |bound: &Option<String>| bound.as_deref().map(fraction);
    let Some((value, attained)) = truth else { return verified.lower_bound.is_none() };
    bound(&verified.lower_bound).is_none_or(|lower| lower <= *value)
        && bound(&verified.upper_bound).is_some_and(|upper| upper >= *value)
        && verified.attained.is_none_or(|claimed| claimed == *attained)
}

fn some_game(rng: &mut Rng) -> Value {
    if rng.random_bool(0.7) {
        return games::normal_form(rng, 3);
    }
    let mut game = games::security(rng, 3, 2);
    game["interaction"] = json!("shared");
    game
}

/// Checks that no false claim passes with the game's proof, or with altered ones. Returns that proof.
pub fn withstand(
    rng: &mut Rng,
    game: &Game,
    options: &Options,
    tamper: fn(&mut Certificate, &mut Rng),
) -> Certificate {
    let (truth, honest) = (answer(game, options), Certificate::solved(game, options));
    assert!(is_true(&honest.verify(game).unwrap(), &truth));
    for changes in (0..40).map(|round| round % 4) {
        let mut forged = honest.clone();
        forged.lie(rng, &truth);
        (0..changes).for_each(|_| tamper(&mut forged, rng));
        assert!(forged.verify(game).is_err(), "{} {:?}", forged.header, forged.body);
    }
    honest
}

/// Offers a proof for another game, with its upper bound alone. Returns whether it is refused.
pub fn is_refused_for(other: &Game, options: &Options, mut proof: Certificate) -> bool {
    proof.header["game"] = Certificate::solved(other, options).header["game"].take();
    proof.header["lower"] = Value::Null;
    let Ok(verified) = proof.verify(other) else { return true };
    let truth = answer(other, options);
    assert!(is_true(&verified, &truth), "{} {:?}", proof.header, proof.body);
    let reached = truth.filter(|(_, attained)| *attained).map(|(value, _)| value.to_string());
    assert!(proof.header["upper"]["strict"] != true || verified.upper_bound != reached);
    false
}

#[test]
fn a_false_claim_is_refused_however_the_tree_is_altered() {
    let mut branchings = 0;
    for mut rng in seeds(80) {
        let game = read(&some_game(&mut rng));
        let concept = games::pick(&mut rng, &[CONCEPTS[0], CONCEPTS[0], CONCEPTS[1]]);
        let honest = withstand(&mut rng, &game, &options(concept, "0"), Certificate::tamper);
        branchings += honest.places(|token| *token == BRANCH).len();
    }
    assert!(branchings > 40, "the proofs are too plain: {branchings} branchings");
}

#[test]
fn nothing_false_is_proved_of_intervals_by_profiles() {
    let (mut branchings, mut refused) = (0, 0);
    for mut rng in seeds(60) {
        let mut game = games::security(&mut rng, 3, 2);
        game["interaction"] = json!("shared");
        let plain = read(&game);
        games::widen(&mut rng, &mut game);
        let (wide, options) = (read(&game), options(games::pick(&mut rng, &CONCEPTS), "0"));
        let honest = withstand(&mut rng, &wide, &options, Certificate::tamper);
        branchings += honest.places(|token| matches!(token, Token::Tag(4 | 9))).len();
        refused += usize::from(is_refused_for(&plain, &options, honest));
        refused +=
            usize::from(is_refused_for(&wide, &options, Certificate::solved(&plain, &options)));
    }
    assert!(branchings > 10 && refused > 10, "{branchings} branchings, {refused} refused");
}

#[test]
fn a_proof_of_one_game_proves_nothing_false_of_another() {
    let mut refused = 0;
    for mut rng in seeds(200) {
        let mut game = games::normal_form(&mut rng, 3);
        let (original, mut certificate) =
            (read(&game), Certificate::of(&read(&game), Concept::Pessimistic));
        for _ in 0..3 {
            let mut entry = &mut game["payoffs"];
            while let Value::Array(entries) = entry {
                let at = rng.random_range(0..entries.len());
                entry = &mut entries[at];
            }
            *entry = json!(
                (fraction(entry.as_str().unwrap())
                    + Rational::from(games::pick(&mut rng, &[-2, 2])))
                .to_string()
            );
        }
        let other = read(&game);
        assert!(other == original || certificate.verify(&other).unwrap_err().code == "wrong_game");
        // No proof rests on the fingerprint, so let the forger mend it.
        certificate.header["game"] =
            Certificate::of(&other, Concept::Optimistic).header["game"].clone();
        match certificate.verify(&other) {
            Ok(verified) => assert!(
                is_true(&verified, &answer(&other, &options(Concept::Pessimistic, "0"))),
                "{game}"
            ),
            Err(_) => refused += 1,
        }
    }
    assert!(refused > 40);
}

fn unattained() -> Game {
    let first_line = include_str!("../cases/named.jsonl").lines().next().unwrap();
    read(&serde_json::from_str::<Value>(first_line).unwrap()["game"])
}

#[test]
fn an_optimistic_proof_cannot_borrow_a_pessimistic_tree() {
    let mut certificate = Certificate::of(&unattained(), Concept::Pessimistic);
    certificate.header["pessimistic"] = json!(false);
    assert_eq!(certificate.verify(&unattained()).unwrap_err().code, "invalid_certificate");
}

#[test]
fn summits_are_for_teams_only() {
    const SUMMITS: Token = Token::Tag(8);
    let team = crate::support::family(firstmover::generate::Family::Team, &[4, 4, 4], 1);
    assert_eq!(Certificate::of(&team, Concept::Pessimistic).body[0], SUMMITS);
    let rivals = crate::support::family(firstmover::generate::Family::Uniform, &[4, 4, 4], 1);
    for (game, concept) in [(rivals, Concept::Pessimistic), (team, Concept::Optimistic)] {
        let mut certificate = Certificate::of(&game, concept);
        certificate.body.insert(0, SUMMITS);
        assert!(certificate.verify(&game).unwrap_err().message.contains("summits"));
    }
}

#[test]
fn a_malformed_huge_or_deep_file_is_refused_with_the_reason() {
    let game = unattained();
    let refusal = |result: Result<Verified, firstmover::InputError>, reason: &str| {
        let error = result.unwrap_err();
        assert!(error.code == "malformed_certificate" && error.message.contains(reason), "{error}");
    };
    let packed = |bytes: &[u8]| zstd::encode_all(bytes, 1).unwrap();
    refusal(firstmover::verify(&game, &b"{}"[..]), "zstd");
    refusal(firstmover::verify(&game, &b""[..]), "too early");
    refusal(
        firstmover::verify(&game, &packed(&[&[b'['; 100_000][..], b"\n"].concat())[..]),
        "header",
    );
    refusal(firstmover::verify(&game, &packed(&vec![b' '; 1 << 20]).repeat(300)[..]), "at most");
    let honest = Certificate::of(&game, Concept::Pessimistic);
    let changed = |change: &dyn Fn(&mut Certificate)| {
        let mut certificate = honest.clone();
        change(&mut certificate);
        certificate.verify(&game)
    };
    let padded = changed(&|c| c.header["lower"]["strategy"] = json!(vec!["1e1000"; 100]));
    assert!(padded.unwrap_err().message.contains("too long"));
    refusal(changed(&|c| c.header["version"] = json!(5)), "version 5");
    refusal(changed(&|c| drop(c.body.pop())), "too early");
    refusal(changed(&|c| c.body.push(CEILING)), "after the end");
    let numbers =
        |numbers: &[u64]| numbers.iter().map(|&number| Token::Number(number)).collect::<Vec<_>>();
    let branch = [vec![BRANCH], numbers(&[0, 2, 2, 3])].concat();
    let start = [vec![ANCHOR], numbers(&[1, 0]), vec![SUBTREE], numbers(&[0])].concat();
    refusal(
        changed(&|c| c.body = [start.clone(), vec![branch.clone(); 10_000].concat()].concat()),
        "too deeply",
    );
}

#[test]
fn an_integer_of_any_length_in_the_header_is_exact() {
    let huge = "100000000000000000000000000000001";
    let game = read(&json!({"payoffs": [[[0]], [[huge]]]}));
    let proof = firstmover::solve(&game, &options(Concept::Pessimistic, "0")).unwrap().certificate;
    let whole = zstd::decode_all(&proof.unwrap()[..]).unwrap();
    let (header, body) = whole.split_at(whole.iter().position(|&byte| byte == b'\n').unwrap());
    let bare = str::from_utf8(header).unwrap().replace(&format!("\"{huge}\""), huge);
    assert!(bare.len() < header.len());
    let packed = zstd::encode_all(&[bare.as_bytes(), body].concat()[..], 1).unwrap();
    assert_eq!(firstmover::verify(&game, &packed[..]).unwrap().value.as_deref(), Some(huge));
}
