//! Outcome configurations, and the paper's MILPs over them.

use good_lp::{Expression, Variable, variable};

use super::forms::RESOLUTION;
use super::highs::Point;
use super::model::{Model, Response, SLACK, total};
use super::{Context, Stop};
use crate::view::Deviation;

/// The strategies under which some profiles are equilibria and some others are not.
#[derive(Clone, Default)]
pub(super) struct Configuration {
    /// The paper's S⁺.
    pub equilibria: Vec<usize>,
    /// The paper's S⁻.
    pub excluded: Vec<usize>,
    /// No piece that makes all the choices of one of these is wanted.
    pub cuts: Vec<Choice>,
}

/// What picks one convex piece out of a configuration, or a part of that.
#[derive(Clone, Default)]
pub(super) struct Choice {
    /// The equilibrium, in a configuration that fixes none.
    pub response: Option<usize>,
    /// Excluded profiles, each with a deviation that gains strictly.
    pub escapes: Vec<(usize, Deviation)>,
}

/// What a MILP maximises.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    /// The paper's η: the least that an equilibrium pays.
    Level,
    /// The paper's ε: the least gain of an escape, up to this cap.
    Margin(f64),
}

impl Configuration {
    /// The two configurations that settle whether `profile` is an equilibrium: yes, then no.
    pub fn split(mut self, profile: usize) -> [Self; 2] {
        let mut with = self.clone();
        with.equilibria.push(profile);
        with.cuts.retain(|cut| cut.response.is_none_or(|response| response == profile));
        with.cuts.iter_mut().for_each(|cut| cut.response = None);
        self.excluded.push(profile);
        [with, self]
    }

    /// Solves a MILP over the closure, among the strategies that reach the level `floor`. Without
    /// equilibria it is the optimistic restriction. Gives HiGHS's choice and its bound on the goal.
    pub fn choose(
        &self,
        context: &Context,
        goal: Goal,
        floor: f64,
    ) -> Result<Option<(Choice, f64)>, Stop> {
        let (forms, halt) = (&context.forms, &|| context.run.halt());
        let Some(mut milp) = Milp::excluding(context, self, goal)? else { return Ok(None) };
        let model = &mut milp.model;
        let level = model.add(variable().clamp(floor - SLACK, 1.0), format_args!("level"));
        if goal == Goal::Level {
            model.objective = level.into();
        }
        for &profile in &self.equilibria {
            model.require(model.at_strategy(&forms.pays(profile).values()).geq(level));
            for row in forms.stays(profile, halt)? {
                model.require(model.at_strategy(&row.entries).geq(-SLACK));
            }
        }
        if self.equilibria.is_empty() {
            let reaches =
                |profile| forms.pays(profile).values().iter().any(|&l| l >= floor - SLACK);
            let profiles = (0..forms.view.profiles.count())
                .filter(|profile| !self.excluded.contains(profile) && reaches(*profile));
            let response = Response::add(model, forms, profiles, halt)?;
            model.require(response.level.geq(level));
            milp.responses = response.choices;
        }
        milp.solve(context, &self.cuts)
    }

    /// False if no strategy keeps the excluded profiles from being equilibria.
    pub fn can_exclude(&self, context: &Context, goal: Goal) -> Result<bool, Stop> {
        let Some(milp) = Milp::excluding(context, self, goal)? else { return Ok(false) };
        Ok(milp.solve(context, &self.cuts)?.is_some())
    }
}

struct Milp {
    model: Model,
    responses: Vec<(usize, Variable)>,
    escapes: Vec<((usize, Deviation), Variable)>,
}

impl Milp {
    /// The disjunction of each excluded profile. None if one of them is always an equilibrium.
    fn excluding(
        context: &Context,
        configuration: &Configuration,
        goal: Goal,
    ) -> Result<Option<Self>, Stop> {
        let mut model = Model::new(&context.forms, SLACK);
        let cap = if let Goal::Margin(cap) = goal { cap } else { 0.0 };
        let margin = model.add(variable().clamp(0, cap), format_args!("margin"));
        // Scaled, so that the absolute gap of HiGHS is a small share of the cap.
        model.objective = margin * (1.0 / cap.max(SLACK));
        let mut escapes = Vec::new();
        for &profile in &configuration.excluded {
            let mut gains = context.forms.gains(profile, &|| context.run.halt())?;
            if gains.is_empty() {
                return Ok(None);
            }
            if let Some(sure) = gains.iter().position(|(_, gain)| gain.least() > RESOLUTION + cap) {
                gains = vec![gains.swap_remove(sure)];
            }
            let first = escapes.len();
            for (deviation, gain) in gains {
                let chosen = model.binary(format_args!("escape"));
                // The paper's big M, with room for the margin.
                let room = (cap - gain.least()).max(SLACK);
                let relaxed = model.at_strategy(&gain.entries) + room * (1 - chosen);
                model.require(relaxed.geq(margin - SLACK));
                escapes.push(((profile, deviation), chosen));
            }
            model.require(total(escapes[first..].iter().map(|escape| escape.1)).eq(1));
        }
        Ok(Some(Self { model, responses: Vec::new(), escapes }))
    }

    fn solve(self, context: &Context, cuts: &[Choice]) -> Result<Option<(Choice, f64)>, Stop> {
        let Self { mut model, responses, escapes } = self;
        for cut in cuts {
            let response = cut.response.iter().map(|profile| binary_of(&responses, profile));
            let made = response.chain(cut.escapes.iter().map(|key| binary_of(&escapes, key)));
            // A cut with a choice that this model lacks holds already.
            match made.collect::<Option<Vec<_>>>() {
                Some(made) if made.is_empty() => return Ok(None),
                Some(made) => {
                    let all = Expression::from(made.len() as f64);
                    model.require(total(made).leq(all - 1));
                }
                None => {}
            }
        }
        Ok(context.highs.solve(model)?.map(|point| {
            let response = chosen(&responses, &point).next();
            (Choice { response, escapes: chosen(&escapes, &point).collect() }, point.bound)
        }))
    }
}

fn binary_of<K: PartialEq>(binaries: &[(K, Variable)], key: &K) -> Option<Variable> {
    binaries.iter().find(|(other, _)| other == key).map(|&(_, binary)| binary)
}

pub(super) fn chosen<K: Copy>(
    binaries: &[(K, Variable)],
    point: &Point,
) -> impl Iterator<Item = K> {
    binaries.iter().filter(|(_, binary)| point.is_set(*binary)).map(|&(key, _)| key)
}
