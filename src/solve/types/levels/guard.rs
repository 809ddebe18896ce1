//! One attacker, against a pessimist: a bisection on the [safe-or-out test](super::safe_or_out).
//!
//! The test takes time linear in the targets, and it passes for all values up to some value. Floats
//! bisect for that. The exact optimum near there is offered, and the test in fractions then shows that
//! nothing better passes. It does not insist that the level is reached, so with payoffs of unusual
//! sign, or constraints that force coverage on the best action, it may pass a value that no strategy
//! earns. The tree then decides.

use dashu_int::UBig;

use super::fractions::Fractions;
use super::model::Model;
use super::safe_or_out::{Needs, Plan, Range, needs};
use super::{Levels, last_piece};
use crate::certificate::format::tag;
use crate::halt::{Halted, poll};
use crate::lp::fit::{Amount, fit};
use crate::number::{self, Rational, Tied};
use crate::solve::run::Worth;
use crate::solve::search::{DECIMALS, Leaf, Pen, Recorder, THIN};
use crate::solve::types::climb::Climb;
use crate::solve::types::relaxation::{INSIDE, Relaxation, Status};
use crate::view::{Approach, View};

/// With fewer targets, the exact optimum comes as soon as a bound would.
const MANY_TARGETS: usize = 256;

/// Weights on the supplies that no coverage within the ranges keeps. There are none if a range is
/// empty.
type Refutation = Vec<(usize, Rational)>;

/// Returns whether the incumbent is proved optimal. Lowers `bound` as it goes, so that a run which
/// stops keeps what it has shown. Does nothing unless a pessimist faces one attacker.
pub(in crate::solve::types) fn guard(
    model: &Model,
    climb: &mut Climb<Levels>,
    recorder: &mut Recorder,
    bound: &mut (f64, Leaf),
) -> Result<bool, Halted> {
    let (run, halt) = (model.cast.run, &|| model.cast.run.halt());
    if model.kinds.len() > 1 || !model.cast.is_pessimistic {
        return Ok(false);
    }
    run.count_node()?;
    let fractions = Fractions::new(model);
    let (plan, [passing, failing]) = bisect(model)?;
    let node = plan.map(|plan| plan.node(climb.whole()));
    if let Some(node) = &node {
        climb.relaxation.start(node);
        if climb.relaxation.solve(node, THIN, run.floor(), halt)? == Status::Optimal {
            run.offer(&Approach::at(
                run.view.polytope.rounded(&climb.relaxation.estimate().point, DECIMALS),
            ))?;
        }
    }
    // The optimum can be a very long fraction, and a bound just above it needs only short ones.
    let above = failing + THIN * run.view.leader_spread();
    if model.targets() >= MANY_TARGETS
        && above < bound.0
        && let Err(weights) = test(model, &fractions, &number::binary(above).into(), rounded_out)?
    {
        *bound = (above, recorder.set_aside(|pen| write(model, &weights, pen)));
        run.bound(above);
    }
    if let Some(node) = node
        && !last_piece::offer(model, &fractions, &number::binary(passing))?
    {
        climb.offer_optimum(&node)?;
    }
    let mut last = None;
    while let Some(worth) = run.worth().filter(|worth| last.as_ref() != Some(worth)) {
        // To beat a value that is attained, a strategy must earn more.
        let Worth { value, attained } = last.insert(worth);
        match test(model, &fractions, &Tied::near(value, (*attained).into()), |range| range)? {
            Ok(plan) => drop(climb.offer_optimum(&plan.node(climb.whole()))?),
            Err(weights) => {
                bound.1 = recorder.set_aside(|pen| write(model, &weights, pen));
                return Ok(true);
            }
        }
    }
    Ok(false)
}

/// The plan of about the highest value that passes, if that is above the incumbent; and two values
/// that floats find to be just below that and just above.
fn bisect(model: &Model) -> Result<(Option<Plan>, [f64; 2]), Halted> {
    let (run, kind) = (model.cast.run, &model.kinds[0]);
    let mut range = [
        (run.floor() * model.leader_scale).max(-2.0 * kind.lead_size),
        run.view.top() * model.leader_scale,
    ];
    let (mut found, margin) = (None, INSIDE * kind.spread + kind.noise);
    while range[1] - range[0] > model.leader_noise() {
        let value = f64::midpoint(range[0], range[1]);
        if let Some(Needs { plan, ranges }) = needs(model, model, &value, |level| level - margin)?
            && let ranges = Vec::from_iter(ranges.iter().map(|range| range.map(|end| [end, 0.0])))
            && fit(&model.supplies, &ranges, &1.0, &|| run.halt())?.is_ok()
        {
            (range[0], found) = (value, Some(plan));
        } else {
            range[1] = value;
        }
    }
    Ok((found, range.map(|value| value / model.leader_scale)))
}

/// Whether `value` passes in fractions, once each target's range is `widened`.
fn test<'a>(
    model: &Model,
    fractions: &Fractions,
    value: &Tied<'a>,
    widened: impl Fn(Range<Tied<'a>>) -> Range<Tied<'a>>,
) -> Result<Result<Plan, Refutation>, Halted> {
    let halt = &|| model.cast.run.halt();
    let Some(Needs { plan, ranges }) = needs(model, fractions, value, Tied::just_below)? else {
        return Ok(Err(Vec::new()));
    };
    if model.supplies.len() == 1 {
        let mut least = Vec::new();
        for (target, [low, _]) in ranges.into_iter().map(widened).enumerate() {
            poll(target, 16, halt)?;
            least.push(low);
        }
        let is_afforded = fractions.total(&least, halt)? <= fractions.resources().clone().into();
        return Ok(if is_afforded { Ok(plan) } else { Err(vec![(0, Rational::ONE)]) });
    }
    let mut ends = Vec::new();
    for (target, range) in ranges.into_iter().map(widened).enumerate() {
        poll(target, 16, halt)?;
        ends.push(range.map(|end| -> Amount<Rational> { [end.limit(), end.slope] }));
    }
    Ok(fractions.fit(ends, false, halt)?.map(|_| plan))
}

/// A range that holds the given one, and whose ends have one denominator.
fn rounded_out([low, high]: Range<Tied>) -> Range<Tied> {
    let unit = UBig::ONE << 60;
    let ends = [(low.limit() * &unit).floor() - 1, (high.limit() * &unit).ceil() + 1];
    ends.map(|end| Rational::from_parts(end, unit.clone()).into())
}

fn write(model: &Model, weights: &Refutation, pen: &mut Pen) {
    pen.tag(tag::SAFE_OR_OUT);
    pen.number(model.cast.members[0].kind);
    pen.number(weights.len());
    for (index, weight) in weights {
        pen.number(model.origins[*index].1.map_or(0, |end| end + 1));
        pen.fraction(weight.numerator(), weight.denominator());
    }
}
