//! `restricted-milp`: the single-level model, with each dual variable either 0 or `big_m`.

use good_lp::{Variable, variable};

use super::configuration::chosen;
use super::forms::{Form, Forms};
use super::highs::Point;
use super::model::{Model, Response, dot, label};
use super::qcqp::Duals;
use super::{Context, Stop};
use crate::game::{Approach, Deviation, Rational, number};
use crate::halt::{Halt, Halted};

/// A binary that is off by the tolerance moves a row by its weight times as much.
const TOLERANCE: f64 = 1e-8;
const MAX_WEIGHT: u32 = 100_000;

/// The meaning of the model's binaries.
pub(super) struct Binaries {
    responses: Vec<(usize, Variable)>,
    /// Each profile and deviation, with the value of its dual variable while the binary is set.
    duals: Vec<(usize, Deviation, Rational, Variable)>,
    /// Whether `big_m` had to be lowered for some row.
    lowered: bool,
}

pub(super) fn model(forms: &Forms, big_m: f64, halt: Halt) -> Result<(Model, Binaries), Halted> {
    let profiles = 0..forms.view.profiles.count();
    let mut model = Model::new(forms, 0.0);
    let value = model.add(variable(), format_args!("value"));
    (model.objective, model.tolerance) = (value.into(), TOLERANCE);
    let response = Response::add(&mut model, forms, profiles.clone(), 0.0, halt)?;
    model.require(response.level.eq(value));
    let mut binaries = Binaries { responses: response.choices, duals: Vec::new(), lowered: false };
    let asked = number::decimal(big_m) * forms.unit();
    for profile in profiles {
        let name = label(forms.view, profile);
        let mut allowed = model.at_strategy(&forms.pays(profile).values());
        for (deviation @ Deviation { follower, action }, gain) in forms.gains(profile, halt)? {
            halt()?;
            let mut dual = asked.clone();
            if forms.is_scaled() && &dual * &gain.scale > Rational::from(MAX_WEIGHT) {
                (dual, binaries.lowered) = (Rational::from(MAX_WEIGHT) / &gain.scale, true);
            }
            let set = model.binary(format_args!("p_{name}_f{follower}_{action}"));
            let product = model.product(set, format_args!("q_{name}_f{follower}_{action}"));
            allowed.add_mul(number::nearest(&(&dual * &gain.scale)), dot(&gain.entries, &product));
            binaries.duals.push((profile, deviation, dual, set));
        }
        model.require(allowed.geq(value));
    }
    Ok((model, binaries))
}

pub(super) fn solve(context: &Context) -> Result<(), Stop> {
    let Context { run, forms, highs } = context;
    run.count_node()?;
    let (model, binaries) = model(forms, run.options.big_m, &|| run.halt())?;
    if binaries.lowered {
        let message = format!(
            "big_m times a follower's gain is over {MAX_WEIGHT} times the range of the leader's \
             payoffs, which HiGHS cannot resolve, so a smaller big_m was used for those gains"
        );
        run.warn("big_m_lowered", message);
    }
    let strategy = model.strategy.clone();
    let offer = |point: Point| offer(context, &binaries, &strategy, &point);
    let optimum = highs.solve_watching(model, |nodes, improved| {
        improved.map(offer).transpose()?;
        Ok((run.nodes()..nodes).try_for_each(|_| run.count_node())?)
    })?;
    optimum.map(offer).transpose()?;
    Ok(())
}

/// Offers the exact optimum for the binaries of a solution. Its floats would not do: they often lie
/// just outside the strategies at which the chosen profile is an equilibrium.
fn offer(
    context: &Context,
    binaries: &Binaries,
    strategy: &[Variable],
    point: &Point,
) -> Result<(), Halted> {
    let (run, forms) = (context.run, &context.forms);
    let Some(response) = chosen(&binaries.responses, point).next() else { return Ok(()) };
    let mut duals = Duals { response, credits: vec![Form::default(); run.view.profiles.count()] };
    for (profile, deviation, dual, _) in binaries.duals.iter().filter(|dual| point.is_set(dual.3)) {
        let credit = &mut duals.credits[*profile];
        *credit = std::mem::take(credit).plus(dual, &forms.gain(*profile, *deviation));
    }
    if !duals.offer_optimum(context)? {
        let near = super::qcqp::located(run.view, &point.values(strategy));
        run.offer(&Approach::at(run.view.polytope.rounded(&near, 9)))?;
    }
    Ok(())
}
