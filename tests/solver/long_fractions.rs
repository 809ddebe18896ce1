//! One attacker whose payoffs have many digits, so that the optimum is a very long fraction.

use firstmover::{Concept, Game, Monitor, Options, Security, Solution, Termination};
use rand::RngExt;
use serde_json::{Value, json};

use crate::forgery::Certificate;
use crate::games::{Rng, seeds};
use crate::support::{answer_of, fraction, options, read};

/// No coverage as long as these optima fits in this.
const LITTLE_MEMORY: usize = 1 << 20;

/// The attacker's payoffs have 15 digits, and with `doubt` they are intervals of up to that width.
fn fine(rng: &mut Rng, targets: usize, doubt: f64) -> Value {
    let mut payoffs = |sign: f64| -> Vec<Value> {
        let lows: Vec<f64> = (0..targets).map(|_| sign * rng.random_range(1.0..9.0)).collect();
        lows.into_iter().map(|low| json!([low, low + doubt * rng.random::<f64>()])).collect()
    };
    let attacker = json!({"covered": payoffs(-1.0), "uncovered": payoffs(1.0)});
    let target =
        |_| json!({"covered": rng.random_range(0..9), "uncovered": rng.random_range(-9..0)});
    let list: Vec<_> = (0..targets).map(target).collect();
    json!({"resources": targets / 5, "targets": list, "attackers": [attacker]})
}

/// The same game with a constraint that never binds, which has every coverage multiplied out.
fn constrained(game: &Value) -> Value {
    let ones = vec![1; game["targets"].as_array().unwrap().len()];
    let mut game = game.clone();
    game["constraints"] = json!([{"coefficients": ones, "min": 0}]);
    game
}

fn in_little_memory(game: &Value, options: &Options) -> Solution {
    let monitor = Monitor::default().with_memory_limit(LITTLE_MEMORY);
    firstmover::solve_with(&read(game), options, &monitor).unwrap()
}

#[test]
fn a_long_supremum_is_found_and_proved_without_a_long_coverage() {
    for (mut rng, (doubt, tolerance)) in seeds(3).zip([(0.0, "0"), (0.0, "1/2"), (1.0, "0")]) {
        let (game, options) =
            (fine(&mut rng, 300, doubt), options(Concept::Pessimistic, tolerance));
        let solution = in_little_memory(&game, &options);
        let value = solution.exact.value.as_deref().unwrap();
        assert!(value.len() > 3000, "{} digits", value.len());
        assert_eq!(answer_of(&game, &options), Some((fraction(value), false)));
        assert!(solution.certificate.unwrap().len() < 50_000);

        let mut unproved = options.clone();
        unproved.certificate = false;
        let in_full = firstmover::solve(&read(&constrained(&game)), &unproved).unwrap();
        assert_eq!(in_full.exact.value.as_deref(), Some(value));
        assert_eq!(in_full.limit_strategy, solution.limit_strategy);
    }
}

#[test]
fn very_long_fractions_are_left_out_of_the_result() {
    let game = fine(&mut seeds(1).next().unwrap(), 300, 0.0);
    let solution = firstmover::solve(&read(&game), &Options::default()).unwrap();
    assert!(solution.warnings.iter().any(|warning| warning.code == "exact_omitted"));
    assert!(solution.exact.value.is_some() && solution.exact.strategy.is_some());
    assert!(serde_json::to_string(&solution).unwrap().len() < 100_000);
}

#[test]
fn an_optimum_too_long_for_memory_is_still_enclosed_closely() {
    let game = constrained(&fine(&mut seeds(1).next().unwrap(), 400, 1.0));
    let stopped = in_little_memory(&game, &options(Concept::Pessimistic, "0"));
    assert_eq!(stopped.termination, Termination::MemoryLimit);
    assert!(stopped.gap.unwrap() < 1e-3, "{:?}", stopped.gap);
    assert!(firstmover::verify(&read(&game), &stopped.certificate.unwrap()[..]).is_ok());
}

#[test]
fn an_optimist_whose_optimum_is_too_long_for_memory_still_gets_a_good_plan() {
    let game = fine(&mut seeds(1).next().unwrap(), 400, 0.0);
    let stopped = in_little_memory(&game, &options(Concept::Optimistic, "0"));
    assert_eq!(stopped.termination, Termination::MemoryLimit);
    let best = in_little_memory(&game, &options(Concept::Pessimistic, "0")).value.unwrap();
    assert!(best - stopped.lower_bound.unwrap() < 1e-3, "{best}, {:?}", stopped.lower_bound);
}

#[test]
fn only_the_targets_that_are_covered_count_against_memory() {
    let mut game = fine(&mut seeds(1).next().unwrap(), 1500, 0.0);
    game["resources"] = json!(1);
    // The first is solved by a sort, and the second by the search for types.
    for tolerance in ["0", "1/100"] {
        let solution = in_little_memory(&game, &options(Concept::Optimistic, tolerance));
        assert_eq!(solution.termination, Termination::Optimal);
        assert!(solution.exact.value.unwrap().len() > 1000);
    }
}

#[test]
fn a_proof_with_a_number_that_the_checker_would_refuse_is_dropped() {
    let Game::Security(game) = read(&fine(&mut seeds(1).next().unwrap(), 5, 0.0)) else {
        unreachable!()
    };
    let (mut targets, tiny) = (game.targets().to_vec(), fraction("1e-1000").pow(101));
    targets.iter_mut().for_each(|target| target.uncovered += &tiny);
    let game = Security::new(1, targets, game.attackers().to_vec()).unwrap().into();
    let solution = firstmover::solve(&game, &options(Concept::Pessimistic, "0")).unwrap();
    assert!(solution.exact.value.unwrap().len() > 200_000 && solution.certificate.is_none());
    assert!(solution.warnings.iter().any(|warning| warning.code == "certificate_dropped"));
}

#[test]
fn a_witness_that_is_tied_to_its_value_proves_no_other() {
    let game = fine(&mut seeds(1).next().unwrap(), 12, 1.0);
    let (game, options) = (read(&game), options(Concept::Pessimistic, "0"));
    let refusal = |change: &dyn Fn(&mut Value)| {
        let mut proof = Certificate::solved(&game, &options);
        change(&mut proof.header);
        proof.verify(&game).unwrap_err().to_string()
    };
    let value = firstmover::solve(&game, &options).unwrap().exact.value.unwrap();
    let more = (fraction(&value) + fraction("1e-300")).to_string();
    assert!(refusal(&|header| header["lower"]["value"] = json!(more)).contains("may play"));
    assert!(refusal(&|header| header["lower"]["direction"] = Value::Null).contains("earns"));
    assert!(refusal(&|header| header["lower"]["per_value"] = json!([1])).contains("12 entries"));
    assert!(refusal(&|header| header["version"] = json!(1)).contains("no per_value"));
}
