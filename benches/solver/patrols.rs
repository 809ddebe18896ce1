//! Kinds of resource, against column generation on HiGHS in the same run.

use std::time::Instant;

use firstmover::generate::{Family, Parameters, generate};
use firstmover::{Concept, Game, Rational, Security, Solution};

use crate::generation;
use crate::measure::{self, duration, head, is_solved, median};
use crate::settings::Settings;

const CONCEPTS: [Concept; 2] = [Concept::Optimistic, Concept::Pessimistic];

/// The seconds that each method gets on a hard game.
const HARD_LIMIT: f64 = 40.0;

fn game([targets, schedules, units]: [usize; 3], seed: u64) -> Game {
    let mut parameters = Parameters::new([targets, schedules], seed);
    parameters.resources = Some(units);
    generate(Family::Schedules, &parameters).expect("the size is valid")
}

fn solve(game: &Game, concept: Concept, limit: f64) -> Solution {
    let mut options = measure::options(limit, 1);
    options.concept = concept;
    measure::solve(game, &options)
}

/// The baseline's bounds and its seconds.
fn baseline(game: &Game, limit: f64) -> ([f64; 2], f64) {
    let started = Instant::now();
    (generation::solve(game, limit), started.elapsed().as_secs_f64())
}

pub fn against_highs(settings: &Settings) {
    head(&[
        "targets × schedules × units",
        "solved",
        "HiGHS",
        "optimistic",
        "pessimistic",
        "median ratios",
        "least ratios",
    ]);
    for size in settings.trim(1, [[100, 300, 15], [200, 1000, 20]]) {
        let (mut times, mut solved) = (Vec::new(), 0);
        for game in (1..=settings.seeds(10)).map(|seed| game(size, seed)) {
            let ([lower, upper], seconds) = baseline(&game, settings.limit());
            let ours = CONCEPTS.map(|concept| solve(&game, concept, settings.limit()));
            let agrees = |value: f64| (lower - 1e-3..=upper + 1e-3).contains(&value);
            assert!(
                ours[0].value.is_none_or(agrees),
                "{:?} against {lower} to {upper}",
                ours[0].value
            );
            solved += usize::from(ours.iter().all(is_solved));
            times.push([seconds, ours[0].stats.solve_seconds, ours[1].stats.solve_seconds]);
        }
        let [theirs, best, worst] =
            [0, 1, 2].map(|at| duration(median(times.iter().map(|own| own[at]))));
        let ratios = |at: usize| times.iter().map(move |own| own[0] / own[at]);
        let [usual, least] = [
            [1, 2].map(|at| median(ratios(at))),
            [1, 2].map(|at| ratios(at).fold(f64::MAX, f64::min)),
        ];
        println!(
            "| {} × {} × {} | {solved} of {} | {theirs} | {best} | {worst} | {:.1}, {:.1} | {:.1}, {:.1} |",
            size[0],
            size[1],
            size[2],
            times.len(),
            usual[0],
            usual[1],
            least[0],
            least[1],
        );
    }
}

/// The same game with attacker's payoffs that are all within a tenth of each other.
fn flattened(game: &Game) -> Game {
    let Game::Security(game) = game else { unreachable!("the family has security games") };
    let (mut attacker, ten) = (game.attackers()[0].clone(), Rational::from(10));
    attacker.covered.iter_mut().for_each(|own| *own = (&*own / &ten).floor().into());
    attacker
        .uncovered
        .iter_mut()
        .for_each(|own| *own = Rational::from((&*own / &ten).floor()) + Rational::from(90));
    let plain =
        Security::new(1, game.targets().to_vec(), vec![attacker]).expect("the game is valid");
    plain
        .with_kinds(game.kinds().unwrap_or_default().to_vec(), Vec::new())
        .expect("the kinds are valid")
        .into()
}

/// Games with just enough units to cover nearly everything, on which bounds close slowly.
pub fn hard(settings: &Settings) {
    let limit = settings.limit().min(HARD_LIMIT);
    let read = |path: &String| {
        let bytes = std::fs::read(path).expect("the game can be read");
        let name = path.rsplit('/').next().unwrap_or(path).to_owned();
        (
            name,
            firstmover::formats::read(&bytes, &Default::default()).expect("the game is valid").game,
        )
    };
    let flat = |size: [usize; 3]| {
        (format!("flat {} × {} × {}", size[0], size[1], size[2]), flattened(&game(size, 1)))
    };
    let games: Vec<_> = match &settings.games {
        Some(paths) => paths.iter().map(read).collect(),
        None => settings.trim(1, [[100, 300, 20], [200, 1000, 35]]).into_iter().map(flat).collect(),
    };
    head(&["game", "gap of HiGHS", "optimistic gap", "pessimistic gap"]);
    for (name, game) in games {
        let ([lower, upper], _) = baseline(&game, limit);
        let [best, worst] =
            CONCEPTS.map(|concept| solve(&game, concept, limit).gap.unwrap_or(f64::INFINITY));
        println!("| {name} | {:.4} | {best:.4} | {worst:.4} |", upper - lower);
    }
}
