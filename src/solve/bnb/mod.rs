//! The default search.
//!
//! Every strategy that leaves the followers an equilibrium has a first one in the order of the
//! *anchors*. The search takes each anchor in turn and maximises the leader's payoff where it is an
//! equilibrium. If a worse equilibrium spoils the optimum, either a deviation from that one gains,
//! or it is kept and its payoff counts too. Each case is a child with one small LP.

mod anchors;
mod beam;
mod branching;
mod dive;
mod frontier;
mod pacing;
mod path;
mod proof;
mod scout;
mod sweep;

pub(super) use sweep::sweeps;

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::report::conclude;
use super::run::Run;
use super::{Concept, Proof, Solution, Termination};
use crate::game::{Approach, Rational};
use crate::halt::Halted;
use anchors::Anchors;
use beam::Beam;
use dive::Diver;
use frontier::Frontier;
use pacing::Pacer;
use proof::Archive;

/// How many corners are tried for a first strategy.
const FIRST_CORNERS: usize = 16;

pub(super) fn solve(run: &Run) -> Solution {
    let archive = Archive::new(run);
    let mut solution = conclude(run, search(run, &archive), Proof::Exact);
    archive.attach(run, &mut solution);
    solution
}

fn search(run: &Run, archive: &Archive) -> Result<(), Halted> {
    run.offer_start()?;
    if let Some(sweep) = sweep::Sweep::new(run)? {
        return sweep.solve(run, archive);
    }
    first_strategy(run)?;
    let anchors = Anchors::new(run)?;
    if anchors.summits {
        archive.use_summits();
    }
    let frontier = Frontier::new(run, &anchors, archive);
    let children = AtomicU64::new(0);
    let work = |with_beam: bool| {
        let _guard = WakeOthers(run, &frontier);
        let mut diver = Diver::new(run, &anchors, archive);
        let mut pacer = Pacer::new(run, with_beam.then(|| Beam::new(run, &anchors)));
        while let Some((task, effort)) = frontier.take() {
            let deferred = diver.dive(&task, effort);
            frontier.finish(task, deferred);
            children.fetch_add(std::mem::take(&mut diver.children), Relaxed);
            if pacer.catch_up(&children).is_err() {
                break;
            }
        }
    };
    std::thread::scope(|scope| {
        for _ in 1..run.options.threads {
            // A thread that the system refuses leaves its share to the others.
            drop(std::thread::Builder::new().spawn_scoped(scope, || work(false)));
        }
        work(run.options.concept == Concept::Pessimistic);
    });
    frontier.close()
}

/// Offers pure strategies until one has an equilibrium, so that there is something to play at once.
fn first_strategy(run: &Run) -> Result<(), Halted> {
    let polytope = &run.view.polytope;
    for corner in (0..polytope.corners()).rev().take(FIRST_CORNERS) {
        if run.floor().is_finite() {
            break;
        }
        run.offer(&Approach::at(polytope.strategy(&[(corner, Rational::ONE)])))?;
    }
    Ok(())
}

/// Keeps the other threads from waiting for one that has ended, even by a panic.
struct WakeOthers<'a>(&'a Run<'a>, &'a Frontier<'a>);

impl Drop for WakeOthers<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.stop(Termination::Cancelled);
        }
        self.1.wake();
    }
}
