//! The part of an attempt that runs on a blocking thread.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::resume;
use crate::store::{Checkpoint, Claim, Ending, Failure, Lease, Status};
use crate::{Game, Monitor, Options, Solution, SolveError, Termination, Warning, formats};

/// A claimed job, read from its stored form.
pub(super) struct Task {
    pub lease: Lease,
    pub game: Game,
    pub options: Options,
    pub earlier: Checkpoint,
    read_seconds: f64,
    slots: usize,
}

/// What the attempts before this one left.
pub(super) fn checkpoint(claim: &Claim) -> Checkpoint {
    let strategy = claim.exact_strategy.as_ref();
    Checkpoint {
        point: claim.progress.unwrap_or_default().0,
        strategy: strategy.and_then(|strategy| serde_json::from_str(strategy.get()).ok()),
    }
}

/// Confines a panic to its job.
pub(super) fn guarded<T>(work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let owned = panic.downcast_ref::<String>().map(String::as_str);
        let cause = owned.or(panic.downcast_ref().copied()).unwrap_or("no message");
        Err(Failure::new("panic", format!("the solver panicked, which is a bug: {cause}")))
    })
}

impl Task {
    pub(super) fn read(claim: &Claim, game: Vec<u8>, earlier: Checkpoint) -> Result<Self, Failure> {
        let unreadable = |cause: String| {
            Failure::new("unreadable_job", format!("this release cannot read the job: {cause}"))
        };
        let game = formats::decode(&game).map_err(|error| unreadable(error.to_string()))?;
        let options = serde_json::from_str(claim.options.get());
        let options = options.map_err(|error| unreadable(error.to_string()))?;
        let Claim { lease, read_seconds, slots, .. } = *claim;
        Ok(Self { lease, game, options, earlier, read_seconds, slots: slots as usize })
    }

    /// Solves within what earlier attempts have left of the limits.
    pub(super) fn solve(&self, monitor: &Monitor) -> Result<Solution, Failure> {
        #[cfg(debug_assertions)]
        self.panic_on_demand();
        let (mut options, spent) = (self.options.clone(), &self.earlier.point);
        options.threads = options.threads.min(self.slots);
        options.node_limit = options.node_limit.map(|most| most.saturating_sub(spent.nodes).max(1));
        options.time_limit =
            options.time_limit.map(|most| (most - spent.elapsed_seconds).max(f64::MIN_POSITIVE));
        let mut solution =
            crate::solve_with(&self.game, &options, monitor).map_err(|error| match error {
                SolveError::Input(error) => Failure::new(error.code, error.to_string()),
                SolveError::Numerical(cause) => Failure::new("numerical", cause),
            })?;
        if options.threads < self.options.threads {
            let message = format!("the worker has only {} solver threads", options.threads);
            solution.warnings.push(Warning::new("threads_reduced", message));
        }
        Ok(solution)
    }

    /// The job's ending, given what this attempt found in `seconds`.
    pub(super) fn conclude(&self, mut solution: Solution, seconds: f64) -> Ending {
        resume::keep_best(&mut solution, &self.earlier, &self.game, &self.options);
        solution.stats.read_seconds = self.read_seconds;
        let last = resume::last_point(&solution, self.earlier.point.elapsed_seconds + seconds);
        let cancelled = solution.termination == Termination::Cancelled;
        let status = if cancelled { Status::Cancelled } else { Status::Completed };
        Ending::solved(self.lease, status, &last, solution)
    }

    /// No input is known to make the solver panic, so the tests of a debug build ask for one.
    #[cfg(debug_assertions)]
    fn panic_on_demand(&self) {
        let title = std::env::var("FIRSTMOVER_TEST_PANIC_TITLE").ok();
        assert!(title.is_none() || title.as_deref() != self.game.title(), "asked to panic");
    }
}
