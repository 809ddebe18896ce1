//! The hunt for incumbents in a case.
//!
//! It stays inside every row, so the attackers have no ties, and its lotteries survive rounding.

use super::Setting;
use super::case::Case;
use super::planner::Planner;
use super::spoilers;
use crate::halt::Halted;
use crate::lp::sparse::{Fit, Status};
use crate::solve::search::hair;
use crate::view::View;

/// A lottery is offered after so many rounds of new deployments.
const OFFER_EVERY: usize = 16;

/// Anchors each attacker at its reply to a coverage, and moves to the best marginals for those
/// anchors, for as long as that gains. Then it [climbs](climb).
pub(super) fn ascend<V: View>(
    setting: &Setting<V>,
    planner: &mut Planner,
    mut coverage: Vec<f64>,
) -> Result<(), Halted> {
    let Setting { run, attackers, outlook, ceilings, .. } = setting;
    let (mut best, mut most) = (None, f64::NEG_INFINITY);
    loop {
        let rank = |attacker| ceilings.rank(attacker, outlook.reply(attacker, &coverage)?);
        let Some(ranks) = (0..attackers.len()).map(rank).collect() else { break };
        let case = Case { ranks, ..Case::default() };
        planner.load(attackers, case.rows(setting), attackers.groups());
        planner.relax(Fit::Inside, &|| run.halt())?;
        let gains = planner.marginals.estimate() > most + hair(run.view);
        if !gains {
            break;
        }
        (best, most, [coverage, _]) =
            (Some(case), planner.marginals.estimate(), planner.marginals.point());
    }
    best.map_or(Ok(()), |case| climb(setting, planner, case, 0))
}

/// Offers the best lottery that it finds in a case with all its anchors. The planner is left with
/// other rows.
pub(super) fn climb<V: View>(
    setting: &Setting<V>,
    planner: &mut Planner,
    mut case: Case,
    patience: usize,
) -> Result<(), Halted> {
    let (run, attackers) = (setting.run, setting.attackers);
    let (halt, before) = (&|| run.halt(), run.floor() + run.view.leader_noise());
    let mut rounds = 0;
    let mut offer = |planner: &Planner| {
        rounds += 1;
        if rounds % OFFER_EVERY == 0 && planner.lotteries.estimate() > run.floor() {
            run.offer(&planner.rounded())?;
        }
        Ok(())
    };
    // Each clear spoiler is ruled on as seems cheapest, until there is none.
    loop {
        planner.load(attackers, case.rows(setting), attackers.groups());
        planner.relax(Fit::Inside, halt)?;
        if planner.marginals.estimate() <= before {
            return Ok(());
        }
        let mut spoilers = spoilers::clear(setting, &case, &planner.marginals);
        if spoilers.is_empty() {
            if planner.generate((Fit::Inside, patience), halt, &mut offer)? != Status::Optimal {
                return Ok(());
            }
            spoilers = spoilers::clear(setting, &case, &planner.lotteries);
        }
        if spoilers.is_empty() {
            break;
        }
        // The worst quarter moves the optimum, and so what is cheapest for the rest.
        case.rulings.extend(&spoilers[..spoilers.len().div_ceil(4)]);
    }
    let estimate = planner.lotteries.estimate();
    if estimate <= before {
        return Ok(());
    }
    let earned = run.offer(&planner.rounded())?.map(|outcome| outcome.payoff.value);
    // Under pessimism, the limit of ever thinner margins is often the supremum.
    let is_spoilt =
        earned.is_some_and(|own| crate::number::nearest(&own) < estimate - 1e3 * hair(run.view));
    if attackers.is_pessimistic && !is_spoilt {
        planner.relax(Fit::Thin, halt)?;
        planner.generate((Fit::Thin, 0), halt, |_| Ok(()))?;
        let settled = planner.lotteries.settle(&|_| true, halt)?;
        settled.solution.map(|solution| run.offer(&planner.approach(&solution))).transpose()?;
    }
    Ok(())
}
