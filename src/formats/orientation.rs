//! Whether one of two players' matrices is transposed, with its own player's actions in the rows.

use super::Reading;
use super::captions::says_transposed;
use super::text::quoted;
use crate::number::Numbers;

/// What stands around one player's matrix. Each pair has the rows first.
#[derive(Default)]
pub(super) struct Frame {
    pub(super) caption: String,
    pub(super) shape: [usize; 2],
    pub(super) players: Option<[String; 2]>,
    pub(super) actions: [Option<Vec<String>>; 2],
}

/// How two matrices make one game.
#[derive(Clone, Copy, Default)]
pub(super) struct Orientation {
    /// The one that must be transposed.
    turned: Option<usize>,
}

impl Orientation {
    /// None if the two do not have the same rows and columns, either way round.
    pub(super) fn of(frames: &[Frame; 2], reading: &mut Reading) -> Option<Self> {
        let [first, second] = frames;
        let is_same = |a: &String, b: &String| a.to_lowercase() == b.to_lowercase();
        let [fits, fits_turned] = [[0, 1], [1, 0]].map(|axes: [usize; 2]| {
            axes.into_iter().enumerate().all(|(axis, other)| {
                let mut names = first.actions[axis].iter().zip(&second.actions[other]);
                first.shape[axis] == second.shape[other]
                    && names.all(|(a, b)| a.iter().zip(b).all(|(a, b)| is_same(a, b)))
            })
        });
        let corners = first.players.as_ref().zip(second.players.as_ref());
        let by_corners =
            corners.map(|([a, b], [c, d])| !is_same(a, c) && is_same(a, d) && is_same(b, c));
        let marks = frames.each_ref().map(|frame| says_transposed(&frame.caption));
        let is_marked = marks[0] != marks[1];
        let is_labelled = frames.iter().all(|frame| frame.actions.iter().all(Option::is_some));
        let is_turned = by_corners.unwrap_or(fits_turned && (is_marked || !fits && is_labelled));
        if !is_turned {
            return fits.then(Self::default);
        }
        let turned = usize::from(marks != [true, false]);
        if fits && by_corners.is_none() {
            let message = format!(
                "{} is taken to be transposed, with a row for each action of the column player; \
                 give it another name if it has the same rows as the other matrix",
                quoted(&frames[turned].caption)
            );
            reading.warn("ambiguous_layout", message);
        }
        reading
            .say("One matrix has a row for each action of the column player, and is transposed.");
        fits_turned.then_some(Self { turned: Some(turned) })
    }

    /// The matrix whose rows and columns are the game's.
    pub(super) fn upright(self) -> usize {
        usize::from(self.turned == Some(0))
    }

    /// Two matrices, one after the other, both in the game's shape.
    pub(super) fn apply(self, numbers: Numbers, [rows, columns]: [usize; 2]) -> Numbers {
        let Some(turned) = self.turned else { return numbers };
        let count = rows * columns;
        let source = |index: usize| match (index / count, index % count) {
            (matrix, at) if matrix == turned => matrix * count + at % columns * rows + at / columns,
            _ => index,
        };
        numbers.select((0..2 * count).map(source))
    }
}
