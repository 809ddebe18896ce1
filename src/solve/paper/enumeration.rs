//! `enumeration`: the paper's Algorithm 1, over every set of profiles as the set of equilibria.

use super::configuration::{Choice, Configuration};
use super::{Context, Stop, approximation, by_ceiling};

pub(super) fn solve(context: &Context) -> Result<(), Stop> {
    let (ceilings, profiles): (Vec<_>, Vec<_>) = by_ceiling(context.run.view).into_iter().unzip();
    let mut home = Configuration::default();
    for (first, ceiling) in ceilings.into_iter().enumerate() {
        // Each set that is left has only this profile and later ones.
        context.run.bound(ceiling);
        visit(context, vec![profiles[first]], &profiles[first + 1..], &mut home)?;
    }
    approximation::choose_strategy(context, home)
}

/// Solves the configuration with these equilibria, and all that add some of the `later` profiles.
/// Sets `home` to any in which it finds a new incumbent.
fn visit(
    context: &Context,
    equilibria: Vec<usize>,
    later: &[usize],
    home: &mut Configuration,
) -> Result<(), Stop> {
    let run = context.run;
    run.count_node()?;
    // More equilibria leave fewer strategies and pay no more, so this rules out the larger sets too.
    if context.settle(&equilibria, &Choice::default())?.is_err() {
        return Ok(());
    }
    let excluded = (0..run.view.profiles.count()).filter(|p| !equilibria.contains(p)).collect();
    let mut configuration = Configuration { equilibria, excluded, cuts: Vec::new() };
    if context.may_improve(&mut configuration)? {
        while let Some((piece, _)) = context.best_piece(&mut configuration)? {
            // Every profile is settled, so the piece earns its worth.
            run.offer(&piece.approach)?;
            configuration.cuts.push(piece.cut);
            home.clone_from(&configuration);
        }
    }
    for (index, &profile) in later.iter().enumerate() {
        let larger = [&configuration.equilibria[..], &[profile]].concat();
        visit(context, larger, &later[index + 1..], home)?;
    }
    Ok(())
}
