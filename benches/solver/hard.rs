//! `team` games: against another commit, on two threads, and as large as they can be solved.

use firstmover::generate::Family;
use firstmover::{Game, NormalForm, Numbers};

use crate::measure::{LIMIT, SUMMARY, duration, head, is_solved, options, solve, summary};
use crate::series::Series;
use crate::{Settings, comparison};

/// The limit when comparing with a baseline, in seconds.
const COMPARISON_LIMIT: f64 = 20.0;

fn series(actions: usize) -> Series {
    Series::square(Family::Team, (3, actions))
}

fn games(settings: &Settings, actions: usize) -> impl Iterator<Item = Game> {
    (1..=settings.seeds(10)).map(move |seed| series(actions).game(seed))
}

pub fn team(settings: &Settings) {
    let sizes = if settings.quick { [8, 10] } else { [12, 15] };
    comparison::table(settings, sizes.map(series), settings.seeds(10), COMPARISON_LIMIT);
}

/// A `team` game in thousandths. `change` gives each follower's payoff from the team's, the follower's
/// number, and a payoff of its own in a `uniform` game.
fn varied(actions: usize, seed: u64, change: fn(f64, usize, f64) -> f64) -> Game {
    let doubles = |family, seed| match Series::square(family, (3, actions)).game(seed) {
        Game::NormalForm(game) => game.payoffs().doubles().to_vec(),
        _ => unreachable!("the family has tables"),
    };
    let pairs = doubles(Family::Team, seed).into_iter().zip(doubles(Family::Uniform, !seed));
    let payoff = |(at, (team, own)): (usize, (f64, f64))| {
        let ([team, own], player) =
            ([team, own].map(|one| (1e3 * one).round()), at / actions.pow(3));
        if player < 2 { change(team, player, own) } else { team }
    };
    let payoffs = Numbers::from_doubles(pairs.enumerate().map(payoff).collect());
    payoffs.and_then(|own| NormalForm::from_shape(&[actions; 3], own)).expect("it fits").into()
}

/// Games that are like a team, on one thread.
pub fn kin(settings: &Settings) {
    head(&SUMMARY);
    let row = |name: &str, actions: usize, change| {
        let solved = |seed| solve(&varied(actions, seed, change), &options(settings.limit(), 1));
        let solutions: Vec<_> = (1..=settings.seeds(10)).map(solved).collect();
        summary(&format!("3×{actions}, {name}"), &solutions);
    };
    let sizes: &[usize] = if settings.quick { &[8] } else { &[16, 20] };
    row("a team", sizes[0], |team, _, _| team);
    row("rescaled and shifted", sizes[0], |team, follower, _| [team, 3.0 * team - 700.0][follower]);
    for &actions in sizes {
        // Nine tenths of the variance are shared.
        row("correlated at 0.9", actions, |team, _, own| 3.0 * team + own);
    }
}

/// The last column is what the machine allows: the gain from solving two copies side by side.
pub fn threads(settings: &Settings) {
    head(&[
        "game",
        "one thread, total",
        "two threads, total",
        "ratio",
        "ratio for two separate solves",
    ]);
    let actions = if settings.quick { 12 } else { 16 };
    let (mut one, mut two, mut side_by_side) = (0.0, 0.0, 0.0);
    for game in games(settings, actions) {
        let [alone, shared] = [1, 2].map(|threads| solve(&game, &options(LIMIT, threads)));
        assert!(is_solved(&alone));
        assert_eq!((&alone.exact.value, alone.attained), (&shared.exact.value, shared.attained));
        one += alone.stats.solve_seconds;
        two += shared.stats.solve_seconds;
        let copy = || solve(&game, &options(LIMIT, 1)).stats.solve_seconds;
        side_by_side += std::thread::scope(|scope| {
            let other = scope.spawn(copy);
            f64::midpoint(copy(), other.join().expect("no panic"))
        });
    }
    let ratios = format!("{:.2} | {:.2}", one / two, 2.0 * one / side_by_side);
    println!("| `team` 3×{actions} | {} | {} | {ratios} |", duration(one), duration(two));
}

/// Goes up the sizes, on two threads, until fewer than half of the games are solved.
pub fn frontier(settings: &Settings) {
    head(&SUMMARY);
    let usual: &[usize] = if settings.quick { &[14] } else { &[20, 24, 26] };
    for &actions in settings.actions.as_deref().unwrap_or(usual) {
        let solutions: Vec<_> = games(settings, actions)
            .map(|game| solve(&game, &options(settings.limit(), 2)))
            .collect();
        summary(&format!("`team` 3×{actions}"), &solutions);
        if 2 * solutions.iter().filter(|solution| is_solved(solution)).count() < solutions.len() {
            break;
        }
    }
}
