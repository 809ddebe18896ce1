//! How the work is shared between the tree and the beam search.

use super::anchors::Anchors;
use super::beam::Beam;
use crate::halt::Halted;
use crate::solve::Concept;
use crate::solve::run::Run;

/// The beam's LPs for each one of the tree, while the upper bound has hardly moved.
const MOST_SHARE: f64 = 4.0;

/// How fast that share falls as the upper bound comes down: to a hundredth when 40% is closed.
const DECAY: f64 = 16.0;

/// The credit that the beam must earn before it starts.
const HEAD_START: f64 = 2000.0;

/// The beam, with the work that it has been granted and has not done.
pub(super) struct Pacer<'a> {
    run: &'a Run<'a>,
    beam: Option<Beam<'a>>,
    /// In LPs. It starts negative, so that easy games end before the beam begins.
    credit: f64,
}

impl<'a> Pacer<'a> {
    pub fn new(run: &'a Run<'a>, anchors: &'a Anchors) -> Self {
        let beam = (run.options.concept == Concept::Pessimistic).then(|| Beam::new(run, anchors));
        Self { run, beam, credit: -HEAD_START }
    }

    /// Lets the beam catch up with the `children` that the tree has solved since the last call.
    ///
    /// The further the upper bound has come down toward the incumbent, the nearer the tree is to its
    /// end and the less the beam gets. Each pass that finds nothing halves its share too.
    /// Counting LPs, not time, keeps a single thread reproducible.
    pub fn catch_up(&mut self, children: u64) -> Result<(), Halted> {
        let Some(beam) = &mut self.beam else { return Ok(()) };
        let (run, top) = (self.run, self.run.view.range(self.run.view.leader()).1);
        let closed = (top - run.open_bound()) / (top - run.floor());
        let share = MOST_SHARE
            * (-DECAY * (closed - 0.1).max(0.0)).exp()
            * 0.5f64.powi(beam.idle_passes.min(6));
        self.credit += share * children as f64;
        while self.credit > 0.0 {
            let Some(solves) = beam.step()? else {
                self.beam = None;
                break;
            };
            self.credit -= solves as f64;
        }
        Ok(())
    }
}
