//! Seeded small games with kinds of resource, and the table of all their deployments.

use std::collections::{BTreeMap, BTreeSet};

use firstmover::generate::{Family, Parameters, generate};
use firstmover::{
    Concept, Deployment, Duties, Game, Monitor, Rational, Resource, Routes, Security,
};
use rand::RngExt;
use serde_json::{Value, json};

use crate::brute_force::Problem;
use crate::games::{self, Rng, pick};
use crate::support::{fraction, read};

/// The targets of a schedule or a deployment, and the least that covering just those costs.
type Costs = BTreeMap<BTreeSet<usize>, Rational>;

/// A game of [`games::security`], with kinds in place of its resources. Its floors and constraints
/// may be out of their reach.
pub fn patrols(rng: &mut Rng, targets: usize, attackers: usize) -> Value {
    let mut game = games::security(rng, targets, attackers);
    let names: Vec<String> = (0..targets).map(|target| format!("t{target}")).collect();
    for (target, name) in game["targets"].as_array_mut().unwrap().iter_mut().zip(&names) {
        target["name"] = json!(name);
        if rng.random_bool(0.7) {
            target["min_coverage"] = json!(0);
        }
    }
    let some = |rng: &mut Rng| names.iter().filter(|_| rng.random_bool(0.45)).collect::<Vec<_>>();
    let costs = pick(rng, &[&["0"][..], &["0", "1/2", "1"], &["1/10", "1/3", "2"]]);
    let mut kinds = Vec::new();
    for _ in 0..pick(rng, &[1, 1, 2]) {
        let mut kind = json!({"count": pick(rng, &[0, 1, 1, 1, 2, 2, 3])});
        match rng.random_range(0..8) {
            0 => {}
            1 => kind["targets"] = json!(some(rng)),
            2 | 3 => {
                let base = pick(rng, &[json!("camp"), json!("t0"), json!(["ford", "t1"])]);
                let (length, dwell) = (rng.random_range(2..9), pick(rng, &[0.0, 0.5, 1.0]));
                kind["routes"] = json!({"base": base, "length": length, "dwell": dwell, "cost": pick(rng, costs)});
            }
            _ => {
                let schedule =
                    |rng: &mut Rng| json!({"targets": some(rng), "cost": pick(rng, costs)});
                kind["schedules"] = (0..rng.random_range(1..6)).map(|_| schedule(rng)).collect();
            }
        }
        kinds.push(kind);
    }
    let places = [&["camp".to_owned(), "ford".to_owned()], &names[..]].concat();
    let mut edges = Vec::new();
    for place in (1..places.len()).chain([2, places.len() - 1]) {
        let (to, length) =
            (&places[rng.random_range(0..place)], pick(rng, &[0.0, 1.0, 1.0, 1.5, 2.0]));
        edges.push(json!({"from": places[place], "to": to, "length": length}));
    }
    (game["resources"], game["edges"]) = (json!(kinds), json!(edges));
    game
}

/// The game, unless its floors are plainly out of reach.
pub fn try_read(game: &Value) -> Option<Game> {
    match firstmover::formats::read(game.to_string().as_bytes(), &Default::default()) {
        Ok(request) => Some(request.game),
        Err(error) => {
            assert_eq!(error.code, "infeasible_constraints", "{error}: {game}");
            None
        }
    }
}

pub fn is_feasible(game: &Game) -> bool {
    let checked = firstmover::check(game, &Default::default(), &Monitor::default());
    checked.inspect_err(|error| assert_eq!(error.code, "infeasible_constraints")).is_ok()
}

pub fn playable(game: &Value) -> Option<Game> {
    try_read(game).filter(is_feasible)
}

pub fn schedules(shape: [usize; 2], units: usize, seed: u64) -> Game {
    let mut parameters = Parameters::new(shape, seed);
    parameters.resources = Some(units);
    generate(Family::Schedules, &parameters).unwrap()
}

pub fn security(game: &Game) -> &Security {
    let Game::Security(game) = game else { panic!("not a security game") };
    game
}

/// The distances between all places, by Floyd and Warshall's method.
fn distances(game: &Security) -> BTreeMap<[&str; 2], Rational> {
    let ends = game.edges().iter().flat_map(|edge| [&*edge.from, &*edge.to]);
    let places: BTreeSet<&str> = ends.chain(game.targets().iter().map(|own| &*own.name)).collect();
    let mut known: BTreeMap<_, _> =
        places.iter().map(|&own| ([own, own], Rational::ZERO)).collect();
    for edge in game.edges() {
        lower(&mut known, [&*edge.from, &*edge.to], edge.length.clone());
        lower(&mut known, [&*edge.to, &*edge.from], edge.length.clone());
    }
    for &by in &places {
        for (&from, &to) in places.iter().flat_map(|from| places.iter().map(move |to| (from, to))) {
            if let Some(length) =
                known.get(&[from, by]).zip(known.get(&[by, to])).map(|(a, b)| a + b)
            {
                lower(&mut known, [from, to], length);
            }
        }
    }
    known
}

fn lower<K: Ord>(known: &mut BTreeMap<K, Rational>, key: K, value: Rational) {
    let entry = known.entry(key).or_insert(value.clone());
    *entry = value.min(entry.clone());
}

/// Tries every order of every set of targets.
fn trips(game: &Security, routes: &Routes) -> Costs {
    let (between, mut found) = (distances(game), Costs::new());
    for base in &routes.bases {
        let mut walks = vec![(BTreeSet::new(), &**base, Rational::ZERO)];
        while let Some((set, at, travel)) = walks.pop() {
            let whole = &travel + &between[&[at, &**base]];
            if &whole + &routes.dwell * Rational::from(set.len()) > routes.length {
                continue;
            }
            for (next, target) in
                game.targets().iter().enumerate().filter(|own| !set.contains(&own.0))
            {
                let Some(leg) = between.get(&[at, &*target.name]) else { continue };
                walks.push((
                    set.iter().copied().chain([next]).collect(),
                    &target.name,
                    &travel + leg,
                ));
            }
            if !set.is_empty() {
                lower(&mut found, set, whole * &routes.cost);
            }
        }
    }
    found
}

fn duties(game: &Security, kind: &Resource) -> Costs {
    let alone = |target: usize| (BTreeSet::from([target]), Rational::ZERO);
    match &kind.duties {
        Duties::AnyTarget => (0..game.targets().len()).map(alone).collect(),
        Duties::Targets(listed) => listed.iter().copied().map(alone).collect(),
        Duties::Routes(routes) => trips(game, routes),
        Duties::Schedules(listed) => listed.iter().fold(Costs::new(), |mut found, own| {
            lower(&mut found, own.targets.iter().copied().collect(), own.cost.clone());
            found
        }),
        _ => unreachable!(),
    }
}

fn deployments(game: &Security) -> Costs {
    let mut found = Costs::from([(BTreeSet::new(), Rational::ZERO)]);
    for kind in game.kinds().unwrap() {
        let schedules = duties(game, kind);
        for _ in 0..kind.count {
            for (covered, spent) in found.clone() {
                for (targets, cost) in &schedules {
                    lower(&mut found, &covered | targets, &spent + cost);
                }
            }
        }
    }
    found
}

/// The same game in normal form, with an action of the leader for each deployment.
pub fn table(game: &Game) -> Game {
    let (own, actions) = (security(game), game.follower_actions());
    let coverage = |covered: &BTreeSet<usize>| {
        (0..own.targets().len()).map(|at| Rational::from(u8::from(covered.contains(&at)))).collect()
    };
    let all: Vec<(Vec<_>, _)> =
        deployments(own).iter().map(|(set, cost)| (coverage(set), cost.clone())).collect();
    let problem = Problem { game, concept: Concept::Pessimistic, tolerance: Rational::ZERO };
    let payoffs = |player: Option<usize>| {
        let row = |response: Vec<usize>| {
            let payoff = |(coverage, cost): &(Vec<Rational>, Rational)| {
                let spent = if player.is_none() { cost.clone() } else { Rational::ZERO };
                (problem.payoff(player, &response, coverage) - spent).to_string()
            };
            all.iter().map(payoff).collect::<Value>()
        };
        let rows: Vec<Value> = problem.responses().into_iter().map(row).collect();
        actions
            .iter()
            .rev()
            .fold(rows, |rows, &count| rows.chunks(count).map(Value::from).collect())
            .remove(0)
    };
    let limit = |total: &dyn Fn(&[Rational]) -> Rational, ends: [Option<&Rational>; 2]| {
        let row: Vec<_> = all.iter().map(|(coverage, _)| total(coverage).to_string()).collect();
        let [min, max] = ends.map(|end| end.map(Rational::to_string));
        json!({"coefficients": row, "min": min, "max": max})
    };
    let ranges = own.targets().iter().enumerate().map(|(at, target)| {
        limit(
            &|coverage| coverage[at].clone(),
            [Some(&target.min_coverage), Some(&target.max_coverage)],
        )
    });
    let constraints = own.constraints().iter().map(|row| {
        let total = |coverage: &[Rational]| {
            coverage.iter().zip(&row.coefficients).fold(Rational::ZERO, |sum, (a, b)| sum + a * b)
        };
        limit(&total, [row.min.as_ref(), row.max.as_ref()])
    });
    let payoffs: Vec<_> = (0..actions.len()).map(Some).chain([None]).map(payoffs).collect();
    read(&json!({"payoffs": payoffs, "constraints": ranges.chain(constraints).collect::<Vec<_>>()}))
}

/// Checks that a short lottery can be carried out as given, and returns its coverage and its cost.
pub fn carried_out(game: &Security, lottery: &[Deployment]) -> (Vec<Rational>, Rational) {
    let index = |name: &String| game.targets().iter().position(|own| own.name == *name).unwrap();
    let kinds: Vec<_> =
        game.kinds().unwrap().iter().map(|kind| (kind, duties(game, kind))).collect();
    let (mut coverage, mut spent, mut total) =
        (vec![Rational::ZERO; game.targets().len()], Rational::ZERO, Rational::ZERO);
    assert!(lottery.len() <= game.targets().len() + 2);
    for deployment in lottery {
        let (chance, mut units, mut covered) =
            (fraction(&deployment.exact_probability), BTreeSet::new(), BTreeSet::new());
        assert!(chance > Rational::ZERO);
        for own in &deployment.assignments {
            let (kind, schedules) =
                kinds.iter().find(|(kind, _)| kind.name == own.resource).unwrap();
            assert!(
                (1..=kind.count).contains(&own.unit) && units.insert((&own.resource, own.unit))
            );
            let targets: BTreeSet<usize> = own.targets.iter().map(index).collect();
            let mut cost = schedules[&targets].clone();
            match &kind.duties {
                Duties::Schedules(listed) => {
                    let named =
                        listed.iter().find(|schedule| schedule.name == own.schedule).unwrap();
                    assert_eq!(targets, named.targets.iter().copied().collect());
                    cost = named.cost.clone();
                }
                Duties::Routes(routes) => {
                    assert_eq!(
                        walked(game, routes, own.path.as_ref().unwrap(), &own.targets)
                            * &routes.cost,
                        cost
                    );
                }
                _ => assert_eq!(own.path, None),
            }
            assert_eq!(own.cost, cost.to_f64().value());
            spent += cost * &chance;
            covered.extend(targets);
        }
        covered.into_iter().for_each(|target| coverage[target] += &chance);
        total += chance;
    }
    assert_eq!(total, Rational::ONE);
    (coverage, spent)
}

/// Checks a path against the map and the shift, and returns its length.
fn walked(game: &Security, routes: &Routes, path: &[String], stops: &[String]) -> Rational {
    assert!(routes.bases.contains(&path[0]) && path.first() == path.last());
    let mut places = path.iter();
    assert!(stops.iter().all(|stop| places.any(|place| place == stop)));
    let travel = path.windows(2).fold(Rational::ZERO, |sum, leg| {
        let joins = |edge: &&firstmover::Edge| {
            leg == [&*edge.from, &*edge.to] || leg == [&*edge.to, &*edge.from]
        };
        sum + game.edges().iter().filter(joins).map(|edge| &edge.length).min().unwrap()
    });
    assert!(&travel + &routes.dwell * Rational::from(stops.len()) <= routes.length);
    travel
}
