//! What the way to a node says of the followers.

use std::rc::Rc;

use crate::certificate::model::Model;
use crate::certificate::reader::malformed;
use crate::error::InputError;

/// A follower, and the action that it turns to.
pub(super) type Deviation = (usize, usize);

/// The deviation that has a number.
pub(super) fn deviation(model: &Model, number: u64) -> Result<Deviation, InputError> {
    let followers = model.actions.len() as u64;
    let (follower, action) = ((number % followers) as usize, number / followers);
    (action < model.actions[follower] as u64)
        .then_some((follower, action as usize))
        .ok_or_else(|| malformed(format!("there is no deviation {number}")))
}

/// A child of a branching, or an anchor, which is like a branching with only its last child.
#[derive(Clone)]
pub(super) struct Step {
    /// The profile and its listed deviations.
    pub branching: Rc<(usize, Vec<Deviation>)>,
    /// The deviation at this place gains; if there is none, the profile is an equilibrium.
    pub child: usize,
    /// Whether that deviation is its follower's best. Otherwise those before it do not gain.
    pub by_best: bool,
}

impl Step {
    pub fn anchor(profile: usize) -> Self {
        Self { branching: Rc::new((profile, Vec::new())), child: 0, by_best: false }
    }

    pub fn profile(&self) -> usize {
        self.branching.0
    }

    pub fn gaining(&self) -> Option<Deviation> {
        self.branching.1.get(self.child).copied()
    }

    pub fn is_equilibrium(&self) -> bool {
        self.gaining().is_none()
    }

    /// The profile from which this step says that a deviation does not gain, if it says so.
    pub fn stays_at(&self, model: &Model, deviation: Deviation) -> Option<usize> {
        match self.gaining() {
            None => Some(self.profile()),
            Some((follower, best)) if self.by_best => {
                (deviation.0 == follower).then(|| model.deviate(self.profile(), follower, best))
            }
            Some(_) => self.branching.1[..self.child].contains(&deviation).then(|| self.profile()),
        }
    }
}
