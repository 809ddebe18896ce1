//! Solving time on the families that always finish, on one thread.

use firstmover::generate::{Family, Parameters, generate};
use firstmover::{Interaction, Solution};

use crate::Settings;
use crate::measure::{LIMIT, SUMMARY, head, options, solve, summary};

fn row(name: &str, family: Family, mut parameters: Parameters, seeds: u64) {
    let solved = |seed| -> Solution {
        parameters.seed = seed;
        solve(&generate(family, &parameters).expect("the shape is valid"), &options(LIMIT, 1))
    };
    summary(name, &(1..=seeds).map(solved).collect::<Vec<_>>());
}

fn seeds(settings: &Settings) -> u64 {
    if settings.quick { 1 } else { 10 }
}

pub fn easy(settings: &Settings) {
    head(&SUMMARY);
    let uniform = [(3, 25), (3, 70), (4, 14), (5, 14), (3, 200), (2, 200), (2, 1000)];
    let others = [(Family::Opposed, (3, 30)), (Family::Ties, (3, 20))];
    for (family, (players, actions)) in
        uniform.map(|size| (Family::Uniform, size)).into_iter().chain(others)
    {
        let name = format!("`{family}` {players}×{actions}");
        row(&name, family, Parameters::new(vec![actions; players], 0), seeds(settings));
    }
}

pub fn reductions(settings: &Settings) {
    head(&SUMMARY);
    let (vertices, clauses) = if settings.quick { (30, 4) } else { (60, 8) };
    let name = format!("`independent-set`, {vertices} vertices");
    row(&name, Family::IndependentSet, Parameters::new([vertices], 0), seeds(settings));
    for (satisfiable, answer) in [(true, "satisfiable"), (false, "unsatisfiable")] {
        let mut parameters = Parameters::new([5, clauses], 0);
        parameters.satisfiable = Some(satisfiable);
        let name = format!("`three-sat`, 5 variables, {clauses} clauses, {answer}");
        row(&name, Family::ThreeSat, parameters, seeds(settings));
    }
}

pub fn security(settings: &Settings) {
    head(&SUMMARY);
    for (attackers, targets, resources) in
        [(1, 300, 25), (1, 3000, 25), (1, 30_000, 25), (2, 50, 10), (3, 20, 5)]
    {
        let mut parameters = Parameters::new(vec![targets; attackers + 1], 0);
        (parameters.resources, parameters.interaction) =
            (Some(resources), Some(Interaction::Shared));
        let name = format!("attackers {attackers}, targets {targets}, resources {resources}");
        row(&name, Family::Security, parameters, seeds(settings));
    }
}
