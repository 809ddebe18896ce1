//! `multi-lp`: the optimistic problem, by one LP for each profile.

use super::configuration::Choice;
use super::model::{Model, SLACK};
use super::{Context, Stop, by_ceiling};

pub(super) fn solve(context: &Context) -> Result<(), Stop> {
    let Context { run, forms, highs } = context;
    for (ceiling, profile) in by_ceiling(run.view) {
        run.bound(ceiling);
        run.count_node()?;
        let mut model = Model::new(forms, SLACK);
        model.objective = model.at_strategy(&forms.pays(profile).values());
        for row in forms.stays(profile, &|| run.halt())? {
            model.require(model.at_strategy(&row.entries).geq(-SLACK));
        }
        // An LP is solved again exactly if it may beat the incumbent, or if HiGHS gives up on it.
        let promising = match highs.solve(model) {
            Err(Stop::Failed(_)) => true,
            solved => solved?.is_some_and(|point| point.bound + SLACK >= context.floor()),
        };
        if promising && let Ok(piece) = context.settle(&[profile], &Choice::default())? {
            run.offer(&piece.approach)?;
        }
    }
    Ok(())
}
