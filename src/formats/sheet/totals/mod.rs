//! Finding the rows that sum up other rows, by their numbers as well as by their labels.
//!
//! A label alone would drop a target named Total, and numbers alone would drop the 3 in 1, 2, 3. So
//! the less a label says, the more the numbers must, and a case between the two is only reported.

mod labelled;
mod terms;
mod unlabelled;

use terms::Terms;

use super::labels::Hint;
use super::rows::Line;
use crate::error::InputError;
use crate::formats::Limits;
use crate::number;

/// The longest run of rows that is tried beside a row, other than a whole group or sheet.
const LONGEST_RUN: usize = 300;

/// Only this many payoffs of a row are compared.
const COMPARED: usize = 16;

/// What a row is taken for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    Target,
    /// A target, though its name or its numbers are like a total's.
    Suspect,
    Total,
    /// It is labelled as a total and stands where one would, but does not add up.
    Unclear,
}

/// The verdict on each line.
pub(super) fn judge(lines: &[Line], limits: &Limits) -> Result<Vec<Verdict>, InputError> {
    let value = |line: &Line| line.numbers.iter().take(COMPARED).map(number::nearest).collect();
    let mut sheet = Sheet {
        values: lines.iter().map(value).collect(),
        verdicts: vec![Verdict::Target; lines.len()],
        lines,
        limits,
    };
    sheet.find_gathered();
    sheet.find_groups(false)?;
    sheet.find_groups(true)?;
    // Each round sees the rows that the one before it left, so totals of totals are found too.
    for _ in 0..2 {
        sheet.find_unlabelled()?;
    }
    sheet.find_labelled(|hint| hint <= Hint::None)?;
    sheet.find_labelled(|hint| hint < Hint::Plain)?;
    sheet.doubt_the_rest();
    Ok(sheet.verdicts)
}

struct Sheet<'a> {
    lines: &'a [Line<'a>],
    values: Vec<Vec<f64>>,
    verdicts: Vec<Verdict>,
    limits: &'a Limits,
}

impl Sheet<'_> {
    fn terms(&self, is_term: impl Fn(Hint) -> bool) -> Terms {
        let mut terms = Terms::new(self.values.first().map_or(0, Vec::len));
        for (at, line) in self.lines.iter().enumerate() {
            if self.verdicts[at] != Verdict::Total && is_term(line.hint) {
                terms.push(at, &self.values[at]);
            }
        }
        terms
    }

    /// The number of columns that differ, among some rows, by more than a factor. Each of them
    /// makes it less likely that a row adds up by chance.
    fn witnesses(&self, lines: &[usize]) -> usize {
        let column = |at: usize| lines.iter().take(50).map(move |&line| self.values[line][at]);
        let mut shapes: Vec<Vec<f64>> = Vec::new();
        for at in 0..self.values[lines[0]].len() {
            let Some(unit) = column(at).find(|value| *value != 0.0) else { continue };
            let shape: Vec<f64> = column(at).map(|value| (value / unit * 1e9).round()).collect();
            if shape.iter().any(|value| *value != shape[0]) && !shapes.contains(&shape) {
                shapes.push(shape);
            }
        }
        shapes.len()
    }
}
