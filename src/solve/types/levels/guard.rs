//! One attacker, against a pessimist: the safe-or-out test.
//!
//! To guarantee a value, each action must be *safe* (it pays the defender that much) or *out* (its
//! reach is below the attacker's level). The attacker's best action is safe, so its level is at most
//! its best payoff at any safe coverage. That leaves each target a range, and the value is out of
//! reach unless a coverage within the ranges fits in the polytope.
//!
//! The test takes time linear in the targets, and it passes for all values up to some value. Floats
//! bisect for that. Which actions are out there makes a node, whose exact optimum is offered, and
//! the test in fractions then shows that nothing better passes. It does not insist that the level is
//! reached, so with payoffs of unusual sign, or constraints that force coverage on the best action,
//! it may pass a value that no strategy earns. The tree then decides.

use dashu_int::UBig;

use super::cut::Source;
use super::fractions::Fractions;
use super::model::Model;
use super::{Levels, Node};
use crate::certificate::format::tag;
use crate::halt::{Halted, poll};
use crate::lp::fit::{Amount, Fit, fit, is_below};
use crate::number::{self, Field, Rational};
use crate::solve::run::Worth;
use crate::solve::search::{DECIMALS, Leaf, Pen, Recorder, THIN};
use crate::solve::types::climb::Climb;
use crate::solve::types::node::Ruling;
use crate::solve::types::relaxation::{INSIDE, Relaxation, Status};
use crate::view::{Approach, Line, Side, View};

/// With fewer targets, the exact optimum comes as soon as a bound would.
const MANY_TARGETS: usize = 256;

/// The least and the most coverage.
type Range<T> = [Amount<T>; 2];

/// Weights on the supplies that no coverage within the ranges keeps. There are none if a range is
/// empty.
type Refutation<T> = Vec<(usize, T)>;

/// How a value passes: the attacker's best action, and for each action whether it is out.
struct Plan {
    anchor: usize,
    is_out: Vec<bool>,
}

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
    let (fractions, step) = (Fractions::new(model), [Rational::ZERO, Rational::ONE]);
    let (plan, highest) = bisect(model)?;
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
    let above = highest + THIN * run.view.leader_spread();
    if model.targets() >= MANY_TARGETS && above < bound.0 {
        let fit = |ranges: Vec<_>| {
            fractions.fit(ranges.into_iter().map(shortened).collect(), false, halt)
        };
        if let Err(weights) =
            test(model, &fractions, &[number::binary(above), Rational::ZERO], &step, fit)?
        {
            *bound = (above, recorder.set_aside(|pen| write(model, &weights, pen)));
            run.bound(above);
        }
    }
    node.map_or(Ok(()), |node| climb.offer_optimum(&node).map(drop))?;
    let mut last = None;
    while let Some(worth) = run.worth().filter(|worth| last.as_ref() != Some(worth)) {
        // To beat a value that is attained, a strategy must earn more.
        let Worth { value, attained } = last.insert(worth).clone();
        let value = [value, u8::from(attained).into()];
        match test(model, &fractions, &value, &step, |ranges| fractions.fit(ranges, false, halt))? {
            Ok(plan) => drop(climb.offer_optimum(&plan.node(climb.whole()))?),
            Err(weights) => {
                bound.1 = recorder.set_aside(|pen| write(model, &weights, pen));
                return Ok(true);
            }
        }
    }
    Ok(false)
}

/// The plan of about the highest value that passes, if that is above the incumbent; and that value.
fn bisect(model: &Model) -> Result<(Option<Plan>, f64), Halted> {
    let (run, kind) = (model.cast.run, &model.kinds[0]);
    let mut range = [
        (run.floor() * model.leader_scale).max(-2.0 * kind.lead_size),
        run.view.top() * model.leader_scale,
    ];
    let (mut found, step) = (None, [INSIDE * kind.spread + kind.noise, 0.0]);
    while range[1] - range[0] > model.leader_noise() {
        let value = f64::midpoint(range[0], range[1]);
        match test(model, model, &[value, 0.0], &step, |ranges| {
            fit(&model.supplies, &ranges, &1.0, &|| run.halt())
        })? {
            Ok(plan) => (range[0], found) = (value, Some(plan)),
            Err(_) => range[1] = value,
        }
    }
    Ok((found, range[1] / model.leader_scale))
}

/// A range that holds the given one, and whose ends have one denominator.
fn shortened([[low, _], [high, _]]: Range<Rational>) -> Range<Rational> {
    let unit = UBig::ONE << 60;
    let ends = [(low * &unit).floor() - 1, (high * &unit).ceil() + 1];
    ends.map(|end| [Rational::from_parts(end, unit.clone()), Rational::ZERO])
}

/// A line's value at a coverage.
fn at<T: Field>(line: &Line<T>, [value, slope]: &Amount<T>) -> Amount<T> {
    [line.slope.clone() * value + &line.base, line.slope.clone() * slope]
}

/// The part of a range on which a line is at least `limit`, or else at most.
fn part<T: Field>(
    mut range: Range<T>,
    line: &Line<T>,
    is_above: bool,
    limit: &Amount<T>,
) -> Option<Range<T>> {
    let holds =
        |end: &Amount<T>| if is_above { at(line, end) >= *limit } else { at(line, end) <= *limit };
    let ends = [holds(&range[0]), holds(&range[1])];
    if ends[0] != ends[1] {
        range[usize::from(ends[0])] =
            [(limit[0].clone() - &line.base) / &line.slope, limit[1].clone() / &line.slope];
    }
    (ends[0] || ends[1]).then_some(range)
}

/// Whether `value` passes, when an action is out if its reach is `step` below the level.
fn test<T: Field>(
    model: &Model,
    source: &impl Source<T>,
    value: &Amount<T>,
    step: &Amount<T>,
    fit: impl FnOnce(Vec<Range<T>>) -> Result<Fit<T>, Halted>,
) -> Result<Result<Plan, Refutation<T>>, Halted> {
    let whole =
        |action| source.range(action).unwrap_or([T::ZERO, T::ZERO]).map(|end| [end, T::ZERO]);
    let poll = |action| poll(action, 256, &|| model.cast.run.halt());
    let (mut safes, mut best) = (Vec::new(), None::<(usize, Amount<T>)>);
    for action in 0..model.kinds[0].own.len() {
        poll(action)?;
        let safe = part(whole(action), &source.line(0, Side::Leader, action), true, value);
        if let Some(safe) = &safe {
            let own = source.line(0, Side::Own, action);
            let level = at(&own, &safe[usize::from(own.slope > T::ZERO)]);
            best = best.filter(|best| !is_below(&best.1, &level)).or(Some((action, level)));
        }
        safes.push(safe);
    }
    let Some((anchor, [level, rise])) = best else { return Ok(Err(Vec::new())) };
    let edge = [level - &step[0], rise - &step[1]];
    let (mut ranges, mut is_out) = (Vec::new(), Vec::new());
    for (action, safe) in safes.into_iter().enumerate() {
        poll(action)?;
        let out = part(whole(action), &source.line(0, Side::High, action), false, &edge);
        // Where both hold, the one that leaves more room is taken.
        let is_wider = |out: &Range<T>, safe: &Range<T>| {
            is_below(&out[0], &safe[0]) || out[0] == safe[0] && is_below(&safe[1], &out[1])
        };
        is_out.push(
            out.as_ref().is_some_and(|out| safe.as_ref().is_none_or(|safe| is_wider(out, safe))),
        );
        let join = |[low, high]: Range<T>, [least, most]: Range<T>| {
            [
                if is_below(&least, &low) { least } else { low },
                if is_below(&high, &most) { most } else { high },
            ]
        };
        let Some(range) = safe.into_iter().chain(out).reduce(join) else {
            return Ok(Err(Vec::new()));
        };
        ranges.push(range);
    }
    ranges.truncate(model.targets());
    Ok(fit(ranges)?.map(|_| Plan { anchor, is_out }))
}

impl Plan {
    fn node(&self, whole: &Node) -> Node {
        let mut node = whole.clone();
        node.confine(0, &[self.anchor]);
        for (action, &is_out) in
            self.is_out.iter().enumerate().filter(|(action, _)| *action != self.anchor)
        {
            node.rule(0, action, if is_out { Ruling::Out } else { Ruling::Safe });
        }
        node
    }
}

fn write(model: &Model, weights: &Refutation<Rational>, pen: &mut Pen) {
    pen.tag(tag::SAFE_OR_OUT);
    pen.number(model.cast.members[0].kind);
    pen.number(weights.len());
    for (index, weight) in weights {
        pen.number(model.origins[*index].1.map_or(0, |end| end + 1));
        pen.fraction(weight.numerator(), weight.denominator());
    }
}
