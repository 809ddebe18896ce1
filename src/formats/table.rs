//! What the formats that hold a bare table of payoffs have in common.

use super::literal::Collector;
use super::{Limits, Reading};
use crate::error::InputError;
use crate::game::{Game, NormalForm};
use crate::number::Numbers;

/// The game, if a format with neither targets nor constraints can hold it.
pub(crate) fn plain_table<'a>(game: &'a Game, format: &str) -> Result<&'a NormalForm, InputError> {
    let lost = match game {
        Game::NormalForm(game) if game.constraints().is_empty() => return Ok(game),
        Game::NormalForm(_) => "constraints",
        Game::Security(_) => "a security game",
        Game::Bayesian(_) => "a Bayesian game",
    };
    Err(InputError::new("unsupported", format!("{format} cannot hold {lost}; json can")))
}

/// A table for each player, from cells with a payoff for each.
pub(super) fn by_player(cells: &Numbers, players: usize) -> Numbers {
    cells.transposed(cells.len() / players, players)
}

/// The same numbers, with those before `first` moved to the end.
pub(super) fn rotated(numbers: Numbers, first: usize) -> Numbers {
    if first == 0 { numbers } else { numbers.select((first..numbers.len()).chain(0..first)) }
}

/// The tables of two players, the second of whom loses what the first gets.
pub(super) fn zero_sum(
    gains: &Numbers,
    limits: &Limits,
    reading: &mut Reading,
) -> Result<Numbers, InputError> {
    let message = "there is one matrix, so the game is taken as zero-sum: the row player gets each \
                   number, and the column player loses it";
    reading.warn("zero_sum", message);
    let mut both = Collector::new(limits);
    both.numbers = gains.clone();
    // Each fraction is negated where it first stands, and repeated from there.
    let mut negated = vec![None; gains.unnamed().len()];
    for (index, double) in gains.doubles().iter().enumerate() {
        limits.effort.proceed()?;
        match (gains.code(index) as usize).checked_sub(1).map(|code| &mut negated[code]) {
            None => both.numbers.push_double(-double)?,
            Some(Some(first)) => both.numbers.repeat(*first),
            Some(first) => {
                *first = Some(both.numbers.len());
                both.push_exact(&-gains.get(index))?;
            }
        }
    }
    Ok(both.numbers)
}

/// For each index of a table whose last axis varies fastest, its place in one whose first does.
///
/// With the axes `(players, a0, a1, …)`, the latter is the order of `.nfg` files and of Fortran.
pub(super) struct Transposed {
    /// The size, the stride and the present index of each axis.
    axes: Vec<(usize, usize, usize)>,
    place: usize,
    left: usize,
}

impl Transposed {
    pub(super) fn new(sizes: impl IntoIterator<Item = usize>) -> Self {
        let (mut axes, mut stride) = (Vec::new(), 1);
        for size in sizes {
            axes.push((size, stride, 0));
            stride *= size;
        }
        Self { axes, place: 0, left: stride }
    }

    /// The same for the payoffs of a game whose players have these numbers of actions.
    pub(super) fn payoffs(shape: &[usize]) -> Self {
        Self::new(std::iter::once(shape.len()).chain(shape.iter().copied()))
    }
}

impl Iterator for Transposed {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        self.left = self.left.checked_sub(1)?;
        let place = self.place;
        for (size, stride, index) in self.axes.iter_mut().rev() {
            *index += 1;
            self.place += *stride;
            if index < size {
                break;
            }
            *index = 0;
            self.place -= *size * *stride;
        }
        Some(place)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left, Some(self.left))
    }
}
