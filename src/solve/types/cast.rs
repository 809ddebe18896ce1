//! The types that the search tells apart.

use super::Run;
use super::tilt::Tilt;
use crate::certificate::format::tag;
use crate::halt::{Halt, Halted};
use crate::number::{self, Rational};
use crate::solve::Concept;
use crate::solve::search::Archive;
use crate::view::{Extent, Point, Side, Types};

/// A type that stands for all its twins.
pub(super) struct Member {
    /// Its number in the game.
    pub kind: usize,
    pub actions: usize,
    /// The weight of them all.
    pub weight: Rational,
    pub float_weight: f64,
    pub own: Extent,
    /// At least the size of the leader's payoff from it, with the weight.
    pub lead_size: f64,
    pub tilt: Option<Tilt>,
}

/// One member for each set of twins that has any weight. The search numbers types in this order.
pub(super) struct Cast<'a> {
    pub run: &'a Run<'a>,
    pub view: &'a Types<'a>,
    pub is_pessimistic: bool,
    pub members: Vec<Member>,
    first_twins: Vec<usize>,
}

impl<'a> Cast<'a> {
    pub fn new(run: &'a Run<'a>, halt: Halt) -> Result<Self, Halted> {
        let (view, first_twins) = (run.view, run.view.first_twins());
        let mut weights = vec![Rational::ZERO; view.count()];
        first_twins
            .iter()
            .zip(&view.weights)
            .for_each(|(&first, &weight)| weights[first] += weight);
        // If no type has weight, one still has to reply.
        let is_weightless = weights.iter().all(Rational::is_zero);
        let counts = |(kind, weight): &(usize, Rational)| {
            if is_weightless { *kind == 0 } else { !weight.is_zero() }
        };
        let member = |(kind, weight): (usize, Rational)| {
            let float_weight = number::nearest(&weight);
            halt().map(|()| Member {
                kind,
                actions: view.actions[kind],
                own: *view.extent(kind, Side::Own),
                lead_size: float_weight * view.extent(kind, Side::Leader).size + Extent::UNDERFLOW,
                tilt: Tilt::of(view, kind, &weight),
                weight,
                float_weight,
            })
        };
        let members =
            weights.into_iter().enumerate().filter(counts).map(member).collect::<Result<_, _>>()?;
        Ok(Self {
            run,
            view,
            is_pessimistic: run.options.concept == Concept::Pessimistic,
            members,
            first_twins,
        })
    }

    pub fn len(&self) -> usize {
        self.members.len()
    }

    /// The payoff of a type's anchor that is taken for its level. A pessimist anchors a type at a
    /// best action. An optimist anchors it at any reply, whose reach is then at least every payoff.
    #[inline]
    pub fn level_side(&self) -> Side {
        if self.is_pessimistic { Side::Own } else { Side::High }
    }

    /// Whether a member's yield follows from its level alone, whichever its anchor is.
    pub fn is_opposed(&self, member: usize) -> bool {
        !self.view.has_doubt && self.members[member].tilt.as_ref().is_some_and(|tilt| tilt.is_whole)
    }

    /// Whether actions other than best ones can spoil an optimum.
    pub fn is_wary(&self) -> bool {
        self.is_pessimistic && self.view.has_doubt
    }

    /// Sets `payoffs` to a member's at a point: its own, their reach, or the leader's with the weight.
    pub fn payoffs(&self, member: usize, side: Side, point: &Point, payoffs: &mut Vec<f64>) {
        let Member { kind, float_weight, .. } = self.members[member];
        if side == Side::High {
            return self.view.reaches(kind, point, payoffs);
        }
        self.view.payoffs(kind, side, point, payoffs);
        if side == Side::Leader {
            payoffs.iter_mut().for_each(|payoff| *payoff *= float_weight);
        }
    }

    pub fn record_twins(&self, archive: &Archive) {
        for (kind, &first) in
            self.first_twins.iter().enumerate().filter(|(kind, first)| kind != *first)
        {
            archive.append(tag::TWINS, &[first as u64, kind as u64], &[]);
        }
    }
}
