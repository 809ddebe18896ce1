//! From a strategy to the best one at which the types behave alike.

use super::Run;
use super::cast::Cast;
use super::node::{Node, Ruling};
use super::relaxation::{INSIDE, Relaxation, Settled, Status};
use super::rows::Weighted;
use super::survey::Survey;
use crate::halt::{Halt, Halted};
use crate::solve::run::{Climber, Play};
use crate::solve::search::{DECIMALS, THIN, hair};
use crate::view::{Approach, Point, Side, View};

/// What a climb makes of the ties at its start.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Manner {
    /// It anchors each type where the leader would like, and tries to put the other replies out.
    Bold,
    /// It leaves them as they are.
    Faithful,
}

/// The most anchors in a row that one improvement goes through.
const STEPS: usize = 8;

/// A relaxation of its own, for LPs that must not disturb those of the tree.
pub(super) struct Climb<'a, R: Relaxation> {
    run: &'a Run<'a>,
    cast: &'a Cast<'a>,
    pub relaxation: R,
    whole: Node<R::Shape>,
    /// The rulings on the final strategy, which hold for each margin that is tried.
    polished: Option<Node<R::Shape>>,
    /// The payoffs at the optimum so far, and at the start.
    here: Survey<'a>,
    there: Survey<'a>,
}

impl<'a, R: Relaxation> Climb<'a, R> {
    pub fn new(cast: &'a Cast<'a>, relaxation: R) -> Self {
        let (whole, here, there) = (relaxation.whole(), Survey::new(cast), Survey::new(cast));
        Self { run: cast.run, cast, relaxation, whole, polished: None, here, there }
    }

    pub fn whole(&self) -> &Node<R::Shape> {
        &self.whole
    }

    /// Solves a node's relaxation exactly, unless it cannot beat the incumbent.
    pub fn settle(&mut self, node: &Node<R::Shape>) -> Result<Settled, Halted> {
        let (run, halt) = (self.run, &|| self.run.halt());
        self.relaxation.start(node);
        self.relaxation.solve(node, INSIDE, run.floor() - hair(run.view), halt)?;
        self.relaxation.settle(node, &|worth| run.wants(worth), halt)
    }

    /// Climbs from `start`, and offers what it reaches if that seems to beat the incumbent.
    pub fn improve(&mut self, start: &Point) -> Result<(), Halted> {
        let (run, view) = (self.run, self.run.view);
        let (mut point, mut best) = (start.clone(), None);
        let mut cutoff = run.floor() + 2.0 * view.leader_noise();
        // Each optimum lies on ties, from which better anchors may be a step away.
        for _ in 0..STEPS {
            let mut reached = None;
            for manner in [Manner::Bold, Manner::Faithful].into_iter().take(if best.is_none() {
                2
            } else {
                1
            }) {
                if let Some(mut node) = self.anchored(&point, manner)
                    && self.ascend(&mut node, (&point, manner), THIN, cutoff, &|| run.halt())?
                {
                    reached = Some(node);
                    break;
                }
            }
            let Some(node) = reached else { break };
            let estimate = self.relaxation.estimate();
            point.clone_from(&estimate.point);
            (best, cutoff) = (Some((node, estimate.value)), estimate.value + hair(view));
        }
        let Some((node, value)) = best else { return Ok(()) };
        run.offer(&Approach::at(view.polytope.rounded(&point, DECIMALS)))?;
        // Rounding can break a constraint, or a tie that nothing can widen.
        if run.floor() < value - hair(view) {
            self.offer_optimum(&node)?;
        }
        Ok(())
    }

    /// Offers the exact optimum of a node's relaxation, and returns the weights that bound it.
    pub fn offer_optimum(&mut self, node: &Node<R::Shape>) -> Result<Vec<Weighted>, Halted> {
        let Settled { optimum, sums } = self.settle(node)?;
        optimum.map_or(Ok(()), |optimum| self.run.offer(&optimum.approach).map(drop))?;
        Ok(sums)
    }

    /// The node of the anchors that the types have at `start`.
    fn anchored(&mut self, start: &Point, manner: Manner) -> Option<Node<R::Shape>> {
        let mut node = Node { is_strict: true, ..self.whole.clone() };
        for kind in 0..self.cast.len() {
            let there = &mut self.there;
            there.look(kind, start);
            let anchor = match (manner, self.cast.is_pessimistic) {
                (Manner::Bold, _) => there.best(there.near(self.cast.level_side(), 2.0 * THIN)),
                (Manner::Faithful, true) => there.worst(there.near(Side::Own, 0.0)),
                (Manner::Faithful, false) => there.best(there.replies(0.0)),
            };
            node.confine(kind, &[anchor?]);
        }
        Some(node)
    }

    /// Solves a node that was anchored at `start`, and rules on each spoiler that turns up, `margin`
    /// away from a tie. Returns whether the optimum reaches `cutoff`.
    fn ascend(
        &mut self,
        node: &mut Node<R::Shape>,
        (start, manner): (&Point, Manner),
        margin: f64,
        cutoff: f64,
        halt: Halt,
    ) -> Result<bool, Halted> {
        self.relaxation.start(node);
        loop {
            halt()?;
            if self.relaxation.solve(node, margin, cutoff, halt)? != Status::Optimal {
                return Ok(false);
            }
            let mut is_spoilt = false;
            for kind in 0..self.cast.len() {
                is_spoilt |= self.rule_on_spoilers(node, kind, start, manner, margin);
            }
            if !is_spoilt {
                return Ok(true);
            }
        }
    }

    /// Rules on the new spoilers of one type at the last optimum. Returns whether it has any.
    fn rule_on_spoilers(
        &mut self,
        node: &mut Node<R::Shape>,
        kind: usize,
        start: &Point,
        manner: Manner,
        margin: f64,
    ) -> bool {
        let (cast, estimate, domain) = (self.cast, self.relaxation.estimate(), &node.domains[kind]);
        let (view, member, anchor) = (cast.view, cast.members[kind].kind, domain.pieces[0].action);
        let (here, there) = (&mut self.here, &mut self.there);
        here.look(kind, &estimate.point);
        // An optimist minds only the actions that would keep the anchor from being a reply.
        let payoffs = here.payoffs(if cast.is_pessimistic { Side::High } else { Side::Own });
        let threat =
            here.payoffs(cast.level_side())[anchor] - margin / 2.0 * here.spread - here.noise;
        let shortfall = |action: usize| estimate.yields[kind] - here.lead[action];
        let is_spoiler = |&action: &usize| {
            payoffs[action] >= threat
                && shortfall(action) > view.leader_noise()
                && action != anchor
                && !domain.is_ruled(action)
        };
        let spoilers: Vec<usize> = (0..here.own.len()).filter(is_spoiler).collect();
        if !spoilers.is_empty() && manner == Manner::Faithful {
            there.look(kind, start);
        }
        let mut is_spoilt = false;
        for action in spoilers {
            let steepness = |side| view.steepness(member, side, action);
            let is_stuck =
                view.stakes().is_none() && view.same_payoff(member, Side::Own, [anchor, action]);
            let goes_out = !is_stuck
                && match manner {
                    Manner::Faithful => {
                        there.payoffs(Side::High)[action] < there.top - there.noise / 8.0
                    }
                    // Whichever takes the shorter step.
                    Manner::Bold => {
                        (payoffs[action] - threat)
                            * steepness(Side::Leader)
                            * cast.members[kind].float_weight
                            <= shortfall(action) * steepness(Side::Own)
                    }
                };
            let ruling = match (cast.is_pessimistic, goes_out) {
                (true, true) => Ruling::Out,
                (true, false) => Ruling::Safe,
                (false, _) if is_stuck => continue,
                (false, _) => Ruling::Below,
            };
            node.rule(kind, action, ruling);
            is_spoilt = true;
        }
        is_spoilt
    }
}

impl<R: Relaxation> Climber for Climb<'_, R> {
    fn climb(
        &mut self,
        play: &Play,
        margin: f64,
        cutoff: f64,
        halt: Halt,
    ) -> Result<Option<Point>, Halted> {
        let (start, manner) = (self.run.view.polytope.point(&play.strategy), Manner::Faithful);
        let Some(mut node) = self.polished.take().or_else(|| self.anchored(&start, manner)) else {
            return Ok(None);
        };
        let is_reached = self.ascend(&mut node, (&start, manner), margin, cutoff, halt)?;
        self.polished = Some(node);
        Ok(is_reached.then(|| self.relaxation.estimate().point.clone()))
    }

    fn earns(
        &mut self,
        _: &Play,
        point: &Point,
        room: Option<f64>,
        cutoff: f64,
        _: Halt,
    ) -> Result<bool, Halted> {
        let measure =
            |survey: &Survey| room.map_or_else(|| survey.hope(), |room| survey.assurance(room));
        Ok(self.here.total(point, measure) >= cutoff)
    }
}
