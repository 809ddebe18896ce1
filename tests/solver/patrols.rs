//! Kinds of resource: the search, held to tables of all deployments, and plans of the caller's own.

use firstmover::generate::Family;
use firstmover::{Concept, Monitor, Rational, SolveError, Termination};
use rand::RngExt;
use serde_json::{Value, json};

use crate::games::{self, pick, seeds};
use crate::patrol_games::{
    carried_out, is_feasible, patrols, playable, schedules, security, table, try_read,
};
use crate::support::{
    CONCEPTS, answer, answer_of, assert_encloses, earned, family, fraction, fractions, options,
    read, recording,
};

/// One guard, who watches any two of three places, or the first alone for less.
fn triangle() -> Value {
    let target = |name: &str| json!({"name": name, "covered": 0, "uncovered": -6});
    json!({
        "resources": [{"name": "guard", "schedules": [
            {"name": "north", "targets": ["a", "b"], "cost": 1},
            {"name": "south", "targets": ["b", "c"], "cost": 1},
            {"name": "west", "targets": ["a", "c"], "cost": 1},
            {"name": "post", "targets": ["a"], "cost": 0.25}]}],
        "targets": [target("a"), target("b"), target("c")],
        "attackers": [{"covered": [0, 0, 0], "uncovered": [3, 3, 3]}]
    })
}

#[test]
fn small_games_agree_with_the_table_of_all_their_deployments() {
    let (mut refused, mut unattained, mut apart) = (0, 0, 0);
    for mut rng in seeds(250) {
        let (targets, attackers) =
            pick(&mut rng, &[(2, 3), (3, 1), (3, 2), (4, 1), (4, 2), (5, 1)]);
        let json = patrols(&mut rng, targets, attackers);
        let Some(game) = try_read(&json) else { continue };
        let (table, tolerance) = (table(&game), pick(&mut rng, &["0", "0", "1/2"]));
        assert_eq!(is_feasible(&game), is_feasible(&table), "{json}");
        if !is_feasible(&game) {
            refused += 1;
            continue;
        }
        let [worst, best] = CONCEPTS.map(|concept| {
            let found = answer_of(&json, &options(concept, tolerance));
            assert_eq!(
                found,
                answer(&table, &options(concept, tolerance)),
                "{concept:?}, {tolerance}: {json}"
            );
            found
        });
        unattained += usize::from(worst.as_ref().is_some_and(|own| !own.1));
        apart += usize::from(worst.map(|own| own.0) != best.map(|own| own.0));
    }
    assert!(refused > 5 && unattained > 20 && apart > 20, "{refused}, {unattained}, {apart}");
}

#[test]
fn units_that_take_any_target_are_plain_resources_even_with_intervals() {
    for mut rng in seeds(80) {
        let (targets, attackers) = pick(&mut rng, &[(3, 2), (4, 2), (6, 1), (7, 1)]);
        let mut game = games::security(&mut rng, targets, attackers);
        for attacker in game["attackers"].as_array_mut().unwrap() {
            for payoff in attacker["uncovered"].as_array_mut().unwrap() {
                let low = payoff.as_i64().unwrap();
                *payoff = json!([low, low + rng.random_range(0..3)]);
            }
        }
        let mut kinds = game.clone();
        kinds["resources"] = json!([{"count": game["resources"]}]);
        for concept in CONCEPTS {
            let options = options(concept, pick(&mut rng, &["0", "1/4"]));
            assert_eq!(answer_of(&kinds, &options), answer_of(&game, &options), "{kinds}");
        }
    }
}

#[test]
fn payoffs_too_close_for_floats_are_told_apart() {
    for mut rng in seeds(40) {
        let mut json = patrols(&mut rng, 4, 1);
        for field in ["covered", "uncovered"] {
            for payoff in json["attackers"][0][field].as_array_mut().unwrap() {
                let nudge = fraction("1e-30") * Rational::from(rng.random_range(-2..3));
                *payoff = json!((Rational::from(payoff.as_i64().unwrap()) + nudge).to_string());
            }
        }
        let Some(game) = playable(&json) else { continue };
        for options in CONCEPTS.map(|concept| options(concept, "0")) {
            assert_eq!(answer_of(&json, &options), answer(&table(&game), &options), "{json}");
        }
    }
}

#[test]
fn games_with_too_many_deployments_to_list_are_proved() {
    // With enough units to cover nearly everything, overlaps keep the marginals out of reach.
    for (seed, units) in [(1, 3), (2, 6), (3, 8), (4, 9)] {
        let game = schedules([30, 40], units, seed);
        let mut threaded = options(Concept::Pessimistic, "0");
        threaded.threads = 2;
        let [worst, best] = CONCEPTS.map(|concept| answer(&game, &options(concept, "0")).unwrap());
        assert!(worst.0 <= best.0 && best.1);
        assert_eq!(answer(&game, &threaded), Some(worst));
    }
}

#[test]
fn a_stopped_search_has_a_lottery_and_proves_its_bounds() {
    let mut stopped = 0;
    for mut rng in seeds(60) {
        let json = patrols(&mut rng, 4, 2);
        let Some(game) = playable(&json) else { continue };
        let mut options = options(pick(&mut rng, &CONCEPTS), pick(&mut rng, &["0", "1/2"]));
        let Some((value, _)) = answer(&game, &options) else { continue };
        options.node_limit = Some(rng.random_range(1..5));
        let monitor = Monitor::default();
        if rng.random_bool(0.2) {
            monitor.cancel();
        }
        let solution = firstmover::solve_with(&game, &options, &monitor).unwrap();
        stopped += usize::from(solution.termination != Termination::Optimal);
        assert_encloses(solution.lower_bound, solution.upper_bound, &value);
        let verified = firstmover::verify(&game, &solution.certificate.as_ref().unwrap()[..]);
        assert!(fraction(&verified.unwrap().upper_bound.unwrap()) >= value, "{json}");
        assert!(solution.strategy.is_none() || earned(&game, &options, &solution) <= value);
        assert!(solution.strategy.is_some() || json["interaction"] == "shared", "{json}");
    }
    assert!(stopped > 15, "{stopped}");
}

#[test]
fn a_result_is_worth_the_same_by_its_deployments_and_no_less_by_its_coverage() {
    for mut rng in seeds(60) {
        let json = patrols(&mut rng, 5, 1);
        let Some(game) = playable(&json) else { continue };
        let solution = firstmover::solve(&game, &Default::default()).unwrap();
        let (lottery, none) = (solution.deployments.unwrap(), &Rational::ZERO);
        let stated = firstmover::evaluate_deployments(&game, &lottery, none).unwrap();
        assert_eq!(Some(stated.worst.unwrap().exact_value), solution.exact.strategy_value);
        assert_eq!((stated.cost, stated.deployments), (solution.cost, Some(lottery)));

        let coverage = fractions(&solution.exact.strategy.unwrap());
        let realised = firstmover::evaluate(&game, &coverage, none).unwrap();
        let (given, cost) = carried_out(security(&game), &realised.deployments.unwrap());
        assert!(given == coverage && cost <= fraction(&solution.exact.cost.unwrap()), "{json}");

        let floats: Vec<_> =
            solution.strategy.unwrap().iter().map(|own| fraction(&own.to_string())).collect();
        let rounded = firstmover::evaluate(&game, &floats, none).unwrap().strategy;
        assert!(rounded.iter().zip(realised.strategy).all(|(a, b)| (a - b).abs() < 2e-8), "{json}");
    }
}

#[test]
fn a_coverage_is_realised_at_the_least_cost_or_refused() {
    let game = read(&triangle());
    let evaluate =
        |shares: [&str; 3]| firstmover::evaluate(&game, &shares.map(fraction), &Rational::ZERO);
    // A quarter of each pair costs 0.75. South and the post, half the time each, cost less.
    assert_eq!(evaluate(["1/2", "1/2", "1/2"]).unwrap().cost, Some(0.625));
    assert_eq!(evaluate(["1", "1/2", "0"]).unwrap().cost, Some(0.625));
    assert_eq!(evaluate(["0.6667", "0.6667", "0.6667"]).unwrap().deployments.unwrap().len(), 3);
    let refused = evaluate(["0", "1/2", "0"]).unwrap_err();
    assert_eq!((refused.code, refused.place.as_deref()), ("invalid_strategy", Some("/strategy/1")));
    assert!(refused.message.contains("\"b\" cannot be covered so much"), "{refused}");
}

#[test]
fn stated_deployments_are_checked_and_their_faults_placed() {
    let game = read(&triangle());
    let day = |probability: Value, units: Value| json!({"probability": probability, "assignments": units});
    let unit = |schedule: &str| json!({"resource": "guard", "schedule": schedule});
    let by_targets = json!([{"resource": "guard", "targets": ["c", "b"]}]);
    let thirds =
        json!([day(json!(0.3333), json!([unit("north")])), day(json!("0.6666"), by_targets)]);
    let lottery = firstmover::formats::read_deployments(&game, &thirds).unwrap();
    let named: Vec<_> = lottery
        .iter()
        .map(|own| (&*own.exact_probability, &*own.assignments[0].schedule))
        .collect();
    assert_eq!(named, [("2/3", "south"), ("1/3", "north")]);
    let unlike = json!([{"resource": "guard", "schedule": "north", "targets": ["a"]}]);
    for (stated, place, cause) in [
        (day(json!(0.5), json!([])), "", "sum to 0.5"),
        (day(json!(-1), json!([])), "/0/probability", "not from 0 to 1"),
        (day(json!(1), json!([unit("east")])), "/0/assignments/0", "no schedule named \"east\""),
        (day(json!(1), json!([unit("north"), unit("post")])), "/0/assignments", "more units"),
        (day(json!(1), json!([{"resource": "dog"}])), "/0/assignments/0", "no kind of resource"),
        (
            day(json!(1), json!([{"resource": "guard", "targets": ["b"]}])),
            "/0/assignments/0",
            "just these",
        ),
        (day(json!(1), unlike), "/0/assignments/0", "other targets"),
        (json!({"probability": 1, "exact_probability": "1/2", "assignments": []}), "/0", "differ"),
        (json!({"probability": 1, "units": []}), "/0/units", "unknown field"),
    ] {
        let error = firstmover::formats::read_deployments(&game, &json!([stated])).unwrap_err();
        assert_eq!(error.place, Some(format!("/deployments{place}")), "{error}");
        assert!(error.message.contains(cause), "{error}");
    }
}

#[test]
fn a_roster_has_each_deployment_as_often_as_its_probability() {
    let game = schedules([12, 15], 2, 5);
    let solution = firstmover::solve(&game, &Default::default()).unwrap();
    let (lottery, count) = (solution.deployments.unwrap(), 20_000);
    let drawn = firstmover::sample_deployments(&game, &lottery, count, Some(1)).unwrap();
    let days = drawn.assignments.as_ref().unwrap();
    assert!(lottery.len() > 3 && days.len() == count);
    for deployment in &lottery {
        let share =
            days.iter().filter(|day| **day == deployment.assignments).count() as f64 / count as f64;
        assert!((share - deployment.probability).abs() < 0.015, "{share} for {deployment:?}");
    }
    for (day, covered) in days.iter().zip(&drawn.samples) {
        assert!(day.iter().flat_map(|own| &own.targets).all(|target| covered.contains(target)));
        assert!(covered.iter().all(|target| day.iter().any(|own| own.targets.contains(target))));
    }
}

#[test]
fn floors_that_no_lottery_meets_are_refused_with_their_place() {
    let mut game = triangle();
    game["targets"][1]["min_coverage"] = json!(0.9);
    game["targets"][0]["max_coverage"] = json!(0.2);
    game["targets"][2]["max_coverage"] = json!(0.2);
    let mut constrained = triangle();
    constrained["constraints"] =
        json!([{"coefficients": [1, 0, 0], "max": 1}, {"coefficients": [-1, 1, -1], "min": 0.1}]);
    for (game, place) in [(game, "/targets/1/min_coverage"), (constrained, "/constraints/1")] {
        let Err(SolveError::Input(error)) = firstmover::solve(&read(&game), &Default::default())
        else {
            panic!("{game} was solved");
        };
        assert_eq!((error.code, error.place.as_deref()), ("infeasible_constraints", Some(place)));
    }
}

#[test]
fn a_search_starts_from_a_coverage() {
    let game = schedules([20, 30], 3, 2);
    let mut options = options(Concept::Pessimistic, "0");
    let solved = firstmover::solve(&game, &options).unwrap();
    // Any lottery is then within the gap, so the search stops before its first node.
    options.gap = "1000".parse().unwrap();
    let monitor = Monitor::default().with_start(fractions(&solved.exact.strategy.unwrap()));
    let resumed = firstmover::solve_with(&game, &options, &monitor).unwrap();
    assert_eq!((resumed.stats.nodes, resumed.strategy_value), (0, solved.strategy_value));
}

#[test]
fn a_large_game_has_a_useful_lottery_before_its_first_node() {
    let text = |game: &firstmover::Game| {
        let mut bytes = Vec::new();
        firstmover::formats::write_json(game, &mut bytes).unwrap();
        serde_json::from_slice::<Value>(&bytes).unwrap()
    };
    let mut many = text(&family(Family::Types, &[20, 12], 1));
    many["resources"] = text(&schedules([20, 40], 2, 1))["resources"].take();
    for game in [read(&many), schedules([260, 400], 20, 1)] {
        let nothing = vec![Rational::ZERO; game.strategy_names().len()];
        let idle = firstmover::evaluate(&game, &nothing, &Rational::ZERO).unwrap().worst.unwrap();
        let (monitor, reports) = recording();
        let mut options = options(Concept::Pessimistic, "0");
        options.node_limit = Some(1);
        earned(&game, &options, &firstmover::solve_with(&game, &options, &monitor).unwrap());
        let reports = reports.lock().unwrap();
        let first = reports.iter().rfind(|report| report.nodes == 0).unwrap();
        assert!(first.lower_bound.unwrap() > idle.value, "{first:?} against {}", idle.value);
    }
}

#[test]
fn numbers_of_very_unlike_sizes_do_not_keep_the_search_from_ending() {
    let target = |name: &str, loss: &str| json!({"name": name, "covered": 0, "uncovered": loss});
    let steep = json!({"targets": [target("a", "0"), target("b", "-2e9")],
        "attackers": [{"covered": ["-1e9", -2], "uncovered": [0, 2]}],
        "resources": [{"schedules": [["b"]]}, {"schedules": [{"targets": ["b"], "cost": 5}]}]});
    let attacker = |gain| json!({"covered": [-5, -9], "uncovered": [5, gain], "weight": "1e-100"});
    let mut dear = json!({"targets": [target("a", "-12e-100"), target("b", "-47e-100")],
        "attackers": [attacker(75), attacker(3)],
        "edges": [{"from": "a", "to": "b", "length": "1e30"}],
        "resources": [{"routes": {"base": "a", "length": "4e30", "cost": "1e100"}}]});
    dear["targets"][1]["min_coverage"] = json!(0.3);
    for (game, concept) in [&steep, &dear].into_iter().flat_map(|own| CONCEPTS.map(|at| (own, at)))
    {
        let options = options(concept, "0");
        assert_eq!(answer_of(game, &options), answer(&table(&read(game)), &options), "{game}");
    }
}

#[test]
fn paths_too_long_to_list_are_left_out_of_a_result_and_kept_in_its_draws() {
    let (targets, road) = (40, 20_000);
    let edge =
        |from: usize, to: String| json!({"from": format!("mile {from}"), "to": to, "length": 1});
    let miles = (0..road).map(|mile| edge(mile, format!("mile {}", mile + 1)));
    let ends = (0..targets).map(|target| edge(road, format!("target {target}")));
    let game = read(&json!({"edges": miles.chain(ends).collect::<Vec<_>>(),
        "resources": [{"count": 13, "routes": {"base": "mile 0", "length": 2 * road + 2}}],
        "targets": vec![json!({"covered": 0, "uncovered": -1}); targets],
        "attackers": [{"covered": vec![0; targets], "uncovered": vec![1; targets]}]}));
    let solution = firstmover::solve(&game, &Default::default()).unwrap();
    assert!(solution.warnings.iter().any(|warning| warning.code == "paths_omitted"));
    let lottery = solution.deployments.unwrap();
    assert!(lottery.iter().flat_map(|own| &own.assignments).all(|own| own.path.is_none()));
    let days = firstmover::sample_deployments(&game, &lottery, 1, Some(1)).unwrap().assignments;
    assert_eq!(days.unwrap()[0][0].path.as_ref().unwrap().len(), 2 * road + 3);
}
