//! Bounds and splits the cases of a game with kinds of resource.

use super::Setting;
use super::case::{Case, Ruling};
use super::climb::{ascend, climb};
use super::planner::{Planner, Priced};
use super::rows;
use super::spoilers::{self, Spoiler};
use super::sum::Sum;
use crate::certificate::format::tag;
use crate::halt::Halted;
use crate::lp::sparse::Fit;
use crate::number::{self, Rational};
use crate::solve::run::Worth;
use crate::solve::search::{Explorer, Finding, Pen, Recorder, Standing, hair};
use crate::view::{Germ, View};

#[derive(Clone, Copy)]
enum Split {
    /// The next attacker's anchor is its first action left, or a later one.
    Anchor,
    Spoiler(Spoiler),
}

pub(super) struct Patrolling<'a, V> {
    setting: &'a Setting<'a, V>,
    planner: Planner<'a>,
    /// The cases whose children are being searched.
    forks: Vec<(Case, Split)>,
    has_climbed: bool,
    /// How many cases it has scouted in which only some attackers have anchors.
    partial: usize,
    /// The current case, the most that each group can yield in it, and how it is to be split.
    case: Case,
    ceilings: Vec<Rational>,
    split: Split,
    /// Its best bound, which is none if it is empty, and the sum that proves it, unless the ceilings do.
    bound: Option<Worth>,
    sum: Option<Sum>,
}

impl<'a, V: View> Patrolling<'a, V> {
    pub fn new(setting: &'a Setting<'a, V>) -> Self {
        let Setting { tours, attackers, .. } = setting;
        Self {
            setting,
            planner: Planner::new(tours, rows::limits(tours.game), attackers.groups()),
            forks: Vec::new(),
            has_climbed: false,
            partial: 0,
            case: Case::default(),
            ceilings: Vec::new(),
            split: Split::Anchor,
            bound: None,
            sum: None,
        }
    }

    /// How many groups have their anchors.
    fn anchored(&self) -> usize {
        self.setting.attackers.groups_among(self.case.ranks.len())
    }

    fn load(&mut self) {
        self.planner.load(self.setting.attackers, self.case.rows(self.setting), self.anchored());
    }

    /// Keeps a sum if it gives a better bound.
    fn tighten(&mut self, sum: Sum) {
        if let Ok(bound) = sum.relaxed(self.setting.tours)
            && bound < self.bound
        {
            (self.bound, self.sum) = (bound, Some(sum));
        }
    }

    /// Closes the case if its bound allows.
    fn close(&self, proof: &mut Recorder) -> Option<Finding> {
        if self.bound.as_ref().is_some_and(|bound| self.setting.run.wants(bound)) {
            return None;
        }
        proof.record(|pen| self.justify(pen));
        Some(Finding::Closed)
    }

    fn choose(&mut self, split: Split) -> Finding {
        self.split = split;
        Finding::Splits
    }

    /// Whether floats put the marginals clearly above the incumbent.
    fn is_above(&self) -> bool {
        let (run, open) = (self.setting.run, &self.ceilings[self.anchored()..]);
        self.planner.marginals.estimate() + open.iter().map(number::nearest).sum::<f64>()
            > run.floor() + hair(run.view) / 1e3
    }

    fn climb(&mut self, patience: usize) -> Result<(), Halted> {
        self.has_climbed = true;
        climb(self.setting, &mut self.planner, self.case.clone(), patience)?;
        self.load();
        self.planner.relax(Fit::Sharp, &|| self.setting.run.halt()).map(drop)
    }

    /// Solves the marginals exactly. They may close the case, or show a spoiler.
    fn settle_marginals(&mut self, proof: &mut Recorder) -> Result<Option<Finding>, Halted> {
        let settled = self.planner.settle_marginals(&|| self.setting.run.halt())?;
        let ceilings = settled.solution.as_ref().map(|_| &self.ceilings[..]);
        self.tighten(self.planner.marginals.sum(settled.weights, ceilings));
        if let Some(closed) = self.close(proof) {
            return Ok(Some(closed));
        }
        let solution = settled.solution.expect("an empty case is closed");
        let spoiler = spoilers::of(self.setting, &self.case, &self.planner.marginals, &solution)?;
        Ok(spoiler.map(|spoiler| self.choose(Split::Spoiler(spoiler))))
    }

    /// Takes one step towards the best lottery. Unless that closes the case or splits it, it has
    /// found a better incumbent or a new deployment.
    fn settle_lotteries(&mut self, proof: &mut Recorder) -> Result<Option<Finding>, Halted> {
        let (run, halt) = (self.setting.run, &|| self.setting.run.halt());
        self.planner.generate((Fit::Sharp, 0), halt, |_| Ok(()))?;
        if self.planner.lotteries.estimate() < run.floor() - hair(run.view) / 1e3 {
            let sum = self.planner.lotteries.float_sum(&self.ceilings);
            match self.price(&sum, proof)? {
                Some(Priced::Proved(_)) => return Ok(Some(Finding::Closed)),
                Some(Priced::Found { patience, is_wanted: true }) => {
                    return self.climb(patience / 100).map(|()| None);
                }
                _ => drop(self.planner.lotteries.solve(Fit::Sharp, halt)?),
            }
        }
        let is_wanted = |gain: &Germ| run.wants(&Worth::of(gain));
        let settled = self.planner.lotteries.settle(&is_wanted, halt)?;
        // A solution that comes without weights was wanted.
        if let Some(solution) = settled.solution.as_ref().filter(|_| settled.weights.is_empty()) {
            run.offer(&self.planner.approach(solution))?;
            if !is_wanted(&solution.gain) {
                return Ok(None);
            }
            let spoiler =
                spoilers::of(self.setting, &self.case, &self.planner.lotteries, solution)?;
            let spoiler = spoiler.expect("an optimum that earns its value is adopted");
            return Ok(Some(self.choose(Split::Spoiler(spoiler))));
        }
        let ceilings = settled.solution.map(|_| &self.ceilings[..]);
        let sum = self.planner.lotteries.sum(settled.weights, ceilings);
        match self.price(&sum, proof)?.expect("a value that is not wanted has a worth to beat") {
            Priced::Proved(_) => Ok(Some(Finding::Closed)),
            Priced::Found { patience, .. } => self.climb(patience / 100).map(|()| None),
        }
    }

    /// Tries to close the case by a sum, with every deployment in view.
    fn price(&mut self, sum: &Sum, proof: &mut Recorder) -> Result<Option<Priced>, Halted> {
        let Setting { run, tours, .. } = self.setting;
        let Some(prices) = sum.against(tours, run.worth().as_ref()) else { return Ok(None) };
        let priced = self.planner.price(&prices, run.options.certificate, &|| run.halt())?;
        if let Priced::Proved(steps) = &priced {
            proof.record(|pen| sum.write(pen, Some(steps)));
        }
        Ok(Some(priced))
    }
}

impl<V: View> Explorer for Patrolling<'_, V> {
    type Node = Case;

    fn depth_within(&self, _: usize) -> usize {
        usize::MAX
    }

    fn start(&mut self, case: &Case) {
        self.case.clone_from(case);
        self.forks.clear();
    }

    fn relax(&mut self, standing: Standing, proof: &mut Recorder) -> Result<Finding, Halted> {
        let Setting { run, attackers, ceilings, .. } = self.setting;
        let ceilings = ceilings.groups(attackers, &self.case);
        self.bound = ceilings.as_ref().map(|own| Worth { value: number::sum(own), attained: true });
        (self.ceilings, self.sum) = (ceilings.unwrap_or_default(), None);
        if let Some(closed) = self.close(proof) {
            return Ok(closed);
        }
        if self.anchored() == 0 {
            return Ok(Finding::Promising);
        }
        self.load();
        self.planner.relax(Fit::Inside, &|| run.halt())?;
        self.tighten(self.planner.marginals.float_sum(&self.ceilings));
        // Lotteries are dear, and a better anchor may yet spare this one the need for them.
        let rival = if standing.depth > 0 { f64::INFINITY } else { standing.rival };
        let can_wait = self.has_climbed
            && self.case.is_anchored(self.setting)
            && self.case.rulings.is_empty()
            && self.bound() + run.view.leader_noise() < standing.inherited.min(rival);
        Ok(self.close(proof).unwrap_or(match can_wait {
            true => Finding::Waits,
            false if self.is_above() => Finding::Promising,
            false => Finding::Doubtful,
        }))
    }

    fn scout(&mut self, standing: Standing, proof: &mut Recorder) -> Result<Finding, Halted> {
        if !self.case.is_anchored(self.setting) {
            self.partial += usize::from(self.anchored() > 0);
            // Ever more rarely, since the tree reaches its best cases by itself in the end.
            if self.anchored() > 0 && self.partial.isqrt().pow(2) == self.partial {
                let [coverage, _] = self.planner.marginals.point();
                ascend(self.setting, &mut self.planner, coverage)?;
            }
            return Ok(self.choose(Split::Anchor));
        }
        let spoilers = spoilers::clear(self.setting, &self.case, &self.planner.marginals);
        let is_first = !self.has_climbed;
        if spoilers.is_empty() || self.case.rulings.is_empty() || standing.depth == 0 {
            self.climb(0)?;
        }
        Ok(self.close(proof).unwrap_or_else(|| match spoilers.first() {
            Some(worst) => self.choose(Split::Spoiler((worst.group, worst.profile))),
            // Reports the bound before the long part.
            None if is_first && self.bound() + hair(self.setting.run.view) < standing.inherited => {
                Finding::Waits
            }
            None => Finding::Doubtful,
        }))
    }

    /// Each split fixes an anchor or rules on a profile, so the search ends.
    fn settle(&mut self, proof: &mut Recorder) -> Result<Finding, Halted> {
        self.planner.relax(Fit::Sharp, &|| self.setting.run.halt())?;
        let mut is_exact = false;
        loop {
            if let Some(closed) = self.close(proof) {
                return Ok(closed);
            }
            if !is_exact && !self.is_above() {
                is_exact = true;
                if let Some(finding) = self.settle_marginals(proof)? {
                    return Ok(finding);
                }
            }
            if !self.case.is_anchored(self.setting) {
                return Ok(self.choose(Split::Anchor));
            }
            if let Some(finding) = self.settle_lotteries(proof)? {
                return Ok(finding);
            }
        }
    }

    fn split(&mut self, proof: &mut Recorder) -> usize {
        let (attacker, case) = (self.case.ranks.len(), &self.case);
        let (tag, numbers, children) = match self.split {
            Split::Anchor => {
                (tag::BY_ANCHOR, [attacker, self.setting.ceilings.action(attacker, case.next)], 2)
            }
            Split::Spoiler((group, profile)) => (
                tag::BY_SPOILER,
                [group, profile],
                case.ways_out(self.setting, group, profile).len() + 1,
            ),
        };
        proof.record(|pen| {
            pen.tag(tag);
            numbers.into_iter().for_each(|number| pen.number(number));
        });
        self.forks.push((case.clone(), self.split));
        children
    }

    fn enter(&mut self, child: usize) {
        let (case, split) = self.forks.last().expect("a case was split");
        self.case.clone_from(case);
        match *split {
            Split::Anchor if child == 0 => {
                self.case.ranks.push(std::mem::take(&mut self.case.next))
            }
            Split::Anchor => self.case.next += 1,
            Split::Spoiler((group, profile)) => {
                self.case.rulings.push(Ruling { group, profile, child })
            }
        }
    }

    fn leave(&mut self, _: usize, _: bool) {}

    fn join(&mut self) {
        self.forks.pop();
    }

    fn bound(&self) -> f64 {
        self.bound.as_ref().map_or(f64::NEG_INFINITY, |bound| number::round_up(&bound.value))
    }

    fn justify(&self, pen: &mut Pen) {
        match &self.sum {
            Some(sum) => sum.write(pen, None),
            None => pen.tag(tag::CEILING),
        }
    }

    fn snapshot(&self) -> (Case, usize) {
        let bytes = size_of_val(&self.case.ranks[..]) + size_of_val(&self.case.rulings[..]);
        (self.case.clone(), 128 + bytes)
    }
}
