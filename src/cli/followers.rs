//! What the followers do, in a few lines however many they are.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io::{self, Write};

use super::output::{columns, table};
use crate::formats::counted;
use crate::{Game, Prospect};

/// The most followers, or choices, that get a line each.
const MAX_LINES: usize = 20;

/// The most choices that are named on a follower's line.
const MAX_CHOICES: usize = 3;

pub(super) fn noun(game: &Game) -> &'static str {
    match game {
        Game::NormalForm(_) => "follower",
        Game::Security(_) => "attacker",
        Game::Bayesian(_) => "type",
    }
}

/// The choice of each follower or, if they are many, how many make each choice.
pub(super) fn response(out: &mut dyn Write, game: &Game, choices: &[String]) -> io::Result<()> {
    if choices.len() <= MAX_LINES || matches!(game, Game::NormalForm(_)) {
        return table(out, game.follower_names().iter().zip(choices));
    }
    let mut counts = BTreeMap::new();
    choices.iter().for_each(|choice| *counts.entry(choice).or_insert(0) += 1);
    let mut counts: Vec<(&String, usize)> = counts.into_iter().collect();
    counts.sort_by_key(|&(_, count)| Reverse(count));
    let (shown, rest) = counts.split_at(counts.len().min(MAX_LINES));
    table(out, shown.iter().map(|&(choice, count)| (choice, counted(count, noun(game)))))?;
    if rest.is_empty() {
        return Ok(());
    }
    let others = counted(rest.iter().map(|(_, count)| count).sum(), noun(game));
    writeln!(out, "  and {others} on {}", counted(rest.len(), "other choice"))
}

/// What each follower might take, and its margin to the next choice. Of many, the closest calls.
pub(super) fn prospects(out: &mut dyn Write, game: &Game, all: &[Prospect]) -> io::Result<()> {
    let (names, noun) = (game.follower_names(), noun(game));
    let mut rows: Vec<(&String, &Prospect)> = names.iter().zip(all).collect();
    if rows.len() > MAX_LINES {
        let margin = |prospect: &Prospect| prospect.margin.unwrap_or(f64::INFINITY);
        rows.sort_by(|a, b| margin(a.1).total_cmp(&margin(b.1)));
    }
    let (shown, rest) = rows.split_at(rows.len().min(MAX_LINES));
    writeln!(out, "\nWhat the plan rests on:")?;
    let header = [noun, "might take", "next choice", "margin"].map(String::from);
    let row = |&(name, prospect): &(&String, &Prospect)| {
        let next = prospect.next_name.clone().unwrap_or_else(|| "none".into());
        [name.clone(), choices(prospect), next, prospect.margin.map_or("-".into(), margin)]
    };
    columns(out, std::iter::once(header).chain(shown.iter().map(row)))?;
    if let Some((_, closest)) = rest.first() {
        let others = counted(rest.len(), &format!("more {noun}"));
        let margins = match closest.margin {
            Some(least) => format!("margins from {} up", margin(least)),
            None => "no other choice".into(),
        };
        writeln!(out, "  and {others}, with {margins}; --json lists them all")?;
        let torn = all.iter().filter(|prospect| prospect.count > 1).count();
        writeln!(out, "Of the {} {noun}s, {torn} might take more than one choice.", all.len())?;
    }
    if all.iter().any(|prospect| prospect.margin.is_some()) {
        writeln!(
            out,
            "The margin is how far the next choice falls short, in the {noun}'s own payoffs."
        )?;
    }
    Ok(())
}

fn choices(prospect: &Prospect) -> String {
    let named = &prospect.names[..prospect.names.len().min(MAX_CHOICES)];
    match prospect.count - named.len() {
        0 => named.join(", "),
        more => format!("{} and {more} more", named.join(", ")),
    }
}

/// Three digits. A margin is a float, so one that is tiny may have been rounded to 0.
fn margin(margin: f64) -> String {
    let short = format!("{margin:.2e}");
    match short.parse::<f64>() {
        Ok(0.0) => "almost 0".into(),
        Ok(rounded) if (1e-6..1e9).contains(&rounded) => rounded.to_string(),
        _ => short,
    }
}
