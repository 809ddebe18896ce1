//! Makes the strategy fit to play: far from the followers' ties, and with few decimals.

use std::time::{Duration, Instant};

use super::climb::climb;
use super::incumbent::{self, Incumbent, Play};
use super::region::Region;
use super::run::Run;
use super::{Concept, Termination};
use crate::game::{Approach, Point, Rational, Scan, evaluation, number, sum};
use crate::halt::{Halt, Halted};

/// How long polishing may go on after the run has been told to end.
const GRACE: Duration = Duration::from_millis(25);

/// With more corners than this, looking for a wide margin costs more than the solve.
const MAX_CORNERS: usize = 1000;

/// The most decimals that every double from 0 to 1 can name.
const MAX_DECIMALS: u32 = 15;

/// A strategy as good as was promised: within alpha of a proved supremum that is not attained,
/// and otherwise no worse than the incumbent's. Warns if its floats are not safe to play.
pub(super) fn polished(run: &Run, incumbent: &Incumbent, proved: bool) -> Play {
    let started = Instant::now();
    let halt = &|| if started.elapsed() < GRACE { Ok(()) } else { run.halt() };
    let Incumbent { worth, play, .. } = incumbent;
    let promised = if proved { &worth.value } else { &play.value };
    let enough = if proved && !worth.attained { promised - run.alpha() } else { promised.clone() };
    let play = tidier(run, play, &enough, halt).ok().flatten().unwrap_or_else(|| play.clone());
    if floats_suffice(run, &play, &(promised - run.alpha()), halt) != Ok(true) {
        let message = "the strategy lies on a tie of the followers, and its rounded floats may \
                       earn much less: play the fractions in exact.strategy";
        run.warn("knife_edge", message);
    }
    play
}

fn tidier(run: &Run, play: &Play, enough: &Rational, halt: Halt) -> Result<Option<Play>, Halted> {
    let (view, concept) = (run.view, run.options.concept);
    let reference = view.polytope.point(&play.strategy);
    let cutoff = number::nearest(enough) - view.noise(view.leader());
    // The shortest rounding of `point` that earns enough, with `room` to spare at every tie.
    let rounded = |point: &Point, room: Option<f64>| {
        for decimals in 0..=MAX_DECIMALS {
            halt()?;
            let strategy = view.polytope.rounded(point, decimals);
            let near = view.polytope.point(&strategy);
            if view.value(view.leader(), play.profile, &near) >= cutoff
                && room.map_or(Ok(true), |room| {
                    is_clear(run, play.profile, &near, cutoff, room, halt)
                })?
                && let Some(found) = Play::evaluate(view, concept, strategy, halt)?
                && found.value >= *enough
            {
                return Ok(Some(found));
            }
        }
        Ok(None)
    };
    // A restricted method is judged by its own strategy, which a climb could improve.
    if view.polytope.corners() <= MAX_CORNERS && run.stopped() != Some(Termination::Restricted) {
        let mut region = Region::new(view);
        for margin in (1..=9).map(|digits| 10f64.powi(-digits)) {
            let start = (play.profile, &reference);
            if climb(&mut region, concept, start, margin, cutoff, halt)?.is_some()
                && let Some(found) = rounded(&region.point, Some(margin / 4.0))?
            {
                return Ok(Some(found));
            }
        }
    }
    rounded(&reference, None)
}

/// Whether `profile` stays an equilibrium at `point`, and none worth less than `cutoff` appears,
/// if the followers' payoffs move by `room` times their spread.
fn is_clear(
    run: &Run,
    profile: usize,
    point: &Point,
    cutoff: f64,
    room: f64,
    halt: Halt,
) -> Result<bool, Halted> {
    if run.view.best_deviation(profile, point).is_some_and(|(_, gain)| gain > -room) {
        return Ok(false);
    }
    let mut scan = Scan::default();
    if run.options.concept == Concept::Pessimistic {
        run.view.scan_widely(point, cutoff, room, &mut scan, halt)?;
    }
    Ok(scan.candidates.is_empty())
}

/// Whether the floats of a strategy earn `enough`, however a user makes them sum to what they must:
/// by scaling them all, or by changing the largest.
fn floats_suffice(run: &Run, play: &Play, enough: &Rational, halt: Halt) -> Result<bool, Halted> {
    let floats: Vec<_> =
        play.strategy.iter().map(|share| number::decimal(number::nearest(share))).collect();
    if floats == play.strategy {
        return Ok(true);
    }
    let Ok(scaled) = evaluation::normalised(&run.view.polytope, &floats) else { return Ok(false) };
    let (mut patched, missing) = (floats.clone(), sum(&scaled) - sum(&floats));
    patched.iter_mut().max().into_iter().for_each(|largest| *largest += &missing);
    for strategy in [scaled, patched] {
        let found =
            incumbent::answer(run.view, run.options.concept, &Approach::at(strategy), halt)?;
        if found.is_none_or(|found| found.payoff.value < *enough) {
            return Ok(false);
        }
    }
    Ok(true)
}
