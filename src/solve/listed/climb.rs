//! From a strategy to the best one at which the followers behave alike.

use super::region::{Condition, Region};
use crate::halt::{Halt, Halted};
use crate::lp::{Status, Tableau};
use crate::solve::run::{Climber, Play, Run};
use crate::solve::search::{DECIMALS, THIN, hair};
use crate::solve::{Concept, Termination};
use crate::view::{Approach, Point, Scan};

/// With more corners than this, looking for a wide margin costs more than the solve.
const MAX_POLISHED_CORNERS: usize = 1000;

/// Without a margin, ties are broken a few at a time. That is hopeless among more equilibria than this.
const MOST_TIED: usize = 512;

/// Maximises the leader's payoff over strategies that resemble `start`, a profile with a point at
/// which it is an equilibrium. The profile stays one. Each worse equilibrium that turns up is dealt
/// with as it is at that point: broken by the deviation that gains most there, or made to pay enough.
///
/// Every tie is kept at a distance of `margin` times the follower's spread. If `cutoff` is reached,
/// this returns the optimum and leaves it in `region.point`. Nothing here is rigorous.
pub(super) fn climb(
    region: &mut Region,
    concept: Concept,
    (anchor, reference): (usize, &Point),
    margin: f64,
    cutoff: f64,
    halt: Halt,
) -> Result<Option<Tableau>, Halted> {
    let (view, leader) = (region.view, region.view.leader());
    let (mut tableau, mut scan, mut handled) = (Tableau::default(), Scan::default(), vec![anchor]);
    region.start(anchor, margin, &mut tableau);
    let earned = view.value(leader, anchor, reference);
    loop {
        halt()?;
        if region.solve(&mut tableau, cutoff, halt)? != Status::Optimal {
            return Ok(None);
        }
        if concept == Concept::Optimistic {
            return Ok(Some(tableau));
        }
        view.scan_widely(
            &region.point,
            region.level(&tableau) - view.noise(leader),
            margin / 2.0,
            &mut scan,
            halt,
        )?;
        scan.candidates.retain(|candidate| !handled.contains(&candidate.profile));
        if scan.candidates.is_empty() {
            return Ok(Some(tableau));
        }
        if margin == 0.0 && scan.candidates.len() > MOST_TIED {
            return Ok(None);
        }
        scan.candidates.sort_by(|a, b| a.value.total_cmp(&b.value));
        for profile in scan.candidates.iter().map(|candidate| candidate.profile).take(4) {
            let surplus = view.value(leader, profile, reference) - earned + view.noise(leader);
            let condition = match view.best_deviation(profile, reference) {
                Some((deviation, gain))
                    if surplus < 0.0 || gain > margin.max(surplus / view.spread(leader)) =>
                {
                    Condition::Gains(profile, deviation)
                }
                _ => Condition::Pays(profile),
            };
            region.push(condition, 0);
            handled.push(profile);
        }
    }
}

/// Climbs from `start`, and offers what it reaches if that seems to beat the incumbent.
///
/// A short decimal strategy is cheap to evaluate and falls only a hair short of the optimum. But if
/// the optimum seems to be `goal`, that hair would keep a node open, so it is found exactly.
pub(super) fn improve(
    run: &Run,
    region: &mut Region,
    start: (usize, &Point),
    goal: f64,
) -> Result<(), Halted> {
    let (view, concept, halt) = (run.view, run.options.concept, &|| run.halt());
    let hair = hair(view);
    let cutoff = (run.floor() + 2.0 * view.noise(view.leader())).min(goal - hair);
    for margin in [THIN, 0.0] {
        let Some(tableau) = climb(region, concept, start, margin, cutoff, halt)? else { continue };
        let level = region.level(&tableau);
        if level < goal - hair {
            run.offer(&Approach::at(view.polytope.rounded(&region.point, DECIMALS)))?;
            if run.floor() > level - hair {
                break;
            }
        }
        let settled = region.settle(&tableau, Status::Optimal, |worth| run.wants(worth), halt)?;
        return settled.optimum.map_or(Ok(()), |optimum| run.offer(&optimum.approach).map(drop));
    }
    Ok(())
}

/// Climbs for the final strategy.
pub(in crate::solve) struct Polisher<'a> {
    run: &'a Run<'a>,
    region: Option<Region<'a>>,
}

impl<'a> Polisher<'a> {
    pub fn new(run: &'a Run<'a>) -> Self {
        // A restricted method is judged by its own strategy, which a climb could improve.
        let climbs = run.view.polytope.corners() <= MAX_POLISHED_CORNERS
            && run.stopped() != Some(Termination::Restricted);
        Self { run, region: climbs.then(|| Region::new(run.view)) }
    }
}

impl Climber for Polisher<'_> {
    fn climb(
        &mut self,
        play: &Play,
        margin: f64,
        cutoff: f64,
        halt: Halt,
    ) -> Result<Option<Point>, Halted> {
        let (view, concept) = (self.run.view, self.run.options.concept);
        let Some(region) = &mut self.region else { return Ok(None) };
        let start = (view.profiles.number(&play.response), &view.polytope.point(&play.strategy));
        Ok(climb(region, concept, start, margin, cutoff, halt)?.map(|_| region.point.clone()))
    }

    /// With room, the play's profile must stay an equilibrium, and none below the cutoff appear.
    fn earns(
        &mut self,
        play: &Play,
        point: &Point,
        room: Option<f64>,
        cutoff: f64,
        halt: Halt,
    ) -> Result<bool, Halted> {
        let (view, mut scan) = (self.run.view, Scan::default());
        let profile = view.profiles.number(&play.response);
        if view.value(view.leader(), profile, point) < cutoff {
            return Ok(false);
        }
        let Some(room) = room else { return Ok(true) };
        if view.best_deviation(profile, point).is_some_and(|(_, gain)| gain > -room) {
            return Ok(false);
        }
        if self.run.options.concept == Concept::Pessimistic {
            view.scan_widely(point, cutoff, room, &mut scan, halt)?;
        }
        Ok(scan.candidates.is_empty())
    }
}
