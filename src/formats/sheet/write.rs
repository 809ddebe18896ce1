//! Sheets of targets and of samples.

use std::collections::HashSet;
use std::io::{self, Write};

use csv::{QuoteStyle, WriterBuilder};

use super::cell::{self, guarded};
use super::labels::Hint;
use super::role::{ENDS, Role, STATES};
use super::rows::Line;
use super::totals::{self, Verdict};
use crate::error::InputError;
use crate::formats::{Limits, write_failed};
use crate::game::{Attacker, Game, Interaction, Security};
use crate::number::{self, Rational};
use crate::view::Samples;

/// The headings of a position.
pub(super) const POSITION: [&str; 2] = ["longitude", "latitude"];

/// Text is always quoted, so that it stays one cell whatever separator a spreadsheet expects.
pub(in crate::formats) fn write_rows(
    out: impl Write,
    rows: impl Iterator<Item = Vec<String>>,
) -> io::Result<()> {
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
/// With kinds of resource it writes a roster instead, with a row for each day and unit.
///
/// A name that a spreadsheet would run as a formula gets an apostrophe before it.
pub fn write_samples_csv(samples: &Samples, out: impl Write) -> io::Result<()> {
    if let Some(days) = &samples.assignments {
        return crate::formats::roster::write(days, out);
    }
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
    let game = match game {
        Game::Security(game) => game,
        Game::NormalForm(_) => return Err(refuse("a normal-form game")),
        Game::Bayesian(_) => return Err(refuse("a Bayesian game")),
    };
    let any = |test: fn(&Attacker) -> bool| game.attackers().iter().any(test);
    let distinct: HashSet<String> =
        game.attackers().iter().map(|a| a.name.to_lowercase()).collect();
    let misread =
        |a: &Attacker| Role::of(&heading(a, STATES[0])) != Some(Role::Attacker(a.name.clone(), 0));
    let altered = |name: &str| name.is_empty() || cell::name(&guarded(name)) != name;
    let losses = [
        ("kinds of resource", game.kinds().is_some()),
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
        ("a target that looks like a row of totals", has_totals(game)),
    ];
    losses.into_iter().find(|(_, lost)| *lost).map_or(Ok(game), |(lost, _)| Err(refuse(lost)))
}

/// Writes the targets of a game that passed [`check`].
pub(crate) fn write(game: &Security, out: impl Write) -> io::Result<()> {
    let mut header = ["name", STATES[0], STATES[1]].map(String::from).to_vec();
    let (headings, lists): (Vec<_>, Vec<_>) = game.attackers().iter().flat_map(columns).unzip();
    header.extend(headings);
    header.extend(["min_coverage", "max_coverage"].map(String::from));
    let has_positions = game.targets().iter().any(|target| target.position.is_some());
    header.extend(POSITION.map(String::from).into_iter().filter(|_| has_positions));
    let rows = game.targets().iter().enumerate().map(|(index, target)| {
        let attacks = lists.iter().map(|list| &list[index]);
        let numbers = [&target.covered, &target.uncovered].into_iter().chain(attacks);
        let numbers = numbers.chain([&target.min_coverage, &target.max_coverage]).map(spelled);
        let place = position(target.position).into_iter().filter(|_| has_positions);
        std::iter::once(guarded(&target.name).into_owned()).chain(numbers).chain(place).collect()
    });
    write_rows(out, std::iter::once(header).chain(rows))
}

/// The two cells of a position.
pub(super) fn position(position: Option<[f64; 2]>) -> [String; 2] {
    position.map(|both| both.map(|part| part.to_string())).unwrap_or_default()
}

/// Whether the reader would take any target for a row of totals.
fn has_totals(game: &Security) -> bool {
    let lists: Vec<_> = game.attackers().iter().flat_map(columns).map(|(_, list)| list).collect();
    let lines = game.targets().iter().enumerate().map(|(row, target)| {
        let own = [&target.covered, &target.uncovered].into_iter();
        let numbers = own.chain(lists.iter().map(|list| &list[row])).cloned().collect();
        let (label, starts_group) = (&target.name, row == 0);
        Line { row, label, hint: Hint::of(label), starts_group, numbers }
    });
    let verdicts = totals::judge(&lines.collect::<Vec<_>>(), &Limits::NONE).unwrap_or_default();
    verdicts.iter().any(|verdict| matches!(verdict, Verdict::Total | Verdict::Unclear))
}

/// The heading and the numbers of each of an attacker's columns.
fn columns(attacker: &Attacker) -> Vec<(String, &Vec<Rational>)> {
    let payoffs = [
        (&attacker.covered, &attacker.covered_high),
        (&attacker.uncovered, &attacker.uncovered_high),
    ];
    let mut columns = Vec::new();
    for (state, (lows, highs)) in STATES.into_iter().zip(payoffs) {
        let end = |side: usize| heading(attacker, &format!("{state} {}", ENDS[0][side]));
        match highs {
            Some(highs) => columns.extend([(end(0), lows), (end(1), highs)]),
            None => columns.push((heading(attacker, state), lows)),
        }
    }
    columns
}

fn heading(attacker: &Attacker, suffix: &str) -> String {
    guarded(&format!("{} {suffix}", attacker.name)).into_owned()
}

/// A decimal where a double names the number, since spreadsheets take fractions for dates.
fn spelled(value: &Rational) -> String {
    match number::named_by(value).and_then(serde_json::Number::from_f64) {
        Some(decimal) if !value.is_int() => decimal.to_string(),
        _ => value.to_string(),
    }
}
