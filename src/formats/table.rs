//! What the formats that hold a bare table of payoffs have in common.

use crate::game::{Game, InputError, NormalForm};

/// The game, if a format with neither targets nor constraints can hold it.
pub(crate) fn plain_table<'a>(game: &'a Game, format: &str) -> Result<&'a NormalForm, InputError> {
    let lost = match game {
        Game::NormalForm(game) if game.constraints().is_empty() => return Ok(game),
        Game::NormalForm(_) => "constraints",
        Game::Security(_) => "a security game",
    };
    Err(InputError::new("unsupported", format!("{format} cannot hold {lost}; json can")))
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
