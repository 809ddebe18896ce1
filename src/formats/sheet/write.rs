//! Sheets of targets and of samples.

use std::collections::HashSet;
use std::io::{self, Write};

use csv::{QuoteStyle, WriterBuilder};

use super::cell::{self, guarded};
use super::header::{Role, STATES};
use crate::formats::write_failed;
use crate::game::{Attacker, Game, InputError, Interaction, Rational, Samples, Security, number};

/// Text is always quoted, so that it stays one cell whatever separator a spreadsheet expects.
fn write_rows(out: impl Write, rows: impl Iterator<Item = Vec<String>>) -> io::Result<()> {
    let mut writer = WriterBuilder::new().quote_style(QuoteStyle::NonNumeric).from_writer(out);
    for row in rows {
        writer.write_record(row).map_err(|error| match error.into_kind() {
            csv::ErrorKind::Io(error) => error,
            other => io::Error::other(format!("{other:?}")),
        })?;
    }
    writer.flush()
}

/// Writes a row for each draw: its number from 1, then its action or each of its targets.
///
/// A name that a spreadsheet would run as a formula gets an apostrophe before it.
pub fn write_samples_csv(samples: &Samples, out: impl Write) -> io::Result<()> {
    let width = samples.samples.iter().map(Vec::len).max().unwrap_or(0);
    let header = std::iter::once("sample".into()).chain((1..=width).map(|n| format!("choice {n}")));
    let rows = samples.samples.iter().enumerate().map(|(index, names)| {
        let mut row = vec![(index + 1).to_string()];
        row.extend(names.iter().map(|name| guarded(name).into_owned()));
        row.resize(1 + width, String::new());
        row
    });
    write_rows(out, std::iter::once(header.collect()).chain(rows))
}

/// Writes a security game's sheet of targets, which leaves out the title and the resources.
///
/// A game with anything else that a sheet cannot hold is refused. A failure of `out` has the code
/// `write_failed`.
pub fn write_csv(game: &Game, out: impl Write) -> Result<(), InputError> {
    write(check(game)?, out).map_err(write_failed)
}

/// The game, if a sheet and a number of resources are enough to give it back.
pub(crate) fn check(game: &Game) -> Result<&Security, InputError> {
    let refuse = |lost| InputError::new("unsupported", format!("csv cannot hold {lost}; json can"));
    let Game::Security(game) = game else { return Err(refuse("a normal-form game")) };
    let any = |test: fn(&Attacker) -> bool| game.attackers().iter().any(test);
    let distinct: HashSet<String> =
        game.attackers().iter().map(|a| a.name.to_lowercase()).collect();
    let misread =
        |a: &Attacker| Role::of(&heading(a, 0)) != Some(Role::Attacker(a.name.clone(), 0));
    let altered = |name: &str| name.is_empty() || cell::name(&guarded(name)) != name;
    let losses = [
        ("constraints", !game.constraints().is_empty()),
        ("shared interaction", game.interaction() == Interaction::Shared),
        ("weights", any(|a| a.weight != Rational::ONE)),
        ("abstaining", any(|a| a.abstain.is_some())),
        (
            "the defender's payoffs for each attacker",
            any(|a| a.defender_covered.is_some() || a.defender_uncovered.is_some()),
        ),
        ("these attackers' names", distinct.len() < game.attackers().len() || any(misread)),
        ("these targets' names", game.targets().iter().any(|target| altered(&target.name))),
    ];
    losses.into_iter().find(|(_, lost)| *lost).map_or(Ok(game), |(lost, _)| Err(refuse(lost)))
}

/// Writes the targets of a game that passed [`check`].
pub(crate) fn write(game: &Security, out: impl Write) -> io::Result<()> {
    let mut header = ["name", STATES[0], STATES[1]].map(String::from).to_vec();
    header.extend(game.attackers().iter().flat_map(|a| [heading(a, 0), heading(a, 1)]));
    header.extend(["min_coverage", "max_coverage"].map(String::from));
    let rows = game.targets().iter().enumerate().map(|(index, target)| {
        let attacks =
            game.attackers().iter().flat_map(|a| [&a.covered[index], &a.uncovered[index]]);
        let numbers = [&target.covered, &target.uncovered].into_iter().chain(attacks);
        let numbers = numbers.chain([&target.min_coverage, &target.max_coverage]).map(spelled);
        std::iter::once(guarded(&target.name).into_owned()).chain(numbers).collect()
    });
    write_rows(out, std::iter::once(header).chain(rows))
}

fn heading(attacker: &Attacker, state: usize) -> String {
    guarded(&format!("{} {}", attacker.name, STATES[state])).into_owned()
}

/// A decimal where a double names the number, since spreadsheets take fractions for dates.
fn spelled(value: &Rational) -> String {
    match number::named_by(value).and_then(serde_json::Number::from_f64) {
        Some(decimal) if !value.is_int() => decimal.to_string(),
        _ => value.to_string(),
    }
}
