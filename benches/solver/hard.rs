//! `team` games: against another commit, on two threads, and as large as they can be solved.

use std::io::Write;
use std::process::{Command, Stdio};

use firstmover::generate::Family;
use firstmover::{Game, Solution};

use crate::Settings;
use crate::measure::{LIMIT, SUMMARY, duration, head, is_solved, options, solve, square, summary};

const SEEDS: u64 = 10;

/// The limit when comparing with a baseline, in seconds.
const COMPARISON_LIMIT: f64 = 20.0;

fn games(actions: usize) -> impl Iterator<Item = Game> {
    (1..=SEEDS).map(move |seed| square(Family::Team, (3, actions), seed))
}

fn solved_by(binary: &str, game: &Game) -> Solution {
    let arguments = ["solve", "-", "--json", "--time-limit", &COMPARISON_LIMIT.to_string()];
    let command =
        Command::new(binary).args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
    let (mut child, mut body) = (command.expect("the baseline starts"), Vec::new());
    firstmover::formats::write_json(game, &mut body).expect("memory takes it");
    child.stdin.take().expect("it is piped").write_all(&body).expect("the baseline reads");
    serde_json::from_slice(&child.wait_with_output().expect("it ends").stdout)
        .expect("it prints a result")
}

pub fn team(settings: &Settings) {
    head(&SUMMARY);
    for actions in if settings.quick { [8, 10] } else { [12, 15] } {
        let ours: Vec<_> =
            games(actions).map(|game| solve(&game, &options(COMPARISON_LIMIT, 1))).collect();
        summary(&format!("`team` 3×{actions}"), &ours);
        let Some(binary) = &settings.baseline else { continue };
        let theirs: Vec<_> = games(actions).map(|game| solved_by(binary, &game)).collect();
        for (ours, theirs) in ours.iter().zip(&theirs).filter(|(a, b)| is_solved(a) && is_solved(b))
        {
            assert_eq!(ours.exact.value, theirs.exact.value);
        }
        summary(&format!("`team` 3×{actions}, baseline"), &theirs);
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
    for game in games(actions) {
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

/// Goes up in size, on two threads, until fewer than half of the games are solved.
pub fn frontier(settings: &Settings) {
    head(&SUMMARY);
    let (smallest, limit) = if settings.quick { (14, 0.2) } else { (18, LIMIT) };
    for actions in (smallest..).step_by(2) {
        let solutions: Vec<_> =
            games(actions).map(|game| solve(&game, &options(limit, 2))).collect();
        summary(&format!("`team` 3×{actions}"), &solutions);
        if 2 * solutions.iter().filter(|solution| is_solved(solution)).count() < solutions.len() {
            break;
        }
    }
}
