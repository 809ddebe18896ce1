//! What each column of a sheet is used for.

use std::collections::HashMap;

use super::header::Header;
use super::heading::{self, Meaning, Naming};
use super::mapping::{Applied, IGNORE};
use super::owner::{self, Column};
use super::payoff::{self, Clarity, Payoff, Side, State};
use super::role::Role;
use super::sides::Sides;
use super::table::Table;
use super::{cell, context, fault, words};
use crate::error::InputError;
use crate::formats::text::{listed, quoted};

/// What a column holds that only marks some targets.
const FLAGS: &str = "yes no y n true false x 0 1";

/// Words that make `covered` a fact about a target, and not a payoff.
const FACTS: &str = "area land population share percent percentage fraction hours days times \
                     currently current already now today last previously";

/// The columns of everything that a sheet gives.
pub(super) struct Columns {
    pub(super) headings: Vec<String>,
    pub(super) meanings: Vec<Meaning>,
    pub(super) sides: Sides,
    /// The columns of the payoffs, in order.
    pub(super) payoffs: Vec<usize>,
    /// The floor and the cap.
    pub(super) limits: [Option<usize>; 2],
    pub(super) position: Option<[usize; 2]>,
    /// The columns that might name the targets, best first.
    pub(super) names: Vec<(Naming, usize)>,
    /// The column that might name each row's attacker, and whether its heading says so.
    pub(super) types: Option<(usize, bool)>,
}

impl Columns {
    pub(super) fn new(
        header: &Header,
        headings: Vec<String>,
        mapping: &Applied,
    ) -> Result<Self, InputError> {
        let (table, body) = (header.table, header.last() + 1..header.table.height);
        let meanings = meanings(&headings, mapping);
        let has_numbers = |column: usize| table.has_numbers(column, body.clone());
        let explained = |error: InputError| explain(error, &headings);
        refuse_near_misses(&headings, &meanings, has_numbers)?;
        // A column such as "protected", with yes and no below it, is not a payoff.
        let is_text = |column| body.clone().any(|row| !table.cell(row, column).is_empty());
        let found =
            meanings.iter().enumerate().filter_map(|(at, meaning)| Some((at, meaning.payoff()?)));
        let is_payoff = |&(at, payoff): &Column| {
            let is_plain = payoff.clarity >= Clarity::Implied
                && (payoff.side.is_some()
                    || !is_text(at)
                    || headings[at].to_lowercase().ends_with("covered"));
            // A sum such as $1.2M is then refused at its cell.
            let has_money = || body.clone().any(|row| cell::is_money(table.cell(row, at)));
            has_numbers(at) || is_plain || (payoff.state == State::Value && has_money())
        };
        let found: Vec<Column> = found.filter(is_payoff).collect();
        let found = without_asides(found, &headings, |column| {
            let mut cells = body.clone().map(|row| table.cell(row, column).to_lowercase());
            cells.clone().any(|cell| words::among("yes y true x 1", &cell))
                && cells.all(|cell| cell.is_empty() || words::among(FLAGS, &cell))
        });
        let is_gain = |column| body.clone().any(|row| cell::is_positive(table.cell(row, column)));
        let sides = Sides::new(&found, &headings, is_gain).map_err(explained)?;
        let payoffs = sides.columns();
        let unused = (0..headings.len()).filter(|at| payoffs.binary_search(at).is_err());
        let is_theirs = |&at: &usize| {
            // Little but a payoff is negative throughout.
            let is_loss = matches!(meanings[at], Meaning::Unknown)
                && !is_gain(at)
                && body.clone().any(|row| cell::is_negative(table.cell(row, at)));
            has_numbers(at) && (is_loss || may_be_attackers(&headings[at], &meanings[at]))
        };
        if let Some(column) = unused.filter(|_| sides.is_zero_sum).find(is_theirs) {
            let heading = quoted(&headings[column]);
            return Err(explained(fault(format!("it is unclear which payoff {heading} holds"))));
        }
        let all = |is_it: &dyn Fn(&Meaning) -> bool| {
            let columns: Vec<usize> =
                (0..headings.len()).filter(|&at| is_it(&meanings[at])).collect();
            let mapped: Vec<_> =
                columns.iter().copied().filter(|&at| mapping.roles[at].is_some()).collect();
            if mapped.is_empty() { columns } else { mapped }
        };
        let [floor, cap] = [0, 1].map(|end| {
            match all(&|meaning| matches!(meaning, Meaning::Limit(at) if *at == end))[..] {
                [_, second, ..] => Err(owner::repeated(&headings[second], false)),
                ref found => Ok(found.first().copied()),
            }
        });
        let [x, y] = [0, 1].map(|axis| {
            let found = all(&|meaning| matches!(meaning, Meaning::Position(at) if *at == axis));
            // The longer heading is the plainer: "longitude" before "x".
            found.into_iter().max_by_key(|&at| headings[at].len())
        });
        let types = [true, false].into_iter().find_map(|sure| {
            let found =
                all(&|meaning| matches!(meaning, Meaning::Type { is_sure } if *is_sure == sure));
            found.into_iter().next().map(|column| (column, sure))
        });
        Ok(Self {
            names: names(table, &headings, &meanings, payoffs[0], has_numbers),
            limits: [floor?, cap?],
            position: x.zip(y).map(Into::into),
            headings,
            meanings,
            sides,
            payoffs,
            types,
        })
    }

    /// A cell's place, for a message.
    pub(super) fn place(&self, table: Table, row: usize, column: usize) -> String {
        table.place_of(row, column, &self.headings[column])
    }
}

/// What each heading means, or what the caller says that it does.
fn meanings(headings: &[String], mapping: &Applied) -> Vec<Meaning> {
    let mut meanings = context::interpret(&mapping.read(headings));
    for (meaning, role) in meanings.iter_mut().zip(&mapping.roles) {
        let Some(role) = role else { continue };
        match meaning {
            Meaning::Payoff(payoff) => payoff.clarity = Clarity::Mapped,
            Meaning::Name(how) => *how = Naming::Mapped,
            Meaning::Type { is_sure } => *is_sure = true,
            _ if role.trim().eq_ignore_ascii_case(IGNORE) => *meaning = Meaning::Notes,
            _ => {}
        }
    }
    meanings
}

/// Leaves out columns such as `area covered` or `is protected`, which have no side and no partner.
///
/// A lone `vandal covered` stays, so that its missing partner is an error.
fn without_asides<'a>(
    mut found: Vec<Column<'a>>,
    headings: &[String],
    are_flags: impl Fn(usize) -> bool,
) -> Vec<Column<'a>> {
    let mut counts = HashMap::<_, usize>::new();
    for (_, payoff) in found.iter().filter(|(_, payoff)| payoff.clarity > Clarity::Vague) {
        *counts.entry(&payoff.who).or_default() += usize::from(payoff.side.is_none());
    }
    let defends = |slot| {
        let mut own = found.iter().filter(|(_, payoff)| payoff.side == Some(Side::Defender));
        own.any(|(_, payoff)| payoff.state != State::Value && payoff.slot(Side::Defender) == slot)
    };
    let has_defender = defends(0) && defends(1);
    found.retain(|&(at, Payoff { side, who, clarity, .. })| {
        let is_alone = side.is_none()
            && counts.get(who) == Some(&1)
            && matches!(clarity, Clarity::Implied | Clarity::Stated);
        let is_aside = || match who.as_str() {
            "" => has_defender && (Role::of(&headings[at]).is_none() || are_flags(at)),
            _ => who.split(' ').any(|word| words::among(FACTS, word)) || are_flags(at),
        };
        !(is_alone && is_aside())
    });
    found
}

/// A misspelt floor or payoff must not be passed over like a column that is of no concern.
fn refuse_near_misses(
    headings: &[String],
    meanings: &[Meaning],
    has_numbers: impl Fn(usize) -> bool,
) -> Result<(), InputError> {
    for (column, (heading, meaning)) in headings.iter().zip(meanings).enumerate() {
        let is_open = match meaning {
            Meaning::Payoff(payoff) => payoff.clarity <= Clarity::Vague,
            other => matches!(other, Meaning::Unknown),
        };
        let known = is_open.then(|| heading::near_miss(heading)).flatten();
        if let Some(known) = known.filter(|_| has_numbers(column)) {
            let ignore = quoted(&format!("{heading}={IGNORE}"));
            let message = format!(
                "unknown column {}, which may be a slip for {known:?}: correct it, or leave it \
                 out with --columns or ?columns= {ignore}",
                quoted(heading)
            );
            return Err(InputError::new("unknown_field", message));
        }
    }
    Ok(())
}

/// Whether a column might be the attacker's, so that the game is not zero-sum after all.
fn may_be_attackers(heading: &str, meaning: &Meaning) -> bool {
    let names_attacker = || {
        words::split(heading)
            .iter()
            .any(|word| payoff::side_of(&word.lower) == Some(Side::Attacker))
    };
    match meaning {
        Meaning::Payoff(payoff) if payoff.state != State::Value => {
            payoff.clarity > Clarity::Vague
                || (payoff.side.is_some() && payoff.clarity > Clarity::Cost)
                || names_attacker()
        }
        Meaning::Payoff(_) | Meaning::Unknown => names_attacker(),
        _ => false,
    }
}

/// The columns that might name the targets. Among equals, words come before numbers.
fn names(
    table: Table,
    headings: &[String],
    meanings: &[Meaning],
    first_payoff: usize,
    has_numbers: impl Fn(usize) -> bool,
) -> Vec<(Naming, usize)> {
    let naming = |(column, meaning): (usize, &Meaning)| match meaning {
        Meaning::Name(how) => Some((*how, column)),
        Meaning::Unknown if headings[column].is_empty() => {
            (column < first_payoff).then_some((Naming::Other, column))
        }
        Meaning::Unknown => {
            let is_first = column == 0 && !table.is_transposed;
            let is_words = || {
                (0..table.height).rev().take(3).any(|row| !cell::is_number(table.cell(row, column)))
            };
            (!has_numbers(column) || (is_first && is_words())).then_some((Naming::Other, column))
        }
        _ => None,
    };
    let mut names: Vec<_> = meanings.iter().enumerate().filter_map(naming).collect();
    names.sort_by_cached_key(|&(how, column)| (how, has_numbers(column)));
    names
}

/// Adds the headings that were found, those that are needed, and how to match them.
fn explain(mut error: InputError, headings: &[String]) -> InputError {
    let found = listed(headings.iter().filter(|h| !h.is_empty()).map(|heading| quoted(heading)));
    error.message += &format!(
        ". The headings are {found}. A sheet of targets needs \"defender covered\", \"defender \
         uncovered\", \"attacker covered\" and \"attacker uncovered\", or for a zero-sum game just \
         the first two, or \"value\". Say which is which with --columns or ?columns=, as in \
         \"HEADING=defender covered, OTHER HEADING=ignore\""
    );
    error
}
