//! Any game as one table of payoffs, which the search of listed profiles solves.

use firstmover::{Constraint, Game, NormalForm, Numbers, Options, Rational};

use crate::support::problem;

/// The leader picks one of its actions, or in a security game a set of targets. Floors, caps and
/// constraints become constraints on how often each target is in the set.
pub fn expanded(game: &Game) -> Game {
    let (entries, mut limits) = (game.strategy_names().len(), game.constraints().to_vec());
    let unit =
        |set: u32| (0..entries).map(|entry| Rational::from(set >> entry & 1)).collect::<Vec<_>>();
    let mut sizes = 1..=1;
    if let Game::Security(game) = game {
        sizes = 0..=game.resources();
        for (index, target) in game.targets().iter().enumerate() {
            let (floor, cap) = (target.min_coverage.clone(), target.max_coverage.clone());
            limits.push(Constraint::new(unit(1 << index), Some(floor), Some(cap)));
        }
    }
    let sets = (0..1u32 << entries).filter(|set| sizes.contains(&(set.count_ones() as usize)));
    let sets: Vec<Vec<Rational>> = sets.map(unit).collect();
    let (problem, mut payoffs) = (problem(game, &Options::default()), Numbers::default());
    for player in (0..game.leader()).map(Some).chain([None]) {
        for response in problem.responses() {
            sets.iter()
                .for_each(|set| payoffs.push(&problem.payoff(player, &response, set)).unwrap());
        }
    }
    for limit in &mut limits {
        let total = |set: &Vec<Rational>| {
            set.iter().zip(&limit.coefficients).fold(Rational::ZERO, |sum, (a, b)| sum + a * b)
        };
        limit.coefficients = sets.iter().map(total).collect();
    }
    let shape = [game.follower_actions(), vec![sets.len()]].concat();
    NormalForm::from_shape(&shape, payoffs).unwrap().with_constraints(limits).unwrap().into()
}
