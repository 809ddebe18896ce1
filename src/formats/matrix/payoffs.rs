//! The numbers in the cells of a matrix.

use super::Cells;
use super::body::Body;
use super::cell::{Kind, Pair, unmarked};
use super::split::SPACES;
use crate::error::InputError;
use crate::formats::literal::Collector;
use crate::formats::sheet::cell::Notation;
use crate::formats::text::quoted;
use crate::formats::{Limits, Reading};
use crate::number::Numbers;

/// Every payoff in the order of the file.
pub(super) fn read(cells: &Cells, body: &Body, limits: &Limits) -> Result<Numbers, InputError> {
    of_texts(cells, texts(cells, body), limits)
}

/// The numbers of some texts, each of which comes with its row and its column.
pub(super) fn of_texts<'a>(
    cells: &Cells,
    texts: impl Iterator<Item = ((usize, usize), &'a str)> + Clone,
    limits: &Limits,
) -> Result<Numbers, InputError> {
    let texts = texts.map(|(place, text)| (place, unmarked(text)));
    let mut notation = Notation::new(cells.separator);
    texts.clone().for_each(|(_, text)| notation.observe(text));
    // With no comma about, a plain number means what it does in any other format.
    let has_commas = cells.separator == b';' || texts.clone().any(|(_, text)| text.contains(','));
    let mut collector = Collector::new(limits);
    for ((row, column), text) in texts {
        limits.effort.proceed()?;
        let is_plain = !text.ends_with('-')
            && text.bytes().all(|byte| matches!(byte, b'-'..=b'9' | b'e' | b'E'));
        let pushed = if let Some(double) = saved_double(text) {
            collector.numbers.push_double(double)
        } else if is_plain && !(has_commas && text.contains('.')) {
            collector.push(text)
        } else {
            notation.number(text, limits).and_then(|value| collector.push_exact(&value))
        };
        pushed.map_err(|error| error.at(cells.place(row, column)))?;
    }
    Ok(collector.numbers)
}

/// The double of which a text is exactly the `%.18e`, as `numpy.savetxt` writes it.
///
/// Taken at its word, `1.000000000000000056e-01` would break the ties that 0.1 has.
fn saved_double(text: &str) -> Option<f64> {
    let (digits, power) = text.split_once('e')?;
    if digits.trim_start_matches('-').len() != 20 {
        return None;
    }
    let (double, exponent) = (text.parse::<f64>().ok()?, power.parse::<i32>().ok()?);
    let is_exact = format!("{double:.18e}") == format!("{digits}e{exponent}");
    (is_exact && power == format!("{exponent:+03}")).then_some(double)
}

/// The text of each payoff, with its row and its column.
fn texts<'a>(
    cells: &Cells<'a>,
    body: &'a Body,
) -> impl Iterator<Item = ((usize, usize), &'a str)> + Clone {
    contents(cells, body).flat_map(|(place, cell)| {
        let pair = (body.kind == Kind::Pairs).then(|| Pair::of(cell)).flatten();
        let halves = pair.map_or([cell; 2], |pair| pair.halves);
        halves.into_iter().take(body.kind.size()).map(move |text| (place, text))
    })
}

fn contents<'a>(
    cells: &Cells<'a>,
    body: &'a Body,
) -> impl Iterator<Item = ((usize, usize), &'a str)> + Clone + use<'a> {
    let grid = cells.grid;
    body.rows.iter().flat_map(move |row| {
        let cell = move |column| ((row.index, column), grid.cell(row.index, column));
        (row.start..row.start + body.width).map(cell)
    })
}

/// Warns where the marks between payoffs could also be parts of numbers.
pub(super) fn check_marks(cells: &Cells, body: &Body, reading: &mut Reading) {
    let all = || contents(cells, body).map(|(_, cell)| cell);
    let Some(first) = all().next() else { return };
    let is_doubtful = |cell: &str| {
        Pair::of(cell).is_some_and(|pair| match (cells.separator, pair.bare_mark) {
            (b',', Some(";" | " ")) | (b'\t', Some(" ")) => true,
            // Between spaces, `3,2` is how textbooks write a pair, but `1,250` may be thousands.
            (SPACES, _) => pair.may_be_one() && pair.halves[1].len() == 3,
            _ => pair.may_be_one(),
        })
    };
    // Accountants write -1200 as (1,200).
    let may_be_loss = |cell: &str| {
        let inside = cell.strip_prefix('(').and_then(|rest| Pair::of(rest.strip_suffix(')')?));
        inside.is_some_and(|pair| {
            pair.may_be_one()
                && pair.halves[1].len() == 3
                && !pair.halves[0].starts_with(['-', '0'])
        })
    };
    let message = match body.kind {
        Kind::Pairs if all().all(may_be_loss) => format!(
            "cells such as {} are read as pairs of payoffs; put a space after the comma to say so, \
             and write a loss with a minus sign",
            quoted(first)
        ),
        Kind::Pairs if all().all(is_doubtful) => format!(
            "cells such as {} are read as pairs of payoffs; put pairs in parentheses to say so, \
             and write single numbers with a decimal point and no other mark",
            quoted(first)
        ),
        Kind::Singles if all().all(|cell| cell.contains('/')) => format!(
            "cells such as {} are read as fractions; write a pair of payoffs as (3, 2)",
            quoted(first)
        ),
        Kind::Singles => match all().find(|cell| cell.contains(',') && Pair::of(cell).is_some()) {
            Some(cell) if cells.separator != b';' => {
                format!("{} is read as one number, since other cells hold no pair", quoted(cell))
            }
            _ => return,
        },
        Kind::Pairs => return,
    };
    reading.warn("ambiguous_cells", message);
}
