//! Bayesian games in text: the numbers of the leader's actions and of types, then for each type its
//! probability, its number of actions, their names between bars, and rows of `leader,type` pairs.

use super::limits::{Budget, at_most};
use super::literal::{self, Collector};
use super::matrix::{self, Pair};
use super::text::{self, content, quoted};
use super::{Limits, Reading};
use crate::error::InputError;
use crate::game::{Bayesian, FollowerType, Player};
use crate::number::{self, Rational};

/// Whether four lines of one word each lead to one with names or pairs.
pub(super) fn recognises(text: &str) -> bool {
    let lines: Vec<&str> = content(text).take(6).collect();
    lines.len() > 4
        && lines[..2].iter().all(|line| line.parse::<usize>().is_ok())
        && lines[2..4].iter().all(|line| !line.contains(char::is_whitespace))
        && lines[4..].iter().any(|line| line.contains(['|', ',']))
}

pub(super) fn read(
    text: &str,
    limits: &Limits,
    reading: &mut Reading,
) -> Result<Bayesian, InputError> {
    let mut reader = Reader {
        lines: content(text),
        line: text,
        limits,
        budget: Budget::new(limits),
        actions: 0,
    };
    let game = reader.game().map_err(|error| {
        error.at(format!("line {}", text::line(text, text::offset(text, reader.line))))
    })?;
    reading.say("Each cell holds the leader's payoff, then the type's.");
    let total: f64 = game.types().iter().map(|kind| number::nearest(&kind.weight)).sum();
    // Thirds that were typed as 0.333 are close enough.
    if (total - 1.0).abs() > 0.002 {
        let message = format!(
            "the probabilities of the types add up to {}, and are not rescaled",
            total as f32
        );
        reading.warn("probabilities_sum", message);
    }
    Ok(game)
}

struct Reader<'a, Lines> {
    lines: Lines,
    /// The line that was taken last, which is the place of any error.
    line: &'a str,
    limits: &'a Limits,
    budget: Budget,
    /// The actions of all types so far.
    actions: usize,
}

impl<'a, Lines: Iterator<Item = &'a str>> Reader<'a, Lines> {
    fn game(&mut self) -> Result<Bayesian, InputError> {
        let rows = self.count("the number of the leader's actions")?;
        let count = self.count("the number of types")?;
        let types = (0..count).map(|index| self.kind(index, rows)).collect::<Result<_, _>>()?;
        if self.next("more").is_ok() {
            return Err(fault(format!("more follows the last of the {count} types")));
        }
        Bayesian::new(Player::numbered(0, rows).actions, types)
    }

    fn kind(&mut self, index: usize, rows: usize) -> Result<FollowerType, InputError> {
        let weight =
            literal::parse(self.next(&format!("the probability of type {index}"))?, self.limits)?;
        if weight < Rational::ZERO {
            return Err(fault("a probability cannot be negative".into()));
        }
        self.budget.spend(&weight, 1)?;
        let columns = self.count(&format!("the number of actions of type {index}"))?;
        self.actions += columns;
        at_most(self.actions, self.limits.actions, "actions of all types together")?;
        at_most(self.actions.saturating_mul(2 * rows), self.limits.payoffs, "payoffs")?;
        let names = self.names(columns)?;
        let mut tables = [(); 2].map(|()| Collector::new(self.limits));
        for row in 0..rows {
            let line = self.next(&format!("row {} of {rows} for type {index}", row + 1))?;
            let cells = matrix::split_line(line, self.limits)?;
            let found = if cells.height() == 0 { 0 } else { cells.width(0) };
            if found != columns {
                let message =
                    format!("expected {columns} pairs such as 4,-1, found {}", quoted(line));
                return Err(fault(message));
            }
            for cell in cells.row(0) {
                let pair = Pair::of(cell).ok_or_else(|| {
                    fault(format!("expected a pair such as 4,-1, found {}", quoted(cell)))
                })?;
                tables
                    .iter_mut()
                    .zip(pair.halves)
                    .try_for_each(|(table, half)| table.push(half))?;
            }
        }
        let [leader, own] = tables.map(|table| table.numbers);
        // Each table has a collector of its own, so the game's fractions are counted together here.
        leader
            .unnamed()
            .iter()
            .chain(own.unnamed())
            .try_for_each(|value| self.budget.spend(value, 3))?;
        Ok(FollowerType {
            weight,
            ..FollowerType::new(format!("type {index}"), names, own, leader)
        })
    }

    fn names(&mut self, count: usize) -> Result<Vec<String>, InputError> {
        let line = self.next("the names of a type's actions")?;
        let names = line.trim_matches('|').split('|').map(str::trim);
        if names.clone().count() != count {
            return Err(fault(format!(
                "expected {count} names with | between them, found {}",
                quoted(line)
            )));
        }
        names.map(|name| text::check_name(name, self.limits).map(|()| name.to_owned())).collect()
    }

    fn count(&mut self, what: &str) -> Result<usize, InputError> {
        let line = self.next(what)?;
        let count = line.parse().ok().filter(|&count| count > 0);
        let count =
            count.ok_or_else(|| fault(format!("expected {what}, found {}", quoted(line))))?;
        at_most(count, self.limits.actions, "actions or types").map(|()| count)
    }

    fn next(&mut self, what: &str) -> Result<&'a str, InputError> {
        self.line =
            self.lines.next().ok_or_else(|| fault(format!("the file ends before {what}")))?;
        Ok(self.line)
    }
}

fn fault(message: String) -> InputError {
    InputError::new("invalid_types", message)
}
