//! The paper's strategy within alpha of a supremum that is not attained.

use super::configuration::{Choice, Configuration, Goal};
use super::exact;
use super::forms::Form;
use super::{Context, Stop};
use crate::lp::exact::Sense;
use crate::number::{self, Rational};
use crate::solve::Concept;
use crate::solve::run::Play;
use crate::view::Germ;

/// Chooses the strategy to play, if the incumbent's worth is not attained. `home` is the
/// configuration in which the incumbent was found.
///
/// Where `home` leaves profiles open, the strategy of the widest margin may have a worse
/// equilibrium. The paper's second search then branches on it. `home` holds strategies that are
/// good enough, and each branch settles one more profile, so the search finds one.
pub(super) fn choose_strategy(context: &Context, mut home: Configuration) -> Result<(), Stop> {
    let run = context.run;
    let Some(incumbent) = run.incumbent().filter(|found| !found.worth.attained) else {
        return Ok(());
    };
    let enough = incumbent.worth.value - run.alpha();
    let floor = context.forms.level(&enough).max(Rational::ZERO);
    // The cuts of the first search rule out pieces that are good enough for this one.
    home.cuts.clear();
    let mut open = vec![home];
    while let Some(mut configuration) = open.pop() {
        let Some(strategy) = widest_margin(context, &mut configuration, &floor)? else { continue };
        let play = Play::evaluate(run.view, Concept::Pessimistic, strategy, &|| run.halt())?
            .expect("the configuration has an equilibrium");
        if play.value >= enough {
            run.choose(&play);
            return Ok(());
        }
        open.extend(configuration.split(context.run.view.profiles.number(&play.response)));
    }
    Err(Stop::Failed("HiGHS found no strategy within alpha of the supremum".into()))
}

/// The strategy that reaches the level `floor` and is furthest from the excluded equilibria.
fn widest_margin(
    context: &Context,
    configuration: &mut Configuration,
    floor: &Rational,
) -> Result<Option<Vec<Rational>>, Stop> {
    let (forms, halt) = (&context.forms, &|| context.run.halt());
    let goal = Goal::Margin(1.0);
    while let Some((choice, _)) = configuration.choose(context, goal, number::nearest(floor))? {
        let mut rows = vec![(forms.row(Form::constant(Rational::ONE)), Sense::Roof)];
        for &(profile, deviation) in &choice.escapes {
            let gain = forms.row(forms.gain(profile, deviation));
            rows.push((forms.row(gain.form.times(&(Rational::ONE / gain.scale))), Sense::Roof));
        }
        for &profile in &configuration.equilibria {
            let surplus = forms.pays(profile).form.minus(&Form::constant(floor.clone()));
            rows.push((forms.row(surplus), Sense::Weak));
            rows.extend(forms.stays(profile, halt)?.into_iter().map(|row| (row, Sense::Weak)));
        }
        rows.extend(forms.sides().map(|row| (row, Sense::Weak)));
        let settled = exact::maximise(forms.view, &rows, |margin| *margin > Germ::default(), halt)?;
        if let Some((approach, _)) = settled.optimum {
            return Ok(Some(approach.limit));
        }
        let escape = |row: &usize| choice.escapes.get(row.checked_sub(1)?).copied();
        let escapes = settled.binding.iter().filter_map(escape).collect();
        configuration.cuts.push(Choice { response: None, escapes });
    }
    Ok(None)
}
