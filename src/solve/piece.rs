//! The exact optimum of one piece of the leader's utility, for methods that find pieces in floats.

use super::region::{Condition, Optimum, Region};
use super::run::Run;
use crate::game::Deviation;
use crate::halt::Halted;
use crate::lp::Tableau;

/// Maximises the least that the `kept` profiles pay the leader, over the strategies at which each
/// of them is an equilibrium and each `broken` profile's deviation gains strictly. None if there
/// is no such strategy. At least one profile must be kept.
///
/// The optimum's approach is ready for [`Run::offer`], which finds what it really earns.
pub(super) fn optimum(
    run: &Run,
    kept: &[usize],
    broken: &[(usize, Deviation)],
) -> Result<Option<Optimum>, Halted> {
    let (mut region, mut tableau, halt) =
        (Region::new(run.view), Tableau::default(), &|| run.halt());
    region.start(kept[0], 0.0, &mut tableau);
    kept[1..].iter().for_each(|&profile| region.keep(profile, 0));
    broken
        .iter()
        .for_each(|&(profile, deviation)| region.push(Condition::Gains(profile, deviation), 0));
    let status = region.solve(&mut tableau, f64::NEG_INFINITY, halt)?;
    Ok(region.settle(&tableau, status, |_| true, halt)?.optimum)
}
