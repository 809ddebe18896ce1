//! Makes the strategy fit to play: far from the followers' ties, and with few decimals.

use super::{Incumbent, Play, Run, incumbent};
use crate::game::Game;
use crate::halt::{Halt, Halted};
use crate::number::{self, Rational, sum};
use crate::view::{Approach, Lottery, Point, View, evaluation};

/// How a search moves a strategy away from the followers' ties. Nothing here is rigorous, and
/// distances are shares of the spread of a follower's payoffs.
pub(crate) trait Climber {
    /// A point that earns `cutoff`, where the followers behave as at `play` and every tie is
    /// `margin` away.
    fn climb(
        &mut self,
        play: &Play,
        margin: f64,
        cutoff: f64,
        halt: Halt,
    ) -> Result<Option<Point>, Halted>;

    /// Whether a point near `play` seems to earn `cutoff`, even if the followers' payoffs move by
    /// `room`.
    fn earns(
        &mut self,
        play: &Play,
        point: &Point,
        room: Option<f64>,
        cutoff: f64,
        halt: Halt,
    ) -> Result<bool, Halted>;
}

/// For a search whose plays are only rounded: lotteries, and the optimum of a zero-sum game.
pub(crate) struct Unmoved;

impl Climber for Unmoved {
    fn climb(&mut self, _: &Play, _: f64, _: f64, _: Halt) -> Result<Option<Point>, Halted> {
        Ok(None)
    }

    fn earns(
        &mut self,
        _: &Play,
        _: &Point,
        _: Option<f64>,
        _: f64,
        _: Halt,
    ) -> Result<bool, Halted> {
        Ok(false)
    }
}

/// The most decimals that every double from 0 to 1 can name.
const MAX_DECIMALS: u32 = 15;

/// A strategy as good as was promised: within alpha of a proved supremum that is not attained,
/// and otherwise no worse than the incumbent's. Warns if its floats are not safe to play.
pub(super) fn polished(
    run: &Run<impl View>,
    climber: &mut impl Climber,
    incumbent: &Incumbent,
    proved: bool,
) -> Play {
    let halt = &run.grace();
    let Incumbent { worth, play, .. } = incumbent;
    let promised = if proved { &worth.value } else { &play.value };
    let enough = if proved && !worth.attained { promised - run.alpha() } else { promised.clone() };
    let tidied = match play.lottery {
        Some(_) => shorter_lottery(run, play, &enough, halt),
        None => tidier(run, climber, play, &enough, halt),
    };
    let play = tidied.ok().flatten().unwrap_or_else(|| play.clone());
    if floats_suffice(run, &play, &(promised - run.alpha()), halt) != Ok(true) {
        let exact = if play.lottery.is_some() { "exact_probability" } else { "exact.strategy" };
        let message = format!(
            "the strategy lies on a tie of the followers, and its rounded floats may earn much \
             less: play the fractions in {exact}"
        );
        run.warn("knife_edge", message);
    }
    play
}

/// The shortest rounding of the point that is furthest from ties, among those that earn enough.
fn tidier(
    run: &Run<impl View>,
    climber: &mut impl Climber,
    play: &Play,
    enough: &Rational,
    halt: Halt,
) -> Result<Option<Play>, Halted> {
    let (view, polytope) = (run.view, run.view.polytope());
    let cutoff = number::nearest(enough) - view.leader_noise();
    let margins = (1..=9).map(|digits| Some(10f64.powi(-digits)));
    for margin in margins.chain([None]) {
        let point = match margin {
            Some(margin) => climber.climb(play, margin, cutoff, halt)?,
            None => Some(polytope.point(&play.strategy)),
        };
        let (Some(point), room) = (point, margin.map(|margin| margin / 4.0)) else { continue };
        for decimals in 0..=MAX_DECIMALS {
            halt()?;
            if climber.earns(play, &polytope.rounded_point(&point, decimals), room, cutoff, halt)?
                && let strategy = polytope.rounded(&point, decimals)
                && let Some(found) = Play::evaluate(view, run.options.concept, strategy, halt)?
                && found.value >= *enough
            {
                return Ok(Some(found));
            }
        }
    }
    Ok(None)
}

/// A play's lottery with its chances rounded to so many decimals.
fn rounded_lottery(run: &Run<impl View>, play: &Play, decimals: u32) -> Option<Approach> {
    let (Game::Security(game), Some(lottery)) = (run.game, &play.lottery) else { return None };
    let draws = lottery.draws.iter().map(|(tours, own)| (&tours[..], number::nearest(&own.value)));
    Some(Lottery::rounded(game, draws, decimals))
}

/// The shortest rounding of a lottery that earns enough.
fn shorter_lottery(
    run: &Run<impl View>,
    play: &Play,
    enough: &Rational,
    halt: Halt,
) -> Result<Option<Play>, Halted> {
    for plan in (0..=MAX_DECIMALS).filter_map(|decimals| rounded_lottery(run, play, decimals)) {
        halt()?;
        let found = Play::evaluate(run.view, run.options.concept, plan, halt)?;
        if found.as_ref().is_some_and(|found| found.value >= *enough) {
            return Ok(found);
        }
    }
    Ok(None)
}

/// Whether the floats of a strategy earn `enough`, however a user makes them sum to what they must:
/// by scaling them all, or by changing the largest.
fn floats_suffice(
    run: &Run<impl View>,
    play: &Play,
    enough: &Rational,
    halt: Halt,
) -> Result<bool, Halted> {
    if let Some(plan) = rounded_lottery(run, play, MAX_DECIMALS) {
        let found = incumbent::answer(run.view, run.options.concept, &plan, halt)?;
        return Ok(found.is_some_and(|found| found.payoff.value >= *enough));
    }
    let floats: Vec<_> =
        play.strategy.iter().map(|share| number::decimal(number::nearest(share))).collect();
    if floats == play.strategy {
        return Ok(true);
    }
    let Ok(scaled) = evaluation::normalised(run.view.polytope(), &floats) else { return Ok(false) };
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
