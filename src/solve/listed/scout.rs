//! Looks around a node's float optimum for a spoiler to branch on, and for incumbents.
//!
//! A *spoiler* is an equilibrium that pays less than the node's level. Branching on any profile is
//! sound, and a node without a spoiler is still solved exactly, so floats may do all this.

use super::branching::Brancher;
use super::climb::improve;
use super::lookahead::Lookahead;
use super::path::{Branching, Path};
use super::region::Region;
use crate::halt::Halted;
use crate::lp::{Status, Tableau};
use crate::solve::Concept;
use crate::solve::run::Run;
use crate::solve::search::{THIN, hair};
use crate::view::{Point, Scan};

/// Each spoiler costs a look at every deviation from it. Only the worst are kept if that would be
/// more than this many looks, since nothing interrupts them.
const LOOKED_AT: usize = 1 << 21;

/// A node: its anchor, and the way down from there.
type Node<'a> = (usize, &'a Path);

pub(super) struct Scout<'a> {
    run: &'a Run<'a>,
    brancher: Brancher<'a>,
    lookahead: Lookahead,
    /// Where regions with a margin are solved, without disturbing the node's own.
    side_region: Region<'a>,
    side_tableau: Tableau,
    /// The spoilers that were found last.
    scan: Scan,
    /// Where the node that is about to branch is judged.
    pub centre: Point,
    /// The most that a point was worth from which this thread has climbed.
    climbed_from: f64,
}

impl<'a> Scout<'a> {
    pub fn new(run: &'a Run<'a>) -> Self {
        Self {
            run,
            brancher: Brancher::new(run.view),
            lookahead: Lookahead::default(),
            side_region: Region::new(run.view),
            side_tableau: Tableau::default(),
            scan: Scan::default(),
            centre: Point::default(),
            climbed_from: f64::NEG_INFINITY,
        }
    }

    /// The spoilers that floats see, firmest first. Unless the node `can_wait`, an incumbent that
    /// comes within a hair of its level is found exactly.
    pub fn spoilers(
        &mut self,
        region: &mut Region,
        tableau: &Tableau,
        node: Node,
        can_wait: bool,
    ) -> Result<Vec<usize>, Halted> {
        let (run, level) = (self.run, region.level(tableau));
        let goal = if can_wait { f64::INFINITY } else { level };
        let mut point = std::mem::take(&mut self.centre);
        point.clone_from(&region.point);
        self.find_spoilers(&point, level, node)?;
        let found = &self.scan.candidates;
        if !found.is_empty()
            && found.iter().all(|spoiler| self.brancher.is_tied(spoiler.profile, &point))
        {
            self.step_inside(&mut point, level, node, goal)?;
        } else if found.is_empty() && can_wait {
            improve(run, &mut self.side_region, (node.0, &point), goal)?;
        }
        if let Some(worst) = self.scan.candidates.iter().min_by(|a, b| a.value.total_cmp(&b.value))
            && worst.value > run.floor().max(self.climbed_from) + run.view.noise(run.view.leader())
        {
            self.climbed_from = worst.value;
            improve(run, &mut self.side_region, (worst.profile, &point), goal)?;
        }
        self.centre = point;
        region.centre(tableau, run.floor(), &mut self.centre);
        Ok(self.brancher.firmest_first(&mut self.scan.candidates, &self.centre, run.floor()))
    }

    /// The children of the node at `parent`, which was looked at last, on one of its spoilers.
    pub fn branching(
        &mut self,
        spoilers: &[usize],
        region: &mut Region,
        tableau: &Tableau,
        parent: &Path,
    ) -> Branching {
        let deviations =
            |profile, region: &Region| self.brancher.deviations(profile, region, &self.centre);
        let (profile, deviations) =
            self.lookahead.choose(region, (tableau, self.run.floor()), spoilers, deviations);
        let by_best = self.brancher.has_many_ties(profile, &deviations, &region.point);
        Branching {
            profile,
            deviations,
            by_best,
            parent: parent.clone(),
            depth: parent.depth() + 1,
        }
    }

    /// Looks for an incumbent that tends to a level, just inside an anchor's region near the centre.
    pub fn approach(&mut self, anchor: usize, level: f64) -> Result<(), Halted> {
        improve(self.run, &mut self.side_region, (anchor, &self.centre), level)
    }

    /// Lists the spoilers at a point that have not been branched on.
    fn find_spoilers(
        &mut self,
        point: &Point,
        level: f64,
        (anchor, path): Node,
    ) -> Result<(), Halted> {
        let (run, view) = (self.run, self.run.view);
        self.scan.candidates.clear();
        if run.options.concept == Concept::Pessimistic {
            view.scan(point, level - view.noise(view.leader()), &mut self.scan, &|| run.halt())?;
        }
        let found = &mut self.scan.candidates;
        found.retain(|spoiler| {
            spoiler.profile != anchor
                && path.steps().all(|(above, _)| above.profile != spoiler.profile)
        });
        let most = (LOOKED_AT
            / (0..view.leader()).map(|f| view.profiles.actions(f)).sum::<usize>())
        .max(16);
        if found.len() > most {
            found.select_nth_unstable_by(most, |a, b| a.value.total_cmp(&b.value));
            found.truncate(most);
        }
        found.retain(|spoiler| self.brancher.is_credible(spoiler.profile, point));
        Ok(())
    }

    /// Moves `point` a thin margin into the node, which breaks most ties at once where branching
    /// would take each in turn. Only the spoilers that are left there matter. If there are none,
    /// the node is as good as solved.
    fn step_inside(
        &mut self,
        point: &mut Point,
        level: f64,
        node: Node,
        goal: f64,
    ) -> Result<(), Halted> {
        let (run, (anchor, path)) = (self.run, node);
        self.side_region.start(anchor, THIN, &mut self.side_tableau);
        path.enter(&mut self.side_region);
        let cutoff = level - hair(run.view);
        if self.side_region.solve(&mut self.side_tableau, cutoff, &|| run.halt())?
            == Status::Optimal
        {
            let tied = std::mem::take(&mut self.scan.candidates);
            point.clone_from(&self.side_region.point);
            self.find_spoilers(point, cutoff, node)?;
            if !self.scan.candidates.is_empty() {
                return Ok(());
            }
            self.scan.candidates = tied;
        }
        improve(run, &mut self.side_region, (anchor, point), goal)
    }
}
