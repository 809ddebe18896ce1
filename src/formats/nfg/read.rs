//! Reading both bodies of an `.nfg` file.

use super::LEADER_COMMENT;
use super::tokens::Tokens;
use crate::error::InputError;
use crate::formats::limits::{Limits, at_most};
use crate::formats::literal::Collector;
use crate::formats::table::Transposed;
use crate::game::{NormalForm, Player};
use crate::number::Numbers;

/// Whether a text starts with the word `NFG` and a version.
pub(in crate::formats) fn recognises(start: &str) -> bool {
    start.split_at_checked(3).is_some_and(|(word, rest)| {
        word.eq_ignore_ascii_case("NFG")
            && rest.trim_start().starts_with(|c: char| c.is_ascii_digit())
    })
}

/// The game, and whether its comment names the leader.
pub(in crate::formats) fn read(
    text: &str,
    limits: &Limits,
) -> Result<(NormalForm, bool), InputError> {
    let mut tokens = Tokens::new(text, limits);
    tokens.word("NFG")?;
    if tokens.word("the version")? != "1" {
        return Err(tokens.unexpected("version 1"));
    }
    if !matches!(tokens.word("R or D")?, "R" | "D" | "r" | "d") {
        return Err(tokens.unexpected("R or D"));
    }
    let title = tokens.title()?;
    let names = labels(&mut tokens, limits.players, "players")?;
    let (shape, actions) = actions(&mut tokens, names.len())?;
    let count = tokens.placed(limits.table(&shape))?;
    let comment =
        if tokens.peek() == Some('"') { tokens.label("a comment")? } else { String::new() };
    let payoffs = if tokens.take('{') {
        outcome_body(&mut tokens, &shape, count / shape.len())?
    } else {
        payoff_body(&mut tokens, count)?.select(Transposed::payoffs(&shape))
    };
    let players = (names.into_iter().zip(actions).enumerate())
        .map(|(index, (name, labels))| player(index, shape[index], name, labels));
    let mut game = NormalForm::new(players.collect(), payoffs)?;
    if !title.is_empty() {
        game = game.with_title(title);
    }
    match comment.strip_prefix(LEADER_COMMENT).and_then(|index| index.parse().ok()) {
        Some(leader) => {
            Ok((game.with_leader(leader).map_err(|error| error.at("the file's comment"))?, true))
        }
        None => Ok((game, false)),
    }
}

/// A player whose empty labels are replaced by numbers.
fn player(index: usize, actions: usize, name: String, labels: Vec<String>) -> Player {
    let mut player = Player::numbered(index, actions);
    let slots = std::iter::once(&mut player.name).chain(&mut player.actions);
    for (slot, label) in slots.zip(std::iter::once(name).chain(labels)) {
        if !label.is_empty() {
            *slot = label;
        }
    }
    player
}

fn labels(tokens: &mut Tokens<'_>, limit: usize, what: &str) -> Result<Vec<String>, InputError> {
    tokens.expect('{', &format!("before the {what}"))?;
    let mut labels = Vec::new();
    while !tokens.take('}') {
        tokens.placed(at_most(labels.len() + 1, limit, what))?;
        labels.push(tokens.label("'}' or a name")?);
    }
    Ok(labels)
}

/// Each player's number of actions, and their labels if the file has them.
fn actions(
    tokens: &mut Tokens<'_>,
    players: usize,
) -> Result<(Vec<usize>, Vec<Vec<String>>), InputError> {
    tokens.expect('{', "before the actions")?;
    let (mut shape, mut actions) = (Vec::new(), vec![Vec::new(); players]);
    for (player, names) in actions.iter_mut().enumerate() {
        if tokens.peek() == Some('{') {
            *names = labels(tokens, tokens.limits.actions, "actions for one player")?;
            shape.push(names.len());
        } else {
            shape.push(tokens.whole(&format!("the number of actions of player {player}"))?);
        }
    }
    tokens.expect('}', &format!("after the actions of {players} players"))?;
    Ok((shape, actions))
}

/// Reads exactly `count` entries, up to the end of the file.
fn to_the_end(
    tokens: &mut Tokens<'_>,
    count: usize,
    what: &str,
    mut read: impl FnMut(&mut Tokens<'_>) -> Result<(), InputError>,
) -> Result<(), InputError> {
    for found in 0..count {
        if tokens.peek().is_none() {
            return Err(tokens.fault(format!("too few {what}: expected {count}, found {found}")));
        }
        read(tokens)?;
    }
    match tokens.peek() {
        None => Ok(()),
        Some(_) => {
            Err(tokens.fault(format!("too many {what}: expected {count}, and more follows")))
        }
    }
}

fn payoff(tokens: &mut Tokens<'_>, collector: &mut Collector<'_>) -> Result<(), InputError> {
    let pushed = collector.push(tokens.word("a payoff")?);
    tokens.placed(pushed)
}

/// Every player's payoff for each profile in turn.
fn payoff_body(tokens: &mut Tokens<'_>, count: usize) -> Result<Numbers, InputError> {
    let mut collector = Collector::new(tokens.limits);
    to_the_end(tokens, count, "payoffs", |tokens| {
        payoff(tokens, &mut collector)?;
        // A decimal comma makes one number into two, which the count then refuses.
        tokens.take(',');
        Ok(())
    })?;
    Ok(collector.numbers)
}

/// A list of outcomes, then the number of the outcome of each profile.
fn outcome_body(
    tokens: &mut Tokens<'_>,
    shape: &[usize],
    profiles: usize,
) -> Result<Numbers, InputError> {
    let players = shape.len();
    let mut collector = Collector::new(tokens.limits);
    // Outcome 0 is not listed, and pays everyone nothing.
    (0..players).try_for_each(|_| collector.push("0"))?;
    while !tokens.take('}') {
        tokens.placed(at_most(collector.numbers.len(), tokens.limits.payoffs, "payoffs"))?;
        tokens.expect('{', "before an outcome, or '}' after the last")?;
        tokens.label("the outcome's name")?;
        for _ in 0..players {
            payoff(tokens, &mut collector)?;
            tokens.take(',');
        }
        tokens.expect('}', &format!("after the {players} payoffs of an outcome"))?;
    }
    let last = collector.numbers.len() / players - 1;
    let mut outcomes = Vec::new();
    to_the_end(tokens, profiles, "outcome numbers", |tokens| {
        match tokens.whole("the number of an outcome")? {
            outcome if outcome <= last => outcomes.push(outcome),
            _ => return Err(tokens.unexpected(&format!("an outcome from 0 to {last}"))),
        }
        Ok(())
    })?;
    let places = Transposed::payoffs(shape);
    Ok(collector.numbers.select(places.map(|at| outcomes[at / players] * players + at % players)))
}
