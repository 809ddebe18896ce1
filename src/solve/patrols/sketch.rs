//! A first plan that needs no LP, for games whose LPs take long.

use super::outlook::Outlook;
use super::pricing::{Packer, Tours};
use crate::halt::Halted;
use crate::solve::run::Run;
use crate::view::{Lottery, View};

/// The most deployments in a sketch.
const ROUNDS: usize = 256;

/// How much sharper the attackers' choice gets with each deployment.
const SHARPENING: f64 = 2.0;

/// A lure is ahead by so many deployments' worth of its attacker's range.
const LEAD: f64 = 3.0;

/// First holds the attackers' payoffs down, and then does so again with a lure for each. Returns the
/// first coverage.
pub(super) fn sketch(
    run: &Run<impl View>,
    tours: &Tours,
    outlook: &Outlook,
) -> Result<Vec<f64>, Halted> {
    // A lottery may not have many more deployments than there are targets.
    let (most, mut first) = (ROUNDS.min(tours.game.targets().len()), Vec::new());
    for rounds in [most / 8, most].into_iter().filter(|&rounds| rounds > 0) {
        first = average(run, (tours, outlook), rounds, &[])?;
        let lures = outlook.lures(&first, LEAD / rounds as f64);
        if !lures.is_empty() {
            average(run, (tours, outlook), rounds, &lures)?;
        }
    }
    Ok(first)
}

/// Offers equal chances on a run of deployments, each packed against the attackers' answer to those
/// before it, and returns their coverage. That of each lure is kept to its share.
fn average(
    run: &Run<impl View>,
    (tours, outlook): (&Tours, &Outlook),
    rounds: usize,
    lures: &[(usize, f64)],
) -> Result<Vec<f64>, Halted> {
    let targets = tours.game.targets().len();
    let (mut packer, mut deployments) = (Packer::new(tours), Vec::<Vec<usize>>::new());
    let mut coverage = vec![0.0; targets];
    for round in 1..=rounds {
        run.halt()?;
        let (count, mut prices) =
            (round as f64, outlook.prices(&coverage, SHARPENING * round as f64));
        prices.iter_mut().for_each(|price| *price /= tours.unit);
        let most = prices.iter().map(|price| price.abs()).sum::<f64>() + 1.0;
        for &(target, share) in lures {
            let is_behind = coverage[target] * (count - 1.0) + 1.0 <= share * count;
            prices[target] = if is_behind { most } else { -most };
        }
        packer.set_prices(&prices, 1.0);
        let deployment = packer.pack(&[], 0);
        coverage.iter_mut().for_each(|share| *share *= (count - 1.0) / count);
        tours.fleet.covered(&deployment).into_iter().for_each(|at| coverage[at] += 1.0 / count);
        deployments.push(deployment);
    }
    let draws = deployments.iter().map(|tours| (&tours[..], 1.0 / rounds as f64));
    run.offer(&Lottery::rounded(tours.game, draws, 8))?;
    Ok(coverage)
}
