//! The linear conditions that regions are made of, as rows over the corners.

use dashu_int::IBig;

use crate::lp::exact::{Sense, WholeRow};
use crate::number::{self, Rational};
use crate::view::{Deviation, Listed};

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
    /// Each a player and a profile.
    pub higher: (usize, usize),
    pub lower: (usize, usize),
    pub tolerances: i8,
}

impl Condition {
    /// The condition as a comparison, if it is about a follower.
    pub(super) fn comparison(self, view: &Listed) -> Option<Comparison> {
        if let Self::Tops(higher, lower) = self {
            return Some(Comparison {
                follower: 0,
                higher: (0, higher),
                lower: (0, lower),
                tolerances: 0,
            });
        }
        let (Self::Stays(profile, deviation) | Self::Gains(profile, deviation)) = self else {
            return None;
        };
        let (follower, reached) = (deviation.follower, view.profiles.deviate(profile, deviation));
        let (profile, reached) = ((view.staying(follower), profile), (follower, reached));
        Some(match self {
            Self::Stays(..) => {
                Comparison { follower, higher: profile, lower: reached, tolerances: 1 }
            }
            _ => Comparison { follower, higher: reached, lower: profile, tolerances: -1 },
        })
    }

    /// Writes the row, using `spare` as a buffer. Returns a size such that each entry is off by at
    /// most `2 × size × f64::EPSILON`.
    pub(super) fn floats(self, view: &Listed, row: &mut [f64], spare: &mut [f64]) -> f64 {
        match (self, self.comparison(view)) {
            (Self::Pays(profile), _) => view.row(view.leader(), profile, row),
            (Self::Side(side), _) => view.polytope.side_row(side, row),
            (_, Some(Comparison { higher, lower, tolerances, .. })) => {
                let size = view.row(higher.0, higher.1, row) + view.row(lower.0, lower.1, spare);
                let shift = f64::from(tolerances) * view.float_tolerance;
                row.iter_mut()
                    .zip(spare)
                    .for_each(|(entry, lower)| *entry = *entry - *lower + shift);
                size + view.float_tolerance
            }
            (_, None) => unreachable!("the other conditions are comparisons"),
        }
    }

    pub(super) fn exact(self, view: &Listed, sense: Sense) -> WholeRow {
        match (self, self.comparison(view)) {
            (Self::Pays(profile), _) => {
                WholeRow::over(view.whole_row(view.leader(), profile), sense)
            }
            (Self::Side(side), _) => WholeRow::new(&view.polytope.exact_side_row(side), sense),
            (_, Some(Comparison { higher, lower, tolerances, .. })) => {
                let [(higher, above), (lower, below)] =
                    [higher, lower].map(|(player, at)| view.whole_row(player, at));
                let units =
                    [above, below].map(|denominator| Rational::from_parts(1.into(), denominator));
                let shift = &view.tolerance * Rational::from(tolerances);
                let (factors, scale) =
                    number::over_one_denominator(&[&units[..], &[shift]].concat());
                let entry = |(higher, lower): (IBig, IBig)| {
                    higher * &factors[0] - lower * &factors[1] + &factors[2]
                };
                WholeRow::over((higher.into_iter().zip(lower).map(entry).collect(), scale), sense)
            }
            (_, None) => unreachable!("the other conditions are comparisons"),
        }
    }
}
