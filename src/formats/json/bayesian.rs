//! The types of a Bayesian game.

use super::scanner::{Number, Scanner};
use super::{Within, missing};
use crate::error::InputError;
use crate::formats::limits::at_most;
use crate::formats::literal::Collector;
use crate::game::FollowerType;
use crate::number::{Numbers, Rational};

/// A type with the shape of its tables, whose rows are yet to be held to the leader's actions.
pub(super) struct TypeDraft {
    kind: FollowerType,
    rows: usize,
}

struct Table {
    numbers: Numbers,
    rows: usize,
    columns: usize,
}

pub(super) fn read_types(scanner: &mut Scanner<'_>) -> Result<Vec<TypeDraft>, InputError> {
    let (mut payoffs, mut actions, most) = (0, 0, scanner.limits.actions);
    scanner.entries(most, "types", |scanner, index| {
        let draft = read_type(scanner, index, &mut payoffs)?;
        // Each action gets a name, which takes far more memory than its payoffs.
        actions += draft.kind.actions.len();
        at_most(actions, most, "actions of all types together")?;
        Ok(draft)
    })
}

/// `counted` is the number of payoffs in all tables so far.
fn read_type(
    scanner: &mut Scanner<'_>,
    index: usize,
    counted: &mut usize,
) -> Result<TypeDraft, InputError> {
    let (mut name, mut weight, mut actions) = (format!("type {index}"), Rational::ONE, None);
    let (mut own, mut leader, most) = (None, None, scanner.limits.actions);
    scanner.fields(
        &["name", "weight", "actions", "payoffs", "leader_payoffs"],
        |scanner, field| {
            match field {
                "name" => name = scanner.name()?,
                "weight" => weight = scanner.rational()?,
                "actions" => {
                    actions = Some(scanner.entries(most, field, |scanner, _| scanner.name())?)
                }
                "payoffs" => own = Some(read_table(scanner, counted)?),
                _ => leader = Some(read_table(scanner, counted)?),
            }
            Ok(())
        },
    )?;
    let own = own.ok_or_else(|| missing("payoffs"))?;
    let leader = leader.ok_or_else(|| missing("leader_payoffs"))?;
    if (leader.rows, leader.columns) != (own.rows, own.columns) {
        let message = format!(
            "the two tables must have one shape: payoffs has {} rows of {}, and this has {} of {}",
            own.rows, own.columns, leader.rows, leader.columns
        );
        return Err(InputError::game("/leader_payoffs", message));
    }
    let actions = names(actions, own.columns, "columns")?;
    let kind = FollowerType::new(name, actions, own.numbers, leader.numbers);
    Ok(TypeDraft { kind: FollowerType { weight, ..kind }, rows: own.rows })
}

fn read_table(scanner: &mut Scanner<'_>, counted: &mut usize) -> Result<Table, InputError> {
    let limits = scanner.limits;
    let (mut collector, mut columns) = (Collector::new(limits), 0);
    let rows = scanner.list(|scanner, row| {
        at_most(row + 1, limits.actions, "actions for one player")?;
        let length = scanner.list(|scanner, column| {
            at_most(column + 1, limits.actions, "actions for one player")?;
            *counted += 1;
            at_most(*counted, limits.payoffs, "payoffs")?;
            match scanner.number()? {
                Number::Double(double) => collector.numbers.push_double(double),
                Number::Exact(text) => collector.push(&text),
            }
        })?;
        if row == 0 {
            columns = length;
        }
        if length == columns {
            return Ok(());
        }
        let message = format!(
            "the table is ragged: this row has {length} payoffs, and the first has {columns}"
        );
        Err(InputError::new("invalid_game", message))
    })?;
    if columns == 0 {
        return Err(InputError::new("invalid_game", "a table of payoffs cannot be empty"));
    }
    // Each table has a collector of its own, so the game's fractions are counted together here.
    collector.numbers.unnamed().iter().try_for_each(|value| scanner.budget.spend(value, 3))?;
    Ok(Table { numbers: collector.numbers, rows, columns })
}

/// The names given in the field `actions` for so many rows or columns, or else numbered ones.
fn names(given: Option<Vec<String>>, count: usize, what: &str) -> Result<Vec<String>, InputError> {
    match given {
        None => Ok((0..count).map(|action| format!("action {action}")).collect()),
        Some(names) if names.len() == count => Ok(names),
        Some(names) => {
            let message =
                format!("the payoffs have {count} {what}, and this list has {} names", names.len());
            Err(InputError::game("/actions", message))
        }
    }
}

/// The leader's actions and the types, if all the tables have a row for each action.
pub(super) fn arrange(
    actions: Option<Vec<String>>,
    drafts: Vec<TypeDraft>,
) -> Result<(Vec<String>, Vec<FollowerType>), InputError> {
    let Some(rows) = drafts.first().map(|first| first.rows) else { return Ok(Default::default()) };
    if let Some((index, odd)) = drafts.iter().enumerate().find(|(_, draft)| draft.rows != rows) {
        let message = format!(
            "each table needs a row for each action of the leader: this one has {} rows, and the \
             first type's have {rows}",
            odd.rows
        );
        return Err(InputError::game("/payoffs", message)).within(index).within("types");
    }
    Ok((names(actions, rows, "rows")?, drafts.into_iter().map(|draft| draft.kind).collect()))
}
