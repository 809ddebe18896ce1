//! `qcqp`: a local optimum of the single-level QCQP, by alternating LPs.
//!
//! The QCQP is linear in the strategy once the response and the dual variables are fixed. For a
//! fixed strategy it is linear in those, and inspection solves it.

use super::configuration::Choice;
use super::forms::{Form, RESOLUTION, Row};
use super::model::Model;
use super::{Context, Stop, by_ceiling, exact};
use crate::halt::Halted;
use crate::lp::exact::Sense;
use crate::number::{self, Rational};
use crate::view::{Approach, Listed, Point};

/// The starts are the uniform strategy, this many pure ones, and the optimistic optima of this many
/// profiles.
const STARTS: usize = 16;

const MAX_ROUNDS: usize = 50;

/// A round that raises the level by less is the last.
const PROGRESS: f64 = 1e-7;

/// The least dual variable of a deviation that gains, with payoffs as shares of their range. The
/// larger it is, the closer a round can come to an unattained supremum.
const LEAST_DUAL: f64 = 1e4;

/// The variables of the single-level model other than the strategy.
pub(super) struct Duals {
    pub response: usize,
    /// For each profile, the sum of its deviations' gains, each times its dual variable.
    pub credits: Vec<Form>,
}

pub(super) fn solve(context: &Context) -> Result<(), Stop> {
    let (run, corners) = (context.run, context.run.view.polytope.corners());
    climb(context, &Approach::at(vec![Rational::ONE / Rational::from(corners); corners]))?;
    for corner in 0..corners.min(STARTS) {
        climb(context, &Approach::at(run.view.polytope.strategy(&[(corner, Rational::ONE)])))?;
    }
    let mut starts = 0;
    for (ceiling, profile) in by_ceiling(run.view) {
        if starts == STARTS || ceiling < run.floor() {
            break;
        }
        if let Ok(piece) = context.settle(&[profile], &Choice::default())? {
            climb(context, &piece.approach)?;
            starts += 1;
        }
    }
    Ok(())
}

fn climb(context: &Context, start: &Approach) -> Result<(), Stop> {
    let Context { run, forms, highs } = context;
    run.count_node()?;
    let Some(worst) = run.offer(start)? else { return Ok(()) };
    let profile = run.view.profiles.number(&worst.response);
    let pays = forms.pays(profile).values();
    let mut point = run.view.polytope.point(&start.limit);
    let (mut level, mut best) = (at(&pays, &point), None);
    for _ in 0..MAX_ROUNDS {
        let duals = Duals::fitted(context, profile, &point)?;
        let mut model = Model::new(forms, 0.0);
        model.objective = model.at_strategy(&pays);
        for row in duals.rows(context)? {
            model.require(model.at_strategy(&row.entries).geq(0));
        }
        let strategy = model.strategy.clone();
        let next = match highs.solve(model) {
            // The search is local anyway, so an LP that HiGHS gives up on only ends this climb.
            Err(Stop::Failed(_)) => None,
            solved => solved?,
        };
        let Some(next) = next.filter(|next| next.bound > level + PROGRESS) else { break };
        (point, level, best) =
            (located(run.view, &next.values(&strategy)), next.bound, Some(duals));
    }
    best.map(|duals| duals.offer_optimum(context)).transpose()?;
    Ok(())
}

impl Duals {
    /// Dual variables that keep `point` feasible: 0 at an equilibrium, and elsewhere large enough
    /// on the deviation that gains most.
    fn fitted(context: &Context, response: usize, point: &Point) -> Result<Self, Halted> {
        let (forms, view) = (&context.forms, context.run.view);
        let level = |profile| at(&forms.pays(profile).values(), point);
        let earned = level(response);
        let mut credits = Vec::new();
        for profile in 0..view.profiles.count() {
            context.run.halt()?;
            credits.push(match view.best_deviation(profile, point) {
                Some((deviation, gain)) if gain > RESOLUTION && profile != response => {
                    let dual = ((earned - level(profile)) / gain).max(LEAST_DUAL).ceil();
                    let spread = number::binary(view.spread(deviation.follower));
                    forms.gain(profile, deviation).times(&(number::binary(dual) / spread))
                }
                _ => Form::default(),
            });
        }
        Ok(Self { response, credits })
    }

    /// The rows that must not be negative: the response is an equilibrium, and pays no more than
    /// any profile does with its credit.
    fn rows(&self, context: &Context) -> Result<Vec<Row>, Halted> {
        let (forms, halt) = (&context.forms, &|| context.run.halt());
        let earned = forms.pays(self.response).form;
        let mut rows = forms.stays(self.response, halt)?;
        for (profile, credit) in self.credits.iter().enumerate() {
            halt()?;
            let row =
                forms.row(forms.pays(profile).form.plus(&Rational::ONE, credit).minus(&earned));
            if row.least() < RESOLUTION {
                rows.push(row);
            }
        }
        Ok(rows)
    }

    /// Offers the best strategy for these variables, found exactly. False if there is none.
    pub fn offer_optimum(&self, context: &Context) -> Result<bool, Halted> {
        let Context { run, forms, .. } = context;
        let walls = self.rows(context)?.into_iter().chain(forms.sides());
        let mut rows = vec![(forms.pays(self.response), Sense::Roof)];
        rows.extend(walls.map(|row| (row, Sense::Weak)));
        let optimum = exact::maximise(run.view, &rows, |_| true, &|| run.halt())?.optimum;
        Ok(optimum.map(|(approach, _)| run.offer(&approach)).transpose()?.is_some())
    }
}

/// The point with these shares of the corners.
pub(super) fn located(view: &Listed, shares: &[f64]) -> Point {
    let mut point = Point::default();
    view.polytope.locate(&shares.iter().copied().enumerate().collect::<Vec<_>>(), &mut point);
    point
}

fn at(row: &[f64], point: &Point) -> f64 {
    point.entries.iter().map(|&(corner, share)| row[corner] * share).sum()
}
