//! The linear conditions that regions are made of, as rows over the corners.

use crate::game::{Deviation, Rational, View};
use crate::lp::exact::{Sense, WholeRow};

/// A linear condition on the leader's strategy.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Condition {
    /// The profile pays the leader at least the level that is maximised.
    Pays(usize),
    /// The deviation from the profile gains no more than the tolerance.
    Stays(usize, Deviation),
    /// The deviation from the profile gains strictly more than the tolerance.
    Gains(usize, Deviation),
    /// The first profile pays the first follower at least what the second does.
    Tops(usize, usize),
    /// A side row of the polytope holds.
    Side(usize),
}

/// A follower's payoff at one profile, less that at another, plus a multiple of the tolerance.
pub(super) struct Comparison {
    pub follower: usize,
    pub higher: usize,
    pub lower: usize,
    pub tolerances: i8,
}

impl Condition {
    /// The condition as a comparison, if it is about a follower.
    pub(super) fn comparison(self, view: &View) -> Option<Comparison> {
        if let Self::Tops(higher, lower) = self {
            return Some(Comparison { follower: 0, higher, lower, tolerances: 0 });
        }
        let (Self::Stays(profile, deviation) | Self::Gains(profile, deviation)) = self else {
            return None;
        };
        let (follower, reached) = (deviation.follower, view.profiles.deviate(profile, deviation));
        Some(match self {
            Self::Stays(..) => {
                Comparison { follower, higher: profile, lower: reached, tolerances: 1 }
            }
            _ => Comparison { follower, higher: reached, lower: profile, tolerances: -1 },
        })
    }

    /// Writes the row, using `spare` as a buffer. Returns a size such that each entry is off by at
    /// most `2 × size × f64::EPSILON`.
    pub(super) fn floats(self, view: &View, row: &mut [f64], spare: &mut [f64]) -> f64 {
        match (self, self.comparison(view)) {
            (Self::Pays(profile), _) => view.row(view.leader(), profile, row),
            (Self::Side(side), _) => view.polytope.side_row(side, row),
            (_, Some(Comparison { follower, higher, lower, tolerances })) => {
                let size = view.row(follower, higher, row) + view.row(follower, lower, spare);
                let shift = f64::from(tolerances) * view.float_tolerance;
                row.iter_mut()
                    .zip(spare)
                    .for_each(|(entry, lower)| *entry = *entry - *lower + shift);
                size + view.float_tolerance
            }
            (_, None) => unreachable!("the other conditions are comparisons"),
        }
    }

    pub(super) fn exact(self, view: &View, sense: Sense) -> WholeRow {
        let row = match (self, self.comparison(view)) {
            (Self::Pays(profile), _) => view.exact_row(view.leader(), profile),
            (Self::Side(side), _) => view.polytope.exact_side_row(side),
            (_, Some(Comparison { follower, higher, lower, tolerances })) => {
                let shift = &view.tolerance * Rational::from(tolerances);
                let pairs = view
                    .exact_row(follower, higher)
                    .into_iter()
                    .zip(view.exact_row(follower, lower));
                pairs.map(|(higher, lower)| higher - lower + &shift).collect()
            }
            (_, None) => unreachable!("the other conditions are comparisons"),
        };
        WholeRow::new(&row, sense)
    }
}
