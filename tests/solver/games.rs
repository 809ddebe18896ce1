//! Seeded small games, full of ties.

use firstmover::Rational;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use crate::support::fraction;

pub type Rng = ChaCha8Rng;

/// One generator for each case. `FIRSTMOVER_TEST_SCALE=100` runs a hundred times as many.
pub fn seeds(cases: u64) -> impl Iterator<Item = Rng> {
    let scale = std::env::var("FIRSTMOVER_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    (0..cases * scale).map(Rng::seed_from_u64)
}

pub fn pick<T: Clone>(rng: &mut Rng, choices: &[T]) -> T {
    choices.choose(rng).unwrap().clone()
}

/// Nested payoffs from −1 to below `top`, over a denominator.
pub fn table(rng: &mut Rng, shape: &[usize], top: i64, denominator: i64) -> Value {
    match shape.split_first() {
        None => json!(format!("{}/{denominator}", rng.random_range(-1..top))),
        Some((&count, rest)) => (0..count).map(|_| table(rng, rest, top, denominator)).collect(),
    }
}

/// A normal-form game whose leader, any of the players, has `corners` actions.
pub fn normal_form(rng: &mut Rng, corners: usize) -> Value {
    let shapes: [&[usize]; 8] =
        [&[2], &[4], &[2, 2], &[2, 2], &[3, 2], &[3, 3], &[1, 3], &[2, 2, 2]];
    let mut shape = pick(rng, &shapes).to_vec();
    let leader = rng.random_range(0..=shape.len());
    shape.insert(leader, corners);
    let (top, denominator) = (pick(rng, &[1, 2, 3, 6]), pick(rng, &[1, 1, 3, 10]));
    let mut payoffs: Vec<Value> =
        shape.iter().map(|_| table(rng, &shape, top, denominator)).collect();
    if shape.len() == 3 && rng.random_bool(0.3) {
        payoffs[(leader + 1) % 3] = payoffs[(leader + 2) % 3].clone();
    }
    let mut game = json!({"payoffs": payoffs, "leader": leader});
    constrain(rng, &mut game, &vec![1; corners], corners);
    game
}

/// Sometimes adds constraints that `shares / whole` satisfies, tightly or not.
fn constrain(rng: &mut Rng, game: &mut Value, shares: &[usize], whole: usize) {
    let mut constraints = Vec::new();
    while rng.random_bool(0.25) {
        let coefficients: Vec<i64> = shares.iter().map(|_| rng.random_range(-2..3)).collect();
        let total: i64 = coefficients.iter().zip(shares).map(|(c, &share)| c * share as i64).sum();
        let mut constraint = json!({"coefficients": coefficients});
        for (end, sign) in
            pick(rng, &[&[("min", -1)][..], &[("max", 1)], &[("min", -1), ("max", 1)]])
        {
            constraint[end] = json!(format!("{}/{whole}", total + sign * rng.random_range(0..3)));
        }
        constraints.push(constraint);
    }
    game["constraints"] = json!(constraints);
}

/// A security game with floors, caps, abstaining and payoffs of either sign.
pub fn security(rng: &mut Rng, targets: usize, attackers: usize) -> Value {
    let (top, odd) = (pick(rng, &[2, 3, 8]), pick(rng, &[0.0, 0.0, 0.15, 0.5]));
    let pair = |rng: &mut Rng| {
        let (high, low) = (rng.random_range(1..=top), rng.random_range(-top..=0));
        if rng.random_bool(odd) {
            pick(rng, &[(low, high), (low, low), (high + 1, high)])
        } else {
            (high, low)
        }
    };
    let floors: Vec<usize> = (0..targets).map(|_| pick(rng, &[0, 0, 0, 1, 2])).collect();
    let resources = floors.iter().sum::<usize>().div_ceil(4) + pick(rng, &[0, 1, 1, 2]);
    let mut listed = Vec::new();
    for (index, floor) in floors.iter().enumerate() {
        let ((covered, uncovered), cap) = (pair(rng), pick(rng, &[4, 4, 4, 3, 2, *floor]));
        listed.push(json!({
            "name": format!("t{index}"), "covered": covered, "uncovered": uncovered,
            "min_coverage": format!("{floor}/4"), "max_coverage": format!("{cap}/4"),
        }));
    }
    let mut game = json!({
        "type": "security", "resources": resources, "targets": listed, "attackers": [],
        "interaction": pick(rng, &["independent", "shared"]),
    });
    for index in 0..attackers {
        let (uncovered, covered): (Vec<i64>, Vec<i64>) = (0..targets).map(|_| pair(rng)).unzip();
        let mut attacker = json!({
            "name": format!("a{index}"), "covered": covered, "uncovered": uncovered,
            "weight": pick(rng, &["1", "1", "1/3", "2", "0"]),
        });
        if rng.random_bool(0.3) {
            attacker["abstain"] = json!(rng.random_range(-1..3));
        }
        if rng.random_bool(0.2) {
            attacker["defender_uncovered"] = (0..targets).map(|_| pair(rng).1).collect();
        }
        game["attackers"].as_array_mut().unwrap().push(attacker);
    }
    constrain(rng, &mut game, &floors, 4);
    game
}

/// Makes some attackers or types repeat an earlier one: wholly, or with the leader's payoffs its own
/// or negated. `own` and `lead` name the fields of either side.
fn relate(rng: &mut Rng, types: &mut [Value], own: &[&str], lead: &[&str]) {
    for index in 1..types.len() {
        let earlier = types[rng.random_range(0..index)].clone();
        let copied = pick(rng, &[&[][..], &[], own, &[own, lead].concat()]).to_vec();
        copied.iter().for_each(|field| types[index][field] = earlier[field].clone());
        if copied == own && rng.random_bool(0.5) {
            for field in lead.iter().filter(|field| !earlier[field].is_null()) {
                types[index][field] = mapped(&earlier[field], &mut |payoff| -payoff);
            }
        }
    }
}

/// Every number of nested lists, changed.
pub fn mapped(table: &Value, change: &mut impl FnMut(Rational) -> Rational) -> Value {
    match table {
        Value::Array(entries) => entries.iter().map(|entry| mapped(entry, change)).collect(),
        payoff => json!(change(fraction(payoff.to_string().trim_matches('"'))).to_string()),
    }
}

/// A Bayesian game with twins, opposed types and types whose payoffs sum to 0.
pub fn bayesian(rng: &mut Rng, corners: usize, actions: usize, count: usize) -> Value {
    let top = pick(rng, &[1, 2, 3, 9]);
    let mut types = Vec::new();
    for _ in 0..count {
        let (own, mut lead) =
            (table(rng, &[corners, actions], top, 1), table(rng, &[corners, actions], top + 1, 1));
        if rng.random_bool(0.1) {
            lead = mapped(&own, &mut |payoff| -payoff);
        }
        types.push(json!({"payoffs": own, "leader_payoffs": lead, "weight": pick(rng, &["1", "1", "1/3", "2", "0"])}));
    }
    relate(rng, &mut types, &["payoffs"], &["leader_payoffs"]);
    let mut game = json!({"type": "bayesian", "types": types});
    constrain(rng, &mut game, &vec![1; corners], corners);
    game
}

/// A security game of independent attackers, with twin targets and related attackers.
pub fn attackers(rng: &mut Rng, targets: usize, count: usize) -> Value {
    let mut game = security(rng, targets, count);
    game["interaction"] = json!("independent");
    let (own, lead) = (["covered", "uncovered"], ["defender_covered", "defender_uncovered"]);
    let mut types = game["attackers"].take().as_array().unwrap().clone();
    for attacker in &mut types {
        let is_zero_sum = rng.random_bool(0.15);
        for (own, lead) in own.iter().zip(lead) {
            let usual = || {
                game["targets"]
                    .as_array()
                    .unwrap()
                    .iter()
                    .map(|target| target[own].clone())
                    .collect()
            };
            attacker[lead] = match &attacker[lead] {
                _ if is_zero_sum => mapped(&attacker[own], &mut |payoff| -payoff),
                Value::Null => usual(),
                given => given.clone(),
            };
        }
    }
    relate(rng, &mut types, &own, &lead);
    for target in 1..targets {
        if rng.random_bool(0.25) {
            for attacker in &mut types {
                own.iter().chain(&lead).for_each(|field| {
                    attacker[field][target] = attacker[field][target - 1].clone()
                });
            }
        }
    }
    game["attackers"] = json!(types);
    game
}

/// Turns some of the attackers' own payoffs into intervals.
pub fn widen(rng: &mut Rng, game: &mut Value) {
    let chance = pick(rng, &[0.2, 0.6, 1.0]);
    let mut widen = |payoff: &mut Value| {
        if !payoff.is_null() && rng.random_bool(chance) {
            let width = fraction(pick(rng, &["0", "1/2", "1", "2"]));
            *payoff = json!([payoff.clone(), mapped(payoff, &mut |low| low + &width)]);
        }
    };
    for attacker in game["attackers"].as_array_mut().unwrap() {
        widen(&mut attacker["abstain"]);
        for field in ["covered", "uncovered"] {
            attacker[field].as_array_mut().unwrap().iter_mut().for_each(&mut widen);
        }
    }
}

/// Mostly none.
pub fn tolerance(rng: &mut Rng) -> &'static str {
    pick(rng, &["0", "0", "0", "0", "1/2", "1"])
}
