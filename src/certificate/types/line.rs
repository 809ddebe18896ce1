//! Payoffs along the coverage of one target.

use dashu_int::UBig;

use super::case::Piece;
use crate::certificate::model::Affine;
use crate::number::Rational;

/// The new end of a range is rounded outward to a multiple of 2 to minus this.
const GRID_BITS: usize = 32;

/// `base + slope × coverage`.
pub(super) struct Line {
    pub base: Rational,
    pub slope: Rational,
}

impl Line {
    /// A payoff of one action.
    pub fn of(payoff: &Affine) -> Self {
        let slope = payoff.terms.first().map(|term| term.1.clone());
        Self { base: payoff.constant.clone(), slope: slope.unwrap_or_default() }
    }

    /// The line that is not negative where a payoff is at least `limit`, or at most.
    pub fn beyond(payoff: &Affine, is_above: bool, limit: &Rational) -> Self {
        let Self { base, slope } = Self::of(payoff);
        if is_above {
            Self { base: base - limit, slope }
        } else {
            Self { base: limit - base, slope: -slope }
        }
    }

    pub fn add(&mut self, weight: &Rational, payoff: &Affine) {
        self.base += weight * &payoff.constant;
        payoff.terms.iter().for_each(|(_, slope)| self.slope += weight * slope);
    }

    /// Its least value on a range, or its largest.
    pub fn end(&self, range: &[Rational; 2], largest: bool) -> Rational {
        &self.base + &self.slope * &range[usize::from(largest == (self.slope > Rational::ZERO))]
    }

    /// What is left of a piece where this is not negative.
    pub fn keep(&self, piece: &Piece) -> Option<Piece> {
        let mut left = piece.clone();
        if self.end(&piece.range, false) < Rational::ZERO {
            if self.end(&piece.range, true) < Rational::ZERO {
                return None;
            }
            let (grid, rises) = (UBig::ONE << GRID_BITS, self.slope > Rational::ZERO);
            let root = -&self.base / &self.slope * &grid;
            let end = Rational::from_parts(if rises { root.floor() } else { root.ceil() }, grid);
            left.range[usize::from(!rises)] =
                end.clamp(piece.range[0].clone(), piece.range[1].clone());
        }
        Some(left)
    }
}
