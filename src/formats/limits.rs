//! Bounds on what a reader accepts.

use dashu_base::BitTest;

use super::effort::Effort;
use crate::error::InputError;
use crate::number::Rational;

/// The largest input that [`read`](super::read) accepts. Past one, the code is `limit_exceeded`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Payoffs in a normal-form or Bayesian game, which take 8 bytes each. The default is 64 million.
    pub payoffs: usize,
    /// Players in a normal-form game. The default is 32.
    pub players: usize,
    /// Actions of one player, or of all types together; also targets, attackers and constraints. The
    /// default is a million.
    pub actions: usize,
    /// Depth of JSON lists and objects. The default is 64.
    pub nesting: usize,
    /// Characters in one number. The default is 4,000.
    pub number_length: usize,
    /// Bytes in one name or title, in the options, or in the labels. The default is 100,000.
    pub text_length: usize,
    /// Memory for numbers held as fractions: those of security games and constraints, and payoffs
    /// that no double names. The default is 512 MiB.
    pub fraction_bytes: usize,
    pub(crate) effort: Effort,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            payoffs: 64_000_000,
            players: 32,
            actions: 1_000_000,
            nesting: 64,
            number_length: 4_000,
            text_length: 100_000,
            fraction_bytes: 512 << 20,
            effort: Effort::UNBOUNDED,
        }
    }
}

impl Limits {
    /// For games that were accepted once already, perhaps under other limits.
    pub(super) const NONE: Self = Self {
        payoffs: usize::MAX,
        players: usize::MAX,
        actions: usize::MAX,
        nesting: 64,
        number_length: usize::MAX,
        text_length: usize::MAX,
        fraction_bytes: usize::MAX,
        effort: Effort::UNBOUNDED,
    };

    /// The number of payoffs in a table of this shape, if it is allowed.
    pub(super) fn table(&self, shape: &[usize]) -> Result<usize, InputError> {
        at_most(shape.len(), self.players, "players")?;
        if shape.len() < 2 {
            let message = format!("a game needs at least 2 players, found {}", shape.len());
            return Err(InputError::new("invalid_game", message));
        }
        if let Some(player) = shape.iter().position(|&actions| actions == 0) {
            return Err(InputError::new("invalid_game", format!("player {player} has no actions")));
        }
        let payoffs = shape.iter().fold(shape.len(), |count, &size| count.saturating_mul(size));
        at_most(payoffs, self.payoffs, "payoffs")?;
        shape.iter().try_for_each(|&size| at_most(size, self.actions, "actions for one player"))?;
        Ok(payoffs)
    }
}

/// Refuses a count above its limit.
#[inline]
pub(super) fn at_most(count: usize, limit: usize, what: &str) -> Result<(), InputError> {
    if count <= limit { Ok(()) } else { Err(exceeded(limit, what)) }
}

#[cold]
fn exceeded(limit: usize, what: &str) -> InputError {
    InputError::new("limit_exceeded", format!("too many {what}: the limit is {limit}"))
}

/// Counts the memory that fractions take, since a short text such as `1e-999` makes a long one.
pub(super) struct Budget {
    used: usize,
    limit: usize,
}

impl Budget {
    pub(super) fn new(limits: &Limits) -> Self {
        Self { used: 0, limit: limits.fraction_bytes }
    }

    /// Accounts for `copies` of a fraction.
    pub(super) fn spend(&mut self, value: &Rational, copies: usize) -> Result<(), InputError> {
        let digits = (value.numerator().bit_len() + value.denominator().bit_len()) / 8;
        self.used = self.used.saturating_add(copies.saturating_mul(size_of::<Rational>() + digits));
        at_most(self.used, self.limit, "bytes of exact fractions")
    }
}
