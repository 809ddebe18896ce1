//! Solving time on the families that always finish, on one thread.

use firstmover::Interaction;
use firstmover::generate::{Family, Parameters};

use crate::measure::{LIMIT, SUMMARY, head, summary};
use crate::series::Series;
use crate::{Settings, comparison};

pub fn easy(settings: &Settings) {
    let uniform = [(3, 25), (3, 70), (4, 14), (5, 14), (3, 200), (2, 200), (2, 1000)];
    let others = [(Family::Opposed, (3, 30)), (Family::Ties, (3, 20))];
    let sizes = uniform.map(|size| (Family::Uniform, size)).into_iter().chain(others);
    let rows = sizes.map(|(family, size)| Series::square(family, size));
    comparison::table(settings, settings.trim(3, rows), settings.seeds(10), LIMIT);
}

pub fn reductions(settings: &Settings) {
    head(&SUMMARY);
    let row = |name, family, parameters| {
        let series = Series::new(name, family, parameters);
        let solved = |seed| series.solve(seed, LIMIT);
        summary(&series.name, &(1..=settings.seeds(10)).map(solved).collect::<Vec<_>>());
    };
    let (vertices, clauses) = if settings.quick { (30, 4) } else { (60, 8) };
    let name = format!("`independent-set`, {vertices} vertices");
    row(name, Family::IndependentSet, Parameters::new([vertices], 0));
    for (satisfiable, answer) in [(true, "satisfiable"), (false, "unsatisfiable")] {
        let mut parameters = Parameters::new([5, clauses], 0);
        parameters.satisfiable = Some(satisfiable);
        let name = format!("`three-sat`, 5 variables, {clauses} clauses, {answer}");
        row(name, Family::ThreeSat, parameters);
    }
}

pub fn security(settings: &Settings) {
    let sizes = [(1, 300, 25), (1, 3000, 25), (1, 30_000, 25), (2, 50, 10), (3, 20, 5)];
    let rows = sizes.map(|(attackers, targets, resources)| {
        let mut parameters = Parameters::new(vec![targets; attackers + 1], 0);
        (parameters.resources, parameters.interaction) =
            (Some(resources), Some(Interaction::Shared));
        let name = format!("attackers {attackers}, targets {targets}, resources {resources}");
        Series::new(name, Family::Security, parameters)
    });
    comparison::table(settings, settings.trim(2, rows), settings.seeds(10), LIMIT);
}
