//! The actions that each follower takes in some equilibrium, and the margins to the others.

use rustc_hash::FxHashMap;

use super::{Candidate, Judge, Listed, Scan, sort_by_value};
use crate::halt::{Halt, Halted};
use crate::vector;
use crate::view::{Approach, Outlook, Point};

pub(super) fn find(view: &Listed, at: &Approach, halt: Halt) -> Result<Vec<Outlook>, Halted> {
    let (mut judge, mut scan, followers) =
        (Judge::new(view, at), Scan::default(), 0..view.leader());
    let mut outlooks = vec![Outlook::default(); view.leader()];
    let mut taken: Vec<_> =
        followers.clone().map(|f| vec![false; view.profiles.actions(f)]).collect();
    view.scan(&judge.point, f64::INFINITY, &mut scan, halt)?;
    sort_by_value(&mut scan.candidates, |candidate| candidate.value, halt)?;
    for &Candidate { profile, .. } in &scan.candidates {
        let is_new = |follower: usize| !taken[follower][view.profiles.action(profile, follower)];
        if followers.clone().any(is_new) && judge.is_equilibrium(profile, halt)? {
            for (follower, action) in view.profiles.response(profile).into_iter().enumerate() {
                let was_taken = std::mem::replace(&mut taken[follower][action], true);
                outlooks[follower].0.extend((!was_taken).then_some(action));
            }
        }
    }
    // A scan with some room finds every profile whose regret is within it for all followers, so a
    // margin that is no wider is the least.
    let narrowest = followers.clone().map(|f| view.spread(f)).fold(f64::MAX, f64::min);
    let (mut regrets, mut room) = (
        Regrets { view, point: &judge.point, peaks: FxHashMap::default(), line: Vec::new() },
        1e-4,
    );
    let mut open: Vec<usize> =
        followers.filter(|&follower| taken[follower].contains(&false)).collect();
    while !open.is_empty() {
        view.scan_widely(&judge.point, f64::INFINITY, room, &mut scan, halt)?;
        for &Candidate { profile, .. } in &scan.candidates {
            halt()?;
            for &follower in &open {
                let (action, next) =
                    (view.profiles.action(profile, follower), &mut outlooks[follower].1);
                if !taken[follower][action]
                    && let regret = regrets.of(profile)
                    && next.is_none_or(|(_, margin)| regret < margin)
                {
                    *next = Some((action, regret));
                }
            }
        }
        let is_complete = scan.candidates.len() == view.profiles.count();
        open.retain(|&f| {
            !is_complete && outlooks[f].1.is_none_or(|(_, margin)| margin > room * narrowest)
        });
        room *= 8.0;
    }
    Ok(outlooks)
}

struct Regrets<'a> {
    view: &'a Listed<'a>,
    point: &'a Point,
    /// The best payoff on each (follower, line) so far.
    peaks: FxHashMap<(usize, usize), f64>,
    line: Vec<f64>,
}

impl Regrets<'_> {
    /// The most that a follower gains beyond the tolerance by deviating from a profile.
    fn of(&mut self, profile: usize) -> f64 {
        let (view, point) = (self.view, self.point);
        let gain = |follower| {
            let peak = self
                .peaks
                .entry((follower, view.line_key(follower, profile)))
                .or_insert_with(|| {
                    self.line.clear();
                    view.payoffs.line(follower, profile, point, &mut self.line);
                    vector::extremes(&self.line).1
                });
            *peak - view.value(view.staying(follower), profile, point)
        };
        (0..view.leader()).map(gain).fold(0.0, f64::max) - view.float_tolerance
    }
}
