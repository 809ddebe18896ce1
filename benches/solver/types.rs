//! Solving time against many types of attacker or follower, on one thread.

use firstmover::generate::Family;
use firstmover::{Attacker, Security, Target};

use crate::Settings;
use crate::goals::{self, Goal};
use crate::measure::{SUMMARY, duration, head};
use crate::series::Series;

/// Targets, types and resources, with the goal in seconds: three times what a prototype of the
/// method took in floats, and no less than 20 ms.
const TYPES: [([usize; 3], f64); 7] = [
    ([100, 3, 25], 0.02),
    ([1000, 2, 250], 0.02),
    ([20, 6, 10], 0.02),
    ([40, 8, 20], 0.36),
    ([1000, 5, 250], 0.33),
    ([200, 8, 50], 0.69),
    ([70, 12, 35], 3.9),
];

/// The same game with every target like its first.
fn identical(game: Security, _seed: u64) -> Security {
    let (first, count) = (&game.targets()[0], game.targets().len());
    let target =
        |own: &Target| Target::new(&own.name, first.covered.clone(), first.uncovered.clone());
    let attacker = |own: &Attacker| {
        let [covered, uncovered] =
            [&own.covered, &own.uncovered].map(|all| vec![all[0].clone(); count]);
        Attacker::new(&own.name, covered, uncovered)
    };
    let attackers = game.attackers().iter().map(attacker).collect();
    Security::new(game.resources(), game.targets().iter().map(target).collect(), attackers)
        .expect("the game is valid")
}

pub fn attackers(settings: &Settings) {
    let spread = TYPES.map(|(size, goal)| Goal(Series::attackers(Family::Types, size), goal));
    let tied = [
        Series::attackers(Family::Security, [44, 4, 4]).altered("identical targets", identical),
        Series::attackers(Family::Scores, [60, 3, 12]),
        Series::attackers(Family::Scores, [40, 6, 8]),
    ];
    let mut goals = settings.trim(3, spread);
    goals.extend(settings.trim(2, tied.map(|series| Goal(series, 2.0))));
    goals::table(settings, goals);
}

/// Only 200 types have a goal in seconds. The others have theirs in `mip`, and here share that one.
pub fn tables(settings: &Settings) {
    let sizes: &[_] =
        if settings.quick { &[(5, 10), (10, 2)] } else { &[(5, 50), (5, 200), (10, 6), (20, 4)] };
    let goal = |&(actions, types)| Goal(Series::bayesian(actions, types), 5.0);
    goals::table(settings, sizes.iter().map(goal).collect());
}

/// The most types that are solved at 30 targets.
pub fn most(settings: &Settings) {
    head(&SUMMARY);
    let usual: &[_] = if settings.quick { &[2, 4] } else { &[12, 14, 16, 18, 20, 22, 24, 28, 32] };
    let series = |types| Series::attackers(Family::Types, [30, types, 15]);
    let most = goals::climb(settings, settings.types.as_deref().unwrap_or(usual), series);
    let most = most.map_or("none of those tried".into(), |types| types.to_string());
    println!("\nThe most types solved in {}: {most}.", duration(settings.limit()));
}
