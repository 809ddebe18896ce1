//! From a strategy to the best one at which the followers behave alike.

use super::Concept;
use super::region::{Condition, Region};
use super::run::Run;
use crate::game::{Approach, Point, Scan, View};
use crate::halt::{Halt, Halted};
use crate::lp::{Status, Tableau};

/// The margin of a climb that looks for an incumbent: enough for floats to see, and no more.
pub(super) const THIN: f64 = 1e-7;

/// Rounding to this many decimals keeps a thin margin.
const DECIMALS: u32 = 9;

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

/// About the most that a thin margin costs the leader.
pub(super) fn hair(view: &View) -> f64 {
    1e2 * THIN * view.spread(view.leader())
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
