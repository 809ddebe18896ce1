//! From a finished run to its result.

use dashu_base::BitTest;

use super::{Climber, Incumbent, Play, Run, gap_between, polish};
use crate::halt::Halted;
use crate::number::{self, Rational};
use crate::solve::{Names, Proof, Solution, Termination};
use crate::view::{View, prospects_in};

/// The most digits, all entries together, of a strategy that is given in fractions.
const MAX_DIGITS: usize = 400_000;

/// The result of a run. `searched` is `Ok` if the method has ruled out everything better than the
/// incumbent; otherwise the run says why it stopped.
pub(crate) fn conclude(
    run: &Run<impl View>,
    climber: &mut impl Climber,
    searched: Result<(), Halted>,
    proof: Proof,
) -> Solution {
    let incumbent = run.incumbent();
    let termination = match (searched, &incumbent) {
        (Ok(()), Some(_)) => Termination::Optimal,
        (Ok(()), None) => Termination::NoEquilibrium,
        (Err(Halted), _) => run.stopped().expect("a halted run has a reason"),
    };
    let mut solution = Solution::blank(termination, proof, run.game.leader());
    solution.names = Names::of(run.game);
    solution.upper_bound =
        searched.is_err().then(|| run.upper_bound()).filter(|own| own.is_finite());
    let play = incumbent
        .as_ref()
        .map(|incumbent| polish::polished(run, climber, incumbent, searched.is_ok()));
    if let Some((incumbent, play)) = incumbent.as_ref().zip(play.as_ref()) {
        run.choose(play);
        add_play(run, play, &mut solution);
        if searched.is_ok() {
            add_supremum(run, incumbent, &mut solution);
        }
    }
    solution.warnings = run.warnings();
    // A game that is solved without a tree is its one node.
    solution.stats.nodes = run.nodes().max(searched.is_ok().into());
    solution.stats.solve_seconds = run.elapsed().as_secs_f64();
    run.monitor.report(|progress, exact| {
        (progress.lower_bound, progress.upper_bound) = (solution.lower_bound, solution.upper_bound);
        (progress.gap, progress.nodes) = (solution.gap, solution.stats.nodes);
        progress.elapsed_seconds = solution.stats.solve_seconds;
        progress.strategy.clone_from(&solution.strategy);
        *exact = play.map(|play| play.plan());
    });
    solution
}

fn add_play(run: &Run<impl View>, play: &Play, solution: &mut Solution) {
    let (lower, response) = (number::round_down(&play.value), play.response.clone());
    solution.lower_bound = Some(lower);
    solution.gap = solution.upper_bound.map(|upper| gap_between(lower, upper));
    solution.strategy = Some(play.strategy.iter().map(number::nearest).collect());
    solution.strategy_value = Some(number::nearest(&play.value));
    solution.exact.strategy = fractions(run, &play.strategy);
    solution.exact.strategy_value = Some(play.value.to_string());
    solution.names.response = Some(run.game.response_names(&response));
    solution.response = Some(response);
    if let Some(warning) = solution.set_lottery(run.game, play.lottery.as_ref(), &|| run.halt()) {
        run.warn(&warning.code, warning.message);
    }
    // Types answer a short strategy in about the time that one step of the search takes.
    let is_short = || play.strategy.iter().all(|share| share.denominator().bit_len() <= 64);
    let (is_quick, grace) = (run.game.has_independent_followers() && is_short(), run.grace());
    match prospects_in(run.view, run.game, &play.strategy, &|| if is_quick { Ok(()) } else { grace() }) {
        Ok(prospects) => solution.prospects = prospects,
        Err(Halted) => run.warn("prospects_omitted", "the run ended before it had worked out what each attacker might do; evaluate the strategy"),
    }
}

fn add_supremum(
    run: &Run<impl View>,
    Incumbent { worth, witness, .. }: &Incumbent,
    solution: &mut Solution,
) {
    solution.value = Some(number::nearest(&worth.value));
    solution.attained = Some(worth.attained);
    solution.exact.value = Some(worth.value.to_string());
    solution.lower_bound = Some(number::round_down(&worth.value));
    solution.upper_bound = Some(number::round_up(&worth.value));
    solution.gap = Some(0.0);
    if worth.attained {
        return;
    }
    let tied = witness.per_value.iter().flatten().filter(|multiple| !multiple.is_zero()).count();
    let is_long = !is_printed(std::iter::repeat_n(bits(&worth.value), tied));
    // For floats alone, twice a double's digits of the value are enough.
    let limit = witness.limit(&if is_long { shortened(&worth.value) } else { worth.value.clone() });
    solution.limit_strategy = Some(limit.iter().map(number::nearest).collect());
    solution.exact.limit_strategy = if is_long { omitted(run) } else { fractions(run, &limit) };
}

fn shortened(value: &Rational) -> Rational {
    let rounded = |value: &Rational| number::binary(number::nearest(value));
    let leading = rounded(value);
    rounded(&(value - &leading)) + leading
}

fn bits(share: &Rational) -> usize {
    share.numerator().bit_len() + share.denominator().bit_len()
}

/// Whether a strategy whose entries have so many bits is given in fractions.
fn is_printed(entries: impl Iterator<Item = usize>) -> bool {
    // Entries as short as a float are no burden, however many there are.
    entries.filter(|&bits| bits > 128).sum::<usize>() * 3 / 10 <= MAX_DIGITS
}

fn fractions(run: &Run<impl View>, strategy: &[Rational]) -> Option<Vec<String>> {
    if !is_printed(strategy.iter().map(bits)) {
        return omitted(run);
    }
    Some(strategy.iter().map(Rational::to_string).collect())
}

fn omitted(run: &Run<impl View>) -> Option<Vec<String>> {
    let message = format!(
        "a strategy's fractions have more than {MAX_DIGITS} digits in all, so it is given in \
         floats only; a certificate holds the optimum in full"
    );
    run.warn("exact_omitted", message);
    None
}
