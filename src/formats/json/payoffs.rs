//! Nested lists of payoffs, read straight into one flat list.

use super::scanner::{Number, Scanner};
use crate::error::InputError;
use crate::formats::limits::at_most;
use crate::formats::literal::Collector;
use crate::number::Numbers;

/// A table of payoffs.
pub(super) struct Payoffs {
    /// The number of actions of each player.
    pub(super) shape: Vec<usize>,
    pub(super) numbers: Numbers,
}

struct Reader<'a> {
    collector: Collector<'a>,
    /// The length of the first list at each depth, or 0 until that list has ended.
    lengths: Vec<usize>,
    /// The depth of the lists that hold numbers, known from the first number on.
    innermost: Option<usize>,
}

pub(super) fn read(scanner: &mut Scanner<'_>) -> Result<Payoffs, InputError> {
    let Payoffs { mut shape, numbers } = read_lists(scanner)?;
    let (tables, axes) = (shape.remove(0), shape.len());
    if tables == axes && tables >= 2 {
        return Ok(Payoffs { shape, numbers });
    }
    let advice = if axes > 1 && shape.last() == Some(&axes) {
        ". If each innermost list has a payoff for each player, move that axis first with \
         numpy.moveaxis(payoffs, -1, 0), or send the bare list with no object around it"
    } else {
        ""
    };
    Err(fault(format!(
        "payoffs[p][a0][a1]… needs a table for each of 2 or more players, each table with an axis \
         for each player; found {tables} in the outer list, with {axes} axes{advice}"
    )))
}

/// Any lists of numbers that are not ragged. The shape has the length at each depth.
pub(super) fn read_lists(scanner: &mut Scanner<'_>) -> Result<Payoffs, InputError> {
    let collector = Collector::new(scanner.limits);
    let mut reader = Reader { collector, lengths: Vec::new(), innermost: None };
    reader.list(scanner, 0)?;
    Ok(Payoffs { shape: reader.lengths, numbers: reader.collector.numbers })
}

impl Reader<'_> {
    fn list(&mut self, scanner: &mut Scanner<'_>, depth: usize) -> Result<(), InputError> {
        let limits = scanner.limits;
        if depth == self.lengths.len() {
            at_most(depth, limits.players, "players")?;
            self.lengths.push(0);
        }
        let length = if self.innermost == Some(depth) {
            self.row(scanner)?
        } else {
            // The first row comes this way too: only its first entry shows that it is one.
            scanner.list(|scanner, index| {
                at_most(index + 1, limits.actions, "actions for one player")?;
                if self.innermost.is_none() && scanner.peek() != b'[' {
                    self.innermost = Some(depth);
                }
                if self.innermost == Some(depth) {
                    self.payoff(scanner)
                } else {
                    self.list(scanner, depth + 1)
                }
            })?
        };
        match self.lengths[depth] {
            _ if length == 0 => return Err(fault("a list of payoffs cannot be empty".into())),
            0 => self.lengths[depth] = length,
            expected if expected != length => {
                return Err(fault(format!(
                    "the payoffs are ragged: this list has length {length}, and the first at its \
                     depth has length {expected}"
                )));
            }
            _ => {}
        }
        Ok(())
    }

    /// The hot loop, kept apart from the recursion so that it is compiled by itself.
    #[inline(never)]
    fn row(&mut self, scanner: &mut Scanner<'_>) -> Result<usize, InputError> {
        scanner.list(|scanner, _| self.payoff(scanner))
    }

    #[inline(always)]
    fn payoff(&mut self, scanner: &mut Scanner<'_>) -> Result<(), InputError> {
        at_most(self.collector.numbers.len() + 1, scanner.limits.payoffs, "payoffs")?;
        match scanner.number()? {
            Number::Double(double) => self.collector.numbers.push_double(double),
            Number::Exact(text) => self.collector.push(&text),
        }
    }
}

fn fault(message: String) -> InputError {
    InputError::new("invalid_game", message)
}
