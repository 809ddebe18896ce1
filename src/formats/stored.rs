//! The compact, exact form in which a game is stored.
//!
//! Version 1 is `FMG`, the byte 1, two sections that each start with their length, and the payoffs.
//! The first section is the game's JSON without `payoffs`. The second has a line for each payoff
//! that no double names. Each payoff is then a double, or a NaN whose low bits are the number, from
//! 1, of such a line. Lengths and payoffs are little-endian and take 8 bytes.

use super::json;
use crate::error::InputError;
use crate::game::Game;
use crate::number::{self, Numbers};

const MAGIC: &[u8] = b"FMG";
const VERSION: u8 = 1;
const FRACTION_TAG: u64 = 0x7ff8 << 48;

/// A game's stored form, which [`decode`] reads back exactly.
pub fn encode(game: &Game) -> Vec<u8> {
    let none = Numbers::default();
    let payoffs = if let Game::NormalForm(game) = game { game.payoffs() } else { &none };
    let description = json::describe(game);
    let fractions: String = payoffs.unnamed().iter().map(|value| format!("{value}\n")).collect();
    let mut bytes = [MAGIC, &[VERSION]].concat();
    bytes.reserve_exact(16 + description.len() + fractions.len() + 8 * payoffs.len());
    for section in [description, fractions] {
        bytes.extend((section.len() as u64).to_le_bytes());
        bytes.extend(section.as_bytes());
    }
    for (index, double) in payoffs.doubles().iter().enumerate() {
        let word = match payoffs.code(index) {
            0 => double.to_bits(),
            code => FRACTION_TAG | u64::from(code),
        };
        bytes.extend(word.to_le_bytes());
    }
    bytes
}

/// Reads what [`encode`] wrote, in this release or an earlier one.
pub fn decode(bytes: &[u8]) -> Result<Game, InputError> {
    let mut rest = match bytes.strip_prefix(MAGIC).and_then(<[u8]>::split_first) {
        Some((&VERSION, rest)) => rest,
        Some((version, _)) => {
            let message = format!("the stored game has version {version}, from a newer release");
            return Err(InputError::new("unknown_format", message));
        }
        None => return Err(damaged()),
    };
    let description = section(&mut rest).ok_or_else(damaged)?;
    let fractions = section(&mut rest).ok_or_else(damaged)?;
    json::restore(description, payoffs(rest, fractions)?)
}

fn section<'a>(bytes: &mut &'a [u8]) -> Option<&'a str> {
    let (length, rest) = bytes.split_first_chunk()?;
    let (section, rest) = rest.split_at_checked(u64::from_le_bytes(*length).try_into().ok()?)?;
    *bytes = rest;
    str::from_utf8(section).ok()
}

fn payoffs(bytes: &[u8], fractions: &str) -> Result<Numbers, InputError> {
    let (words, []) = bytes.as_chunks() else { return Err(damaged()) };
    // Each fraction is converted where it first stands, and repeated from there.
    let mut fractions: Vec<(&str, Option<usize>)> = fractions.lines().map(|f| (f, None)).collect();
    let mut numbers = Numbers::with_capacity(words.len());
    for (index, &word) in words.iter().enumerate() {
        let double = f64::from_le_bytes(word);
        if !double.is_nan() {
            numbers.push_double(double)?;
            continue;
        }
        let line = (double.to_bits() ^ FRACTION_TAG) as usize;
        match fractions.get_mut(line.wrapping_sub(1)).ok_or_else(damaged)? {
            (_, Some(first)) => numbers.repeat(*first),
            (text, first) => {
                numbers.push(&number::parse(text)?)?;
                *first = Some(index);
            }
        }
    }
    Ok(numbers)
}

fn damaged() -> InputError {
    InputError::new("unknown_format", "the stored game is damaged")
}
