//! How far a type's gain is the leader's loss.
//!
//! Where the two are opposed, the type's best action is about the leader's worst. Its yield is then
//! bounded far better through its level than by the best of its pieces.

use crate::number::{self, Rational};
use crate::view::{Side, Types};

/// Payoffs that are less opposed than this correlation are treated as unrelated.
const LEAST_OPPOSITION: f64 = 0.3;

pub(super) struct Tilt {
    /// What the leader loses, about, for each unit that the type gains, with the type's weight.
    pub rate: Rational,
    pub float_rate: f64,
    /// Whether that accounts for all of the leader's payoff, as far as floats can tell.
    pub is_whole: bool,
}

impl Tilt {
    /// Fits a line to a type's payoffs. None unless it clearly falls.
    pub fn of(view: &Types, kind: usize, weight: &Rational) -> Option<Self> {
        let extents = [Side::Own, Side::Leader].map(|side| view.extent(kind, side));
        let scaled = |side: Side| {
            view.doubles(kind, side)
                .map(move |x| (x - extents[side as usize].low) / extents[side as usize].spread())
        };
        let add = |[n, x, y, xx, xy, yy]: [f64; 6], (own, lead): (f64, f64)| {
            [n + 1.0, x + own, y + lead, xx + own * own, xy + own * lead, yy + lead * lead]
        };
        let [n, x, y, xx, xy, yy] = scaled(Side::Own).zip(scaled(Side::Leader)).fold([0.0; 6], add);
        let (own, joint, lead) = (xx - x * x / n, xy - x * y / n, yy - y * y / n);
        let opposition = -joint / (own * lead).sqrt();
        let slope = -joint / own * extents[1].spread() / extents[0].spread();
        // Any rate is sound. The simplest nearby is the exact one, if the payoffs are in proportion.
        let is_usable = opposition > LEAST_OPPOSITION + 2.0 / n.sqrt() || opposition > 1.0 - 1e-12;
        let [low, high] =
            (is_usable && (1e-30..1e30).contains(&slope)).then_some([1.0 - 1e-10, 1.0 + 1e-10])?;
        let rate = Rational::simplest_in(number::binary(slope * low), number::binary(slope * high))
            * weight;
        Some(Self { float_rate: number::nearest(&rate), rate, is_whole: opposition > 1.0 - 1e-12 })
    }
}
