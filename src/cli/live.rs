//! A solve that shows its bounds as they close, and that Ctrl-C stops without loss.

use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use clap::Args;
use indicatif::ProgressBar;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use super::{Failure, output, report, units};
use crate::{Game, Monitor, Options, Solution};

const TICK: Duration = Duration::from_millis(25);

/// How often a line of progress is printed, and how long a signal gets to act before another one
/// ends the process. `timeout` sends its signal twice in a row, which must count as once.
const PAUSE: Duration = Duration::from_millis(500);

#[derive(Args)]
#[command(next_help_heading = "While solving")]
pub(super) struct Live {
    /// Print the bounds as lines on standard error, even if that is not a terminal
    #[arg(long)]
    progress: bool,
    /// Stop with the best found if the search needs more memory than this, in MiB or as in 2GiB [default: 2GiB]
    #[arg(long, value_name = "SIZE", value_parser = units::mebibytes)]
    memory_limit: Option<usize>,
}

impl Live {
    pub(super) fn solve(&self, game: &Game, options: &Options) -> Result<Solution, Failure> {
        let mut monitor = Monitor::default();
        if let Some(bytes) = self.memory_limit {
            monitor = monitor.with_memory_limit(bytes);
        }
        let signals = Signals::catch().map_err(Failure::other)?;
        let solution = thread::scope(|scope| {
            // Dropping the sender, on return or on a panic, is what ends the watch.
            let (_solving, finished) = mpsc::channel();
            scope.spawn(|| self.watch(&monitor, &signals, finished));
            crate::solve_with(game, options, &monitor)
        });
        // A signal that has just stopped the search may be repeated, and must not cut the answer.
        if !signals.caught.load(Ordering::Relaxed) {
            signals.fatal.store(true, Ordering::Relaxed);
        }
        Ok(solution?)
    }

    fn watch(&self, monitor: &Monitor, signals: &Signals, finished: Receiver<()>) {
        let on_terminal = !self.progress && io::stderr().is_terminal();
        let spinner = on_terminal.then(ProgressBar::new_spinner);
        let started = Instant::now();
        let (mut printed, mut stopped) = (started, None);
        while finished.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
            if signals.caught.load(Ordering::Relaxed) {
                monitor.cancel();
                let overdue = stopped.get_or_insert_with(Instant::now).elapsed() > PAUSE;
                signals.fatal.store(overdue, Ordering::Relaxed);
            }
            let line = || report::progress(&monitor.progress(), started.elapsed());
            if let Some(spinner) = &spinner {
                spinner.set_message(line());
                spinner.tick();
            } else if self.progress && printed.elapsed() >= PAUSE {
                output::note(line());
                printed = Instant::now();
            }
        }
        spinner.iter().for_each(ProgressBar::finish_and_clear);
    }
}

#[derive(Default)]
struct Signals {
    caught: Arc<AtomicBool>,
    /// While this is set, a signal ends the process as it usually does.
    fatal: Arc<AtomicBool>,
}

impl Signals {
    fn catch() -> io::Result<Self> {
        let signals = Self::default();
        for signal in [SIGINT, SIGTERM] {
            flag::register_conditional_default(signal, Arc::clone(&signals.fatal))?;
            flag::register(signal, Arc::clone(&signals.caught))?;
        }
        Ok(signals)
    }
}
