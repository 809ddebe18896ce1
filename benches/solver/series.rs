//! Games of one kind and size, one for each seed.

use firstmover::generate::{Family, Parameters, generate};
use firstmover::{Exact, Game, Options, Security, Solution};

use crate::measure::{options, solve};

pub struct Series {
    /// What a table calls it.
    pub name: String,
    make: Box<dyn Fn(u64) -> Game>,
    tolerance: u32,
}

impl Series {
    /// The seed in `parameters` is not used.
    pub fn new(name: String, family: Family, parameters: Parameters) -> Self {
        let make = move |seed| {
            let mut parameters = parameters.clone();
            parameters.seed = seed;
            generate(family, &parameters).expect("the shape is valid")
        };
        Self { name, make: Box::new(make), tolerance: 0 }
    }

    pub fn shaped(family: Family, shape: &[usize]) -> Self {
        Self::new(format!("`{family}` {shape:?}"), family, Parameters::new(shape, 0))
    }

    pub fn square(family: Family, (players, actions): (usize, usize)) -> Self {
        let name = format!("`{family}` {players}×{actions}");
        Self::new(name, family, Parameters::new(vec![actions; players], 0))
    }

    /// Independent attackers, of the family `security`, `scores` or `types`.
    pub fn attackers(family: Family, [targets, attackers, resources]: [usize; 3]) -> Self {
        let shape = match family {
            Family::Security => vec![targets; attackers + 1],
            _ => vec![targets, attackers],
        };
        let mut parameters = Parameters::new(shape, 0);
        parameters.resources = Some(resources);
        let name = format!("`{family}` {targets} × {attackers}, {resources} resources");
        Self::new(name, family, parameters)
    }

    /// Types in tables, each with as many actions as the leader.
    pub fn bayesian(actions: usize, types: usize) -> Self {
        let name = format!("`bayesian` {actions}×{actions}, {types} types");
        Self::new(name, Family::Bayesian, Parameters::new([actions, actions, types], 0))
    }

    pub fn with_tolerance(self, tolerance: u32) -> Self {
        Self { name: format!("{}, tolerance {tolerance}", self.name), tolerance, ..self }
    }

    /// Alters each game of a series of security games, given its seed.
    pub fn altered(self, note: &str, alter: impl Fn(Security, u64) -> Security + 'static) -> Self {
        let Self { name, make, tolerance } = self;
        let make = move |seed| match make(seed) {
            Game::Security(game) => alter(game, seed).into(),
            _ => panic!("not a security game"),
        };
        Self { name: format!("{name}, {note}"), make: Box::new(make), tolerance }
    }

    pub fn game(&self, seed: u64) -> Game {
        (self.make)(seed)
    }

    /// Pessimistic, on one thread.
    pub fn options(&self, time_limit: f64) -> Options {
        let mut options = options(time_limit, 1);
        options.follower_tolerance = Exact(self.tolerance.into());
        options
    }

    pub fn solve(&self, seed: u64, time_limit: f64) -> Solution {
        solve(&self.game(seed), &self.options(time_limit))
    }
}
