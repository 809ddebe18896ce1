//! The pieces of a configuration that beat the incumbent.
//!
//! A MILP sees only the closure of each strict inequality, and only to a tolerance. So the piece
//! that it chooses is solved exactly, and cut off if it is empty or no better than the incumbent.
//! A configuration is finished only when its widened MILP has become infeasible.

use super::configuration::{Choice, Configuration, Goal};
use super::exact;
use super::model::SLACK;
use super::{Context, Stop};
use crate::halt::Halted;
use crate::lp::exact::Sense;
use crate::number;
use crate::solve::run::Worth;
use crate::view::{Approach, Germ};

/// Only the sign of the margin matters, so HiGHS may stop as soon as it is clearly positive.
const CLEAR_MARGIN: Goal = Goal::Margin(100.0 * SLACK);

/// A convex part of a configuration that is not empty.
pub(super) struct Piece {
    /// The supremum of the least that its equilibria pay.
    pub worth: Worth,
    /// Stays in the piece, and tends to that supremum.
    pub approach: Approach,
    /// No piece with these choices is worth more.
    pub cut: Choice,
}

impl Context<'_> {
    /// The level that a piece must reach to be wanted.
    pub fn floor(&self) -> f64 {
        let level = |worth: Worth| number::nearest(&self.forms.level(&worth.value));
        self.run.incumbent().map_or(0.0, |incumbent| level(incumbent.worth))
    }

    /// Solves one piece exactly. If it does not beat the incumbent, gives the choices to blame.
    pub fn settle(
        &self,
        equilibria: &[usize],
        choice: &Choice,
    ) -> Result<Result<Piece, Choice>, Halted> {
        let (forms, halt) = (&self.forms, &|| self.run.halt());
        let mut rows = Vec::new();
        for &profile in equilibria.iter().chain(&choice.response) {
            rows.push((forms.pays(profile), Sense::Roof));
            rows.extend(forms.stays(profile, halt)?.into_iter().map(|row| (row, Sense::Weak)));
        }
        let of_equilibria = rows.len();
        for &(profile, deviation) in &choice.escapes {
            rows.push((forms.row(forms.gain(profile, deviation)), Sense::Strict));
        }
        rows.extend(forms.sides().map(|row| (row, Sense::Weak)));
        let worth = |level: &Germ| Worth { value: forms.payoff(&level.value), ..Worth::of(level) };
        let settled =
            exact::maximise(forms.view, &rows, |level| self.run.wants(&worth(level)), halt)?;
        let escape = |row: &usize| choice.escapes.get(row.checked_sub(of_equilibria)?).copied();
        let cut = Choice {
            response: choice
                .response
                .filter(|_| settled.binding.iter().any(|&r| r < of_equilibria)),
            escapes: settled.binding.iter().filter_map(escape).collect(),
        };
        Ok(match settled.optimum {
            Some((approach, level)) => Ok(Piece { worth: worth(&level), approach, cut }),
            None => Err(cut),
        })
    }

    /// The paper's emptiness check: false if no piece beats the incumbent.
    pub fn may_improve(&self, configuration: &mut Configuration) -> Result<bool, Stop> {
        if configuration.excluded.is_empty() {
            Ok(true)
        } else if configuration.equilibria.is_empty() {
            configuration.can_exclude(self, CLEAR_MARGIN)
        } else {
            Ok(self.wanted_piece(configuration, CLEAR_MARGIN, self.floor())?.is_some())
        }
    }

    /// The paper's lexicographic MILP: the piece of the highest level, and among those one that
    /// attains it. Also gives a bound on the leader's payoff in the whole configuration.
    pub fn best_piece(
        &self,
        configuration: &mut Configuration,
    ) -> Result<Option<(Piece, f64)>, Stop> {
        let found = self.wanted_piece(configuration, Goal::Level, self.floor())?;
        let Some((mut best, bound)) = found else { return Ok(None) };
        if !best.worth.attained {
            let level = number::nearest(&self.forms.level(&best.worth.value));
            let widest = self.wanted_piece(configuration, CLEAR_MARGIN, level)?;
            if let Some((piece, _)) = widest.filter(|(piece, _)| piece.worth > best.worth) {
                best = piece;
            }
        }
        let bound = self.forms.payoff(&number::binary(bound + SLACK)).max(best.worth.value.clone());
        Ok(Some((best, number::round_up(&bound))))
    }

    fn wanted_piece(
        &self,
        configuration: &mut Configuration,
        goal: Goal,
        floor: f64,
    ) -> Result<Option<(Piece, f64)>, Stop> {
        while let Some((choice, bound)) = configuration.choose(self, goal, floor)? {
            match self.settle(&configuration.equilibria, &choice)? {
                Ok(piece) => return Ok(Some((piece, bound))),
                Err(cut) => configuration.cuts.push(cut),
            }
        }
        Ok(None)
    }
}
