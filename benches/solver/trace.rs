//! How the bounds of one solve moved.

use std::sync::{Arc, Mutex};

use firstmover::{Game, Monitor, Options, Progress};

use crate::measure::duration;

struct Report {
    seconds: f64,
    bounds: [Option<f64>; 2],
    has_strategy: bool,
}

pub struct Trace(Vec<Report>);

impl Trace {
    /// Solves a game. No strategy is kept, since that would count as the solve's memory.
    pub fn of(game: &Game, options: &Options) -> Self {
        let reports = Arc::<Mutex<Vec<Report>>>::default();
        let kept = reports.clone();
        let monitor = Monitor::default().with_observer(move |now: &Progress| {
            kept.lock().expect("no panic").push(Report {
                seconds: now.elapsed_seconds,
                bounds: [now.lower_bound, now.upper_bound],
                has_strategy: now.strategy.is_some(),
            });
        });
        firstmover::solve_with(game, options, &monitor).expect("the game is valid");
        Self(std::mem::take(&mut reports.lock().expect("no panic")))
    }

    /// The lower and the upper bound at a time, or NaN for one that was not known.
    pub fn bounds(&self, seconds: f64) -> [f64; 2] {
        let latest = self.0.iter().rfind(|report| report.seconds <= seconds);
        latest.map_or([None; 2], |report| report.bounds).map(|bound| bound.unwrap_or(f64::NAN))
    }

    /// The time to the first strategy, for a table.
    pub fn first_strategy(&self) -> String {
        let first = self.0.iter().find(|report| report.has_strategy);
        first.map_or("none".into(), |first| duration(first.seconds))
    }
}
