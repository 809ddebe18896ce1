//! The part of an attempt that runs on a blocking thread.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::resume;
use crate::store::{Checkpoint, Claim, Ending, Failure, Lease, Parsed, Status};
use crate::view::Saved;
use crate::{Game, Monitor, Options, Solution, SolveError, Termination, Warning, formats};

/// A claimed job, read from its stored form.
pub(super) struct Task {
    pub lease: Lease,
    pub game: Game,
    pub options: Options,
    pub earlier: Checkpoint,
    read_seconds: f64,
    /// What the reader of its file warned of.
    warnings: Vec<Warning>,
    slots: usize,
}

/// What the attempts before this one left.
pub(super) fn checkpoint(claim: &Claim) -> Checkpoint {
    let strategy = claim.exact_strategy.as_ref();
    Checkpoint {
        point: Parsed::sound(&claim.progress).copied().unwrap_or_default(),
        strategy: strategy.and_then(|strategy| serde_json::from_str(strategy.get()).ok()),
    }
}

/// Refuses a job if what the attempts before this one left is damaged.
pub(super) fn check_row(claim: &Claim) -> Result<(), Failure> {
    let damaged = |column: &str, cause: &str| {
        let detail = format!("the job's stored {column} is damaged ({cause}); submit it again");
        Failure::new("unreadable_job", detail)
    };
    if let Some(Parsed(progress)) = &claim.progress {
        let point = progress.as_ref().map_err(|cause| damaged("progress", cause))?;
        if point.elapsed_seconds < 0.0 || i64::try_from(point.nodes).is_err() {
            return Err(damaged("progress", "a count is out of range"));
        }
    }
    if let Some(strategy) = &claim.exact_strategy {
        let shares = serde_json::from_str::<Saved>(strategy.get());
        shares.map_err(|cause| damaged("strategy", &cause.to_string()))?;
    }
    Ok(())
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
        let warnings = claim.reading().warnings;
        Ok(Self { lease, game, options, earlier, read_seconds, warnings, slots: slots as usize })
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
        if let Some(plan) = self.earlier.strategy.as_ref().and_then(|saved| saved.plan(&self.game))
        {
            tracing::info!(job = %self.lease.job_id, "job resumed from its best strategy");
            monitor.start_at(plan);
        }
        let mut solution = crate::solve::solve_admitted(&self.game, &options, monitor).map_err(
            |error| match error {
                SolveError::Input(error) => Failure::new(error.code, error.to_string()),
                SolveError::Numerical(cause) => Failure::new("numerical", cause),
            },
        )?;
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
        solution.warnings.splice(..0, self.warnings.iter().cloned());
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
