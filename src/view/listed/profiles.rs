//! Numbers for the followers' joint actions.

/// One follower's switch to another action.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Deviation {
    pub follower: usize,
    pub action: usize,
}

/// Numbers the profiles from 0, with the last follower's action varying fastest.
///
/// A follower's *line* through a profile is the profiles that differ from it in that follower's
/// action alone.
#[derive(Clone, Debug)]
pub(crate) struct Profiles {
    actions: Vec<usize>,
    strides: Vec<usize>,
}

impl Profiles {
    pub fn new(actions: Vec<usize>) -> Self {
        let strides = (1..=actions.len()).map(|next| actions[next..].iter().product()).collect();
        Self { actions, strides }
    }

    pub fn count(&self) -> usize {
        self.actions[0] * self.strides[0]
    }

    pub fn followers(&self) -> usize {
        self.actions.len()
    }

    /// How many actions a follower has.
    pub fn actions(&self, follower: usize) -> usize {
        self.actions[follower]
    }

    /// The distance between neighbours on a follower's line.
    pub fn stride(&self, follower: usize) -> usize {
        self.strides[follower]
    }

    /// What a follower plays in a profile.
    #[inline]
    pub fn action(&self, profile: usize, follower: usize) -> usize {
        profile / self.strides[follower] % self.actions[follower]
    }

    /// The number of a follower's line through a profile, among that follower's lines.
    #[inline]
    pub fn line(&self, profile: usize, follower: usize) -> usize {
        let stride = self.strides[follower];
        profile / (stride * self.actions[follower]) * stride + profile % stride
    }

    /// The profile that a deviation leads to.
    #[inline]
    pub fn deviate(&self, profile: usize, Deviation { follower, action }: Deviation) -> usize {
        let stride = self.strides[follower];
        profile - self.action(profile, follower) * stride + action * stride
    }

    /// Every deviation from a profile.
    pub fn deviations(&self, profile: usize) -> impl Iterator<Item = Deviation> {
        (0..self.followers()).flat_map(move |follower| {
            let own = self.action(profile, follower);
            let others = (0..self.actions[follower]).filter(move |&action| action != own);
            others.map(move |action| Deviation { follower, action })
        })
    }

    /// The profile in which the followers play these actions.
    pub fn number(&self, response: &[usize]) -> usize {
        response.iter().zip(&self.strides).map(|(action, stride)| action * stride).sum()
    }

    /// What each follower plays in a profile.
    pub fn response(&self, profile: usize) -> Vec<usize> {
        (0..self.followers()).map(|follower| self.action(profile, follower)).collect()
    }
}
