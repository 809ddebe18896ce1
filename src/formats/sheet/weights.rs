//! The attackers' probabilities: from a row, from a column for each, or from one column of all types.

use std::collections::{HashMap, HashSet};

use super::arrangement::Arrangement;
use super::cells::Cells;
use super::heading::Meaning;
use super::rows::Rows;
use super::table::Table;
use super::{cell, fault, owner, payoff, words};
use crate::error::InputError;
use crate::formats::Reading;
use crate::formats::text::quoted;
use crate::game::Attacker;
use crate::number::{self, Rational};

/// A cell, by its row and its column.
type At = (usize, usize);

/// Whether a row has a word for probabilities, and then numbers.
pub(super) fn is_row(table: Table, row: usize) -> bool {
    let mut cells = table.filled(row).filter(|text| !cell::is_missing(text)).peekable();
    cells.next().is_some_and(|label| {
        cells.peek().is_some()
            && cells.all(cell::is_number)
            && matches!(Meaning::of(label), Meaning::Weight(who) if who.is_empty())
    })
}

/// Gives the attackers their weights, and returns the columns that held them.
pub(super) fn apply(
    cells: &Cells,
    rows: &mut Rows,
    arrangement: &Arrangement,
    attackers: &mut [Attacker],
    reading: &mut Reading,
) -> Result<Vec<usize>, InputError> {
    let (table, columns) = (cells.table, cells.columns);
    let mut found: Vec<Vec<At>> = vec![Vec::new(); attackers.len()];
    let (mut used, mut label) = (Vec::new(), None);
    for (column, meaning) in columns.meanings.iter().enumerate() {
        let Meaning::Weight(who) = meaning else { continue };
        let is_of_types = arrangement.type_column.is_some();
        let named = |attacker: &Attacker| !who.is_empty() && payoff::who(&attacker.name) == *who;
        if is_of_types && who.is_empty() {
            if !used.is_empty() {
                return Err(owner::repeated(&columns.headings[column], false));
            }
            for (own, (_, lines)) in found.iter_mut().zip(&arrangement.types) {
                own.extend(lines.iter().map(|line| (line.row, column)));
            }
        } else if let Some(attacker) = attackers.iter().position(named).filter(|_| !is_of_types) {
            found[attacker].extend(arrangement.types[0].1.iter().map(|line| (line.row, column)));
        } else {
            continue;
        }
        used.push(column);
        label = Some((columns.headings[column].as_str(), table.column_word()));
    }
    for &row in &rows.weights {
        // One number beside one attacker, or beside a column of types, could be about anything.
        let has_one = arrangement.type_column.is_some() || attackers.len() == 1;
        if has_one {
            rows.skipped.push(row);
            continue;
        }
        for (own, party) in found.iter_mut().zip(&columns.sides.attackers) {
            let sources = party.own.iter().chain(party.defender.iter().flatten());
            let below = sources.flat_map(|source| [source.low, source.high]).flatten();
            own.extend(below.map(|column| (row, column)));
        }
        let word = if table.is_transposed { "column" } else { "row" };
        label = table.filled(row).next().map(|label| (label, word));
    }
    if label.is_none() && attackers.len() > 1 {
        let Some(own) = listed_apart(cells, &rows.skipped, attackers) else { return Ok(used) };
        let taken: HashSet<usize> = own.iter().map(|&(row, _)| row).collect();
        rows.skipped.retain(|row| !taken.contains(row));
        label = table.filled(own[0].0).next().map(|label| (label, "list that starts at"));
        found = own.into_iter().map(|cell| vec![cell]).collect();
    }
    let Some((label, word)) = label else { return Ok(used) };
    let first = found.iter().flatten().next().map_or(0, |&(row, _)| row);
    for (attacker, own) in attackers.iter_mut().zip(&found) {
        attacker.weight = agreed(cells, own, &format!("the weight of {}", quoted(&attacker.name)))?
            .ok_or_else(|| {
                let message = format!(
                    "{} has no number for {}: put one in that attacker's own cells",
                    quoted(label),
                    quoted(&attacker.name)
                );
                fault(message).at(table.place(own.first().map_or(first, |&(row, _)| row)))
            })?;
    }
    reading.say(format!("The attackers' weights are in the {word} {}.", quoted(label)));
    check_sum(label, attackers, reading);
    Ok(used)
}

/// Each attacker's cell in rows such as `thief, 0.7` or `P(thief), 0.7`, if those add up to 1.
fn listed_apart(cells: &Cells, skipped: &[usize], attackers: &[Attacker]) -> Option<Vec<At>> {
    let table = cells.table;
    let entry = |&row: &usize| {
        let mut filled = table.row(row).enumerate().filter(|(_, text)| !text.is_empty());
        let ((_, label), (column, _)) = (filled.next()?, filled.next()?);
        let who = match Meaning::of(label) {
            Meaning::Weight(who) => who,
            _ => payoff::who(words::plain(label).trim_start_matches("p ")),
        };
        filled.next().is_none().then_some((who, (row, column)))
    };
    let mut entries: HashMap<String, At> = skipped.iter().filter_map(entry).collect();
    let own = attackers.iter().map(|attacker| entries.remove(&payoff::who(&attacker.name)));
    let own: Vec<At> = own.collect::<Option<_>>()?;
    let share = |&(row, column): &At| cells.number(row, column).ok()?.map(|n| number::nearest(&n));
    let sum: f64 = own.iter().map(share).sum::<Option<_>>()?;
    ((sum - 1.0).abs() < 1e-9).then_some(own)
}

/// The one number in some cells, of which any may be empty.
pub(super) fn agreed(
    cells: &Cells,
    found: &[At],
    what: &str,
) -> Result<Option<Rational>, InputError> {
    let mut agreed = None;
    for &(row, column) in found {
        let Some(number) = cells.number(row, column)? else { continue };
        match agreed.replace(number) {
            Some(earlier) if Some(&earlier) != agreed.as_ref() => {
                let message = format!("{what} was given as {} before", number::nearest(&earlier));
                return Err(cells.locate(fault(message), row, column));
            }
            _ => {}
        }
    }
    Ok(agreed)
}

/// Probabilities that add up to 100 are percentages. Any other sum is left as it is, and so are
/// plain weights.
pub(super) fn check_sum(label: &str, attackers: &mut [Attacker], reading: &mut Reading) {
    if label.to_lowercase().contains("weight") && !words::says_percent(label) {
        return;
    }
    let sum: f64 = attackers.iter().map(|attacker| number::nearest(&attacker.weight)).sum();
    if (sum - 100.0).abs() < 1e-9 {
        attackers.iter_mut().for_each(|attacker| attacker.weight /= Rational::from(100));
        reading.say("They add up to 100, so they are percentages.");
    } else if (sum - 1.0).abs() > 1e-9 {
        let message = format!(
            "the numbers for {} add up to {}, not 1, and are used as they are",
            quoted(label),
            cell::spell(sum)
        );
        reading.warn("probabilities_sum", message);
    }
}
