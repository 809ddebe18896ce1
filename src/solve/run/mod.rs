//! What every method shares while it runs: the limits, the bounds and the incumbent.

mod incumbent;
mod polish;
mod report;

pub(super) use incumbent::{Incumbent, Play, Witness, Worth};
pub(super) use polish::{Climber, Unmoved};
pub(super) use report::conclude;

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use super::{Monitor, Options, Termination};
use crate::error::Warning;
use crate::game::Game;
use crate::halt::{Halted, uninterrupted};
use crate::number::{self, Rational, Tied};
use crate::view::{Approach, Listed, Outcome, View, evaluation};

const REPORT_EVERY: Duration = Duration::from_millis(20);

/// How long each finishing touch may go on after the run has been told to end.
const GRACE: Duration = Duration::from_millis(25);

struct AtomicFloat(AtomicU64);

impl AtomicFloat {
    fn new(value: f64) -> Self {
        Self(AtomicU64::new(value.to_bits()))
    }

    fn get(&self) -> f64 {
        f64::from_bits(self.0.load(Acquire))
    }

    fn update(&self, change: impl Fn(f64) -> f64) {
        self.0.update(AcqRel, Acquire, |bits| change(f64::from_bits(bits)).to_bits());
    }
}

/// What is to be solved.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub game: &'a Game,
    /// Checked, with `alpha` filled in.
    pub options: &'a Options,
    pub monitor: &'a Monitor,
    pub started: Instant,
    /// Solves a plainer game that is like this one, if that is worth a start.
    pub plain_plan: &'a (dyn Fn() -> Option<Approach> + Sync),
}

/// One solve. Its threads share it.
pub(crate) struct Run<'a, V = Listed<'a>> {
    pub game: &'a Game,
    pub view: &'a V,
    /// Checked, with `alpha` filled in.
    pub options: &'a Options,
    pub monitor: &'a Monitor,
    plain_plan: &'a (dyn Fn() -> Option<Approach> + Sync),
    started: Instant,
    time_limit: Option<Duration>,
    gap: f64,
    stopped: OnceLock<Termination>,
    nodes: AtomicU64,
    next_report_micros: AtomicU64,
    incumbent: Mutex<Option<Incumbent>>,
    /// The incumbent's worth rounded down, and up, and its play's value rounded down.
    floor: AtomicFloat,
    above_floor: AtomicFloat,
    earned: AtomicFloat,
    /// Bounds what the strategies that are not ruled out can earn.
    open: AtomicFloat,
    warnings: Mutex<Vec<Warning>>,
}

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// `upper − lower`, rounded up.
pub(crate) fn gap_between(lower: f64, upper: f64) -> f64 {
    let gap = upper - lower;
    if gap.is_finite() && number::binary(gap) < number::binary(upper) - number::binary(lower) {
        return gap.next_up();
    }
    gap
}

impl<'a, V: View> Run<'a, V> {
    pub fn new(request: Request<'a>, view: &'a V) -> Self {
        let Request { game, options, monitor, started, plain_plan } = request;
        monitor.reset();
        Self {
            game,
            view,
            options,
            monitor,
            plain_plan,
            started,
            time_limit: options
                .time_limit
                .and_then(|limit| Duration::try_from_secs_f64(limit).ok()),
            gap: number::round_down(&options.gap.0),
            stopped: OnceLock::new(),
            nodes: AtomicU64::new(0),
            next_report_micros: AtomicU64::new(0),
            incumbent: Mutex::new(None),
            floor: AtomicFloat::new(f64::NEG_INFINITY),
            above_floor: AtomicFloat::new(f64::NEG_INFINITY),
            earned: AtomicFloat::new(f64::NEG_INFINITY),
            open: AtomicFloat::new(view.top()),
            warnings: Mutex::default(),
        }
    }

    pub fn alpha(&self) -> &Rational {
        &self.options.alpha.as_ref().expect("checked options have an alpha").0
    }

    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    /// Call this every millisecond or so. It fails once the run must end, and keeps reports fresh.
    pub fn halt(&self) -> Result<(), Halted> {
        let elapsed = self.elapsed();
        if elapsed.as_micros() as u64 >= self.next_report_micros.load(Relaxed) {
            self.next_report_micros.store((elapsed + REPORT_EVERY).as_micros() as u64, Relaxed);
            self.report(None);
        }
        if self.stopped.get().is_some() {
            Err(Halted)
        } else if self.monitor.is_cancelled() {
            Err(self.stop(Termination::Cancelled))
        } else if self.time_limit.is_some_and(|limit| elapsed >= limit) {
            Err(self.stop(Termination::TimeLimit))
        } else {
            Ok(())
        }
    }

    /// A halt that first allows a short while, even if the run must end.
    pub fn grace(&self) -> impl Fn() -> Result<(), Halted> {
        let started = Instant::now();
        move || if started.elapsed() < GRACE { Ok(()) } else { self.halt() }
    }

    /// Ends the run for this reason, unless it has ended for another.
    pub fn stop(&self, reason: Termination) -> Halted {
        self.stopped.get_or_init(|| reason);
        Halted
    }

    pub fn stopped(&self) -> Option<Termination> {
        self.stopped.get().copied()
    }

    /// Asks leave to search one more node.
    pub fn count_node(&self) -> Result<(), Halted> {
        self.halt()?;
        if self.nodes.fetch_add(1, Relaxed) >= self.options.node_limit.unwrap_or(u64::MAX) {
            self.nodes.fetch_sub(1, Relaxed);
            return Err(self.stop(Termination::NodeLimit));
        }
        Ok(())
    }

    pub fn nodes(&self) -> u64 {
        self.nodes.load(Relaxed)
    }

    /// At most the incumbent's worth, so a bound below this rules a region out. −∞ if there is none.
    pub fn floor(&self) -> f64 {
        self.floor.get()
    }

    /// Whether a region that is worth this much would beat the incumbent.
    pub fn wants(&self, worth: &Worth) -> bool {
        lock(&self.incumbent).as_ref().is_none_or(|incumbent| *worth > incumbent.worth)
    }

    pub fn worth(&self) -> Option<Worth> {
        lock(&self.incumbent).as_ref().map(|incumbent| incumbent.worth.clone())
    }

    pub fn incumbent(&self) -> Option<Incumbent> {
        lock(&self.incumbent).clone()
    }

    /// Records that no strategy earns more than `bound` or the incumbent's worth.
    pub fn bound(&self, bound: f64) {
        self.open.update(|open| open.min(bound));
        self.check_gap();
    }

    /// The last [`Self::bound`].
    pub fn open_bound(&self) -> f64 {
        self.open.get()
    }

    /// At least the supremum, read in binary or as a decimal.
    pub fn upper_bound(&self) -> f64 {
        // A region is closed only after the incumbent that closes it is stored, so `open` must be
        // read first.
        let open = self.open.get();
        let open = if open.is_finite() { number::round_up(&number::binary(open)) } else { open };
        open.max(self.above_floor.get())
    }

    fn check_gap(&self) {
        let earned = self.earned.get();
        if self.gap > 0.0
            && self.open.get() - earned <= self.gap
            && gap_between(earned, self.upper_bound()) <= self.gap
        {
            self.stop(Termination::GapReached);
        }
    }

    /// Evaluates a strategy or an approach exactly, and keeps it if it beats the incumbent.
    /// An approach must stay in the polytope for small steps.
    pub fn offer(&self, approach: &Approach) -> Result<Option<Outcome>, Halted> {
        let (concept, halt) = (self.options.concept, &|| self.halt());
        let outcome = incumbent::outcome(self.view, concept, approach, halt)?;
        let Some(outcome) = outcome else { return Ok(None) };
        let worth = Worth::of(&outcome.payoff);
        if self.wants(&worth) {
            self.adopt(match self.play_near(&worth) {
                Some(play) => Incumbent { worth, witness: approach.clone().into(), play },
                None => {
                    Incumbent::along(self.view, concept, self.alpha(), approach, &outcome, halt)?
                }
            });
        }
        Ok(Some(outcome))
    }

    /// The incumbent's play, if it is close enough to serve for a supremum that is not attained.
    fn play_near(&self, worth: &Worth) -> Option<Play> {
        let is_close = |play: &&Play| !worth.attained && &worth.value - self.alpha() <= play.value;
        lock(&self.incumbent).as_ref().map(|old| &old.play).filter(is_close).cloned()
    }

    /// Keeps a value that the view has found a coverage to approach from below, if it beats the
    /// incumbent. Returns false if a strategy within alpha of it has to be offered first.
    pub fn adopt_supremum(&self, value: &Rational, coverage: &[Tied]) -> bool {
        let worth = Worth { value: value.clone(), attained: false };
        let Some(play) = self.play_near(&worth) else { return false };
        self.adopt(Incumbent { worth, witness: Witness::tied(coverage), play });
        true
    }

    /// Offers a strategy even if the run must end, so that it has one to give. For views that
    /// evaluate a strategy at about the cost of reading the game. Returns whether it may be played.
    pub fn offer_first(&self, strategy: impl Into<Approach>) -> bool {
        let play =
            uninterrupted(|halt| Play::evaluate(self.view, self.options.concept, strategy, halt));
        play.map(|play| self.adopt(Incumbent::playing(play))).is_some()
    }

    /// Offers the plan for a plainer game, if there is one, and returns it.
    pub fn offer_plain_plan(&self) -> Result<Option<Vec<Rational>>, Halted> {
        let Some(plan) = (self.plain_plan)() else { return Ok(None) };
        let play = Play::evaluate(self.view, self.options.concept, plan.clone(), &self.grace())?;
        play.into_iter().for_each(|play| self.adopt(Incumbent::playing(play)));
        Ok(Some(plan.limit))
    }

    /// Offers the strategy that the caller gave to start from, if it is one.
    pub fn offer_start(&self) -> Result<(), Halted> {
        let given = self.monitor.start().map(|plan| plan.limit);
        match given.and_then(|given| evaluation::normalised(self.view.polytope(), &given).ok()) {
            Some(strategy) => self.offer(&Approach::at(strategy)).map(drop),
            None => Ok(()),
        }
    }

    /// Records the strategy that the result will give.
    pub(super) fn choose(&self, play: &Play) {
        lock(&self.incumbent).iter_mut().for_each(|incumbent| incumbent.play = play.clone());
    }

    fn adopt(&self, found: Incumbent) {
        let strategy = {
            let mut slot = lock(&self.incumbent);
            let incumbent = slot.get_or_insert_with(|| found.clone());
            incumbent.merge(found);
            let Incumbent { worth, play, .. } = incumbent;
            self.above_floor.update(|_| number::round_up(&worth.value));
            self.floor.update(|_| number::round_down(&worth.value));
            self.earned.update(|_| number::round_down(&play.value));
            (self.earned.get(), play.plan())
        };
        self.report(Some(strategy));
        self.check_gap();
    }

    /// Reports the bounds, with a new strategy and what it earns if there is one.
    fn report(&self, found: Option<(f64, Approach)>) {
        self.monitor.report(|progress, exact| {
            if let Some((earned, strategy)) =
                found.filter(|found| Some(found.0) >= progress.lower_bound)
            {
                progress.lower_bound = Some(earned);
                progress.strategy = Some(strategy.limit.iter().map(number::nearest).collect());
                *exact = Some(strategy);
            }
            progress.upper_bound = Some(self.upper_bound()).filter(|bound| bound.is_finite());
            progress.gap =
                progress.lower_bound.zip(progress.upper_bound).map(|(l, u)| gap_between(l, u));
            progress.nodes = self.nodes();
            progress.elapsed_seconds = self.elapsed().as_secs_f64();
        });
    }

    /// Adds a warning to the result, unless it has one with this code.
    pub fn warn(&self, code: &str, message: impl Into<String>) {
        let mut warnings = lock(&self.warnings);
        if warnings.iter().all(|warning| warning.code != code) {
            warnings.push(Warning::new(code, message));
        }
    }

    pub fn warnings(&self) -> Vec<Warning> {
        lock(&self.warnings).clone()
    }
}
