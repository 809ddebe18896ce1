//! Security games with a tolerance, intervals or limits on zones, on one thread.

use firstmover::generate::Family;
use firstmover::{Constraint, Rational, Security, Solution};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::Settings;
use crate::goals::{self, Goal};
use crate::measure::{SUMMARY, duration, head, is_solved};
use crate::series::Series;

/// For each fifth of the targets, a limit in percent of a fifth of the resources.
type Shares = [usize; 5];

/// A plan without limits gives each zone about 100.
const MAXIMUMS: Shares = [70, 75, 80, 85, 90];

/// The last two minimums leave the other zones less than even their maximums would.
const BANDS: [Shares; 2] = [[50, 50, 50, 155, 160], [70, 75, 80, 170, 175]];

/// A `security` game with a resource for every five targets.
pub fn plain(targets: usize, attackers: usize) -> Series {
    Series::attackers(Family::Security, [targets, attackers, (targets / 5).max(1)])
}

/// Moves each end of each attacker's payoff outwards by its own amount, up to 2, in whole `parts` of 1.
fn widened(game: Security, seed: u64, parts: u32) -> Security {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let mut amount = || Rational::from(random.random_range(0..=2 * parts)) / Rational::from(parts);
    let mut widen = |payoffs: &mut Vec<Rational>| {
        let highs = payoffs.iter().map(|payoff| payoff + amount()).collect();
        payoffs.iter_mut().for_each(|payoff| *payoff -= amount());
        Some(highs)
    };
    let mut attackers = game.attackers().to_vec();
    for attacker in &mut attackers {
        attacker.covered_high = widen(&mut attacker.covered);
        attacker.uncovered_high = widen(&mut attacker.uncovered);
    }
    Security::new(game.resources(), game.targets().to_vec(), attackers).expect("the game is valid")
}

fn zoned(game: Security, minimums: Option<Shares>, maximums: Shares) -> Security {
    let targets = game.targets().len();
    let amount = |share: usize| Rational::from(share * game.resources()) / Rational::from(500);
    let limits = |zone: usize| {
        let members = (0..targets).map(|target| u8::from(5 * target / targets == zone).into());
        let min = minimums.map(|shares| amount(shares[zone]));
        Constraint::new(members.collect(), min, Some(amount(maximums[zone])))
    };
    let constraints = (0..5).map(limits).collect();
    game.with_constraints(constraints).expect("the limits are valid")
}

pub fn one_attacker(settings: &Settings) {
    let sizes: &[_] = if settings.quick { &[(20, 1.0)] } else { &[(10_000, 1.0), (100_000, 10.0)] };
    let all = |&(targets, seconds)| {
        let intervals = |note, parts| {
            plain(targets, 1).altered(note, move |game, seed| widened(game, seed, parts))
        };
        [
            plain(targets, 1).with_tolerance(1),
            intervals("intervals in tenths", 10),
            intervals("intervals in hundredths", 100),
        ]
        .map(|series| Goal(series, seconds))
    };
    goals::table(settings, sizes.iter().flat_map(all).collect());
}

/// The last column counts the games in which the limits are proved to bind: the value is lower than
/// without the maximums or, where there are minimums too, than without those.
pub fn zones(settings: &Settings) {
    head(&[&SUMMARY[..], &Goal::COLUMNS, &["limits bind"]].concat());
    let targets = if settings.quick { 100 } else { 2000 };
    for tolerant in [false, true] {
        let free =
            || if tolerant { plain(targets, 1).with_tolerance(1) } else { plain(targets, 1) };
        let limited = |note, minimums, maximums| {
            free().altered(note, move |game, _| zoned(game, minimums, maximums))
        };
        let rows = [
            (Goal(limited("five maximums", None, MAXIMUMS), 1.0), free()),
            (
                Goal(limited("five maximums and minimums", Some(BANDS[0]), BANDS[1]), 10.0),
                limited("their maximums", None, BANDS[1]),
            ),
        ];
        for (goal, looser) in rows {
            let solutions = goal.attempt(settings);
            let binds = |&(seed, solution): &(u64, &Solution)| {
                is_solved(solution)
                    && solution.upper_bound < looser.solve(seed, goal.time_limit()).lower_bound
            };
            let bound = (1..).zip(&solutions).filter(binds).count();
            println!("| {} | {bound} of {} |", goal.cells(&solutions), solutions.len());
        }
    }
}

/// The most targets that are solved with a tolerance and several attackers.
pub fn most_targets(settings: &Settings) {
    head(&SUMMARY);
    let usual: &[_] = if settings.quick { &[5] } else { &[5, 10, 20, 50, 100, 300, 1000, 10_000] };
    let sizes = settings.targets.as_deref().unwrap_or(usual);
    let reach = |&attackers: &usize| {
        let most = goals::climb(settings, sizes, |size| plain(size, attackers).with_tolerance(1));
        let most = most.map_or("none of those tried".into(), |targets| targets.to_string());
        format!("{most} with {attackers} attackers")
    };
    let reached: Vec<_> =
        settings.attackers.as_deref().unwrap_or(&[2, 4, 8]).iter().map(reach).collect();
    println!(
        "\nThe most targets solved in {}: {}.",
        duration(settings.limit()),
        reached.join(", ")
    );
}
