//! `restricted-milp`: the single-level model, with each dual variable either 0 or `big_m`.

use good_lp::{Variable, variable};

use super::configuration::chosen;
use super::forms::{Form, Forms, Row};
use super::highs::Point;
use super::model::{Model, Response, label};
use super::qcqp::{Duals, located};
use super::{Context, Stop};
use crate::halt::{Halt, Halted};
use crate::number::{self, Rational};
use crate::solve::Concept;
use crate::solve::run::Play;
use crate::view::{Approach, Deviation};

/// A binary that is off by the tolerance moves a row by its weight times as much.
const TOLERANCE: f64 = 1e-8;
const MAX_WEIGHT: u32 = 100_000;

/// The meaning of the model's binaries.
pub(super) struct Binaries {
    responses: Vec<(usize, Variable)>,
    /// Whether the dual variable of a deviation from a profile is above 0.
    duals: Vec<((usize, Deviation), Variable)>,
}

/// The dual variable of a deviation while it is not 0, in levels for each unit gained.
fn dual(forms: &Forms, big_m: f64, gain: &Row) -> Rational {
    let (asked, most) =
        (number::decimal(big_m) * forms.unit(), Rational::from(MAX_WEIGHT) / &gain.scale);
    let Some(run) = forms.run.filter(|_| asked > most) else { return asked };
    let message = format!(
        "big_m times a follower's gain is over {MAX_WEIGHT} times the range of the leader's \
         payoffs, which HiGHS cannot resolve, so a smaller big_m was used for those gains"
    );
    run.warn("big_m_lowered", message);
    most
}

pub(super) fn model(forms: &Forms, big_m: f64, halt: Halt) -> Result<(Model, Binaries), Halted> {
    let profiles = 0..forms.view.profiles.count();
    let mut model = Model::new(forms, 0.0);
    let value = model.add(variable(), format_args!("value"));
    (model.objective, model.tolerance) = (value.into(), TOLERANCE);
    let response = Response::add(&mut model, forms, profiles.clone(), halt)?;
    model.require(response.level.eq(value));
    let mut binaries = Binaries { responses: response.choices, duals: Vec::new() };
    for profile in profiles {
        let name = label(forms.view, profile);
        let mut allowed = model.at_strategy(&forms.pays(profile).values());
        for (deviation @ Deviation { follower, action }, gain) in forms.gains(profile, halt)? {
            halt()?;
            let set = model.binary(format_args!("p_{name}_f{follower}_{action}"));
            let product = model.product(set, format_args!("q_{name}_f{follower}_{action}"));
            let credit = model.dot(&gain.entries, &product);
            allowed.add_mul(number::nearest(&(dual(forms, big_m, &gain) * &gain.scale)), &credit);
            // A dual variable on a deviation that loses never helps. Saying so halves the search.
            model.require(credit.geq(0));
            binaries.duals.push(((profile, deviation), set));
        }
        model.require(allowed.geq(value));
    }
    Ok((model, binaries))
}

pub(super) fn solve(context: &Context) -> Result<(), Stop> {
    let Context { run, forms, highs } = context;
    run.count_node()?;
    start_pure(context)?;
    let (model, binaries) = model(forms, run.options.big_m, &|| run.halt())?;
    let strategy = model.strategy.clone();
    let offer_point = |point: Point| {
        let Some(response) = chosen(&binaries.responses, &point).next() else { return Ok(()) };
        if !offer(context, response, chosen(&binaries.duals, &point))? {
            let near = located(run.view, &point.values(&strategy));
            run.offer(&Approach::at(run.view.polytope.rounded(&near, 9)))?;
        }
        Ok::<_, Halted>(())
    };
    let optimum = highs.solve_watching(model, |nodes, improved| {
        improved.map(offer_point).transpose()?;
        Ok((run.nodes()..nodes).try_for_each(|_| run.count_node())?)
    })?;
    optimum.map(offer_point).transpose()?;
    Ok(())
}

/// Tries the binaries that fit the best pure strategy. HiGHS can take minutes to find a first
/// solution by itself.
fn start_pure(context: &Context) -> Result<(), Halted> {
    let (view, halt) = (context.run.view, &|| context.run.halt());
    let mut plays = Vec::new();
    for corner in 0..view.polytope.corners() {
        halt()?;
        let strategy = view.polytope.strategy(&[(corner, Rational::ONE)]);
        plays.extend(
            Play::evaluate(view, Concept::Pessimistic, strategy, halt)?.map(|p| (p, corner)),
        );
    }
    let Some((play, corner)) = plays.into_iter().max_by(|a, b| a.0.value.cmp(&b.0.value)) else {
        return Ok(());
    };
    let mut gaining = Vec::new();
    for profile in 0..view.profiles.count() {
        let gains = context.forms.gains(profile, halt)?.into_iter();
        let best = gains.max_by(|a, b| a.1.entries[corner].total_cmp(&b.1.entries[corner]));
        gaining
            .extend(best.filter(|best| best.1.entries[corner] > 0.0).map(|best| (profile, best.0)));
    }
    offer(context, context.run.view.profiles.number(&play.response), gaining.into_iter()).map(drop)
}

/// Offers the exact optimum for a response and the dual variables that are above 0, if there is
/// one. HiGHS's floats would not do: they often lie just outside the strategies at which the
/// response is an equilibrium.
fn offer(
    context: &Context,
    response: usize,
    set: impl Iterator<Item = (usize, Deviation)>,
) -> Result<bool, Halted> {
    let Context { run, forms, .. } = context;
    let mut credits = vec![Form::default(); run.view.profiles.count()];
    for (profile, deviation) in set {
        run.halt()?;
        let gain = forms.row(forms.gain(profile, deviation));
        let dual = dual(forms, run.options.big_m, &gain);
        credits[profile] = std::mem::take(&mut credits[profile]).plus(&dual, &gain.form);
    }
    Duals { response, credits }.offer_optimum(context)
}
