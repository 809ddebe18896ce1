//! Tolerances and intervals: exact answers, early plans, and what a plan rests on.

use firstmover::generate::{Family, Parameters, generate};
use firstmover::{Concept, Game, Interaction, Options, Rational, Termination};
use rand::RngExt;
use serde_json::{Value, json};

use crate::games::{self, Rng, seeds};
use crate::support::{CONCEPTS, answer, answer_of, fraction, fractions, options, problem, read};

/// Gives a game intervals, a tolerance or both. Returns the tolerance.
fn doubt(rng: &mut Rng, game: &mut Value) -> &'static str {
    let (is_widened, tolerance) =
        games::pick(rng, &[(true, "0"), (true, "1/2"), (false, "1/2"), (false, "1")]);
    if is_widened {
        games::widen(rng, game);
    }
    tolerance
}

#[test]
fn intervals_on_two_targets_agree_with_brute_force() {
    for mut rng in seeds(60) {
        let attackers = rng.random_range(1..3);
        let mut game = games::security(&mut rng, 2, attackers);
        games::widen(&mut rng, &mut game);
        let tolerance = games::tolerance(&mut rng);
        for options in CONCEPTS.map(|concept| options(concept, tolerance)) {
            let expected = problem(&read(&game), &options).supremum();
            assert_eq!(answer_of(&game, &options), expected, "{tolerance}: {game}");
        }
    }
}

/// The attacker as two halves that are not twins, since one's payoffs are all 1 higher. That keeps the
/// value, and sends the game to the general search.
fn halved(game: &Value) -> Value {
    let (mut game, mut half) = (game.clone(), game["attackers"][0].clone());
    half["weight"] = games::mapped(&half["weight"], &mut |weight| weight / Rational::from(2));
    let mut other = half.clone();
    for field in
        ["covered", "uncovered", "abstain"].into_iter().filter(|field| !half[field].is_null())
    {
        other[field] = games::mapped(&half[field], &mut |payoff| payoff + Rational::ONE);
    }
    game["attackers"] = json!([half, other]);
    game
}

#[test]
fn the_safe_or_out_test_agrees_with_the_general_search() {
    let (mut alone, mut unattained) = (0, 0);
    for mut rng in seeds(250) {
        let targets = rng.random_range(1..9);
        let mut game = games::security(&mut rng, targets, 1);
        game["interaction"] = json!("independent");
        let options = options(Concept::Pessimistic, doubt(&mut rng, &mut game));
        let found = answer_of(&game, &options);
        assert_eq!(found, answer_of(&halved(&game), &options), "{options:?}: {game}");
        alone += u32::from(firstmover::solve(&read(&game), &options).unwrap().stats.nodes == 1);
        unattained += u32::from(!found.unwrap().1);
    }
    assert!(alone > 150 && unattained > 40, "{alone} needed no tree, {unattained} are unattained");
}

/// The certificate, which [`answer_of`] checks, is the judge here.
#[test]
fn several_attackers_with_intervals_are_proved() {
    for mut rng in seeds(80) {
        let (targets, attackers) = games::pick(&mut rng, &[(2, 5), (3, 3), (4, 2), (9, 2), (7, 3)]);
        let mut game = games::attackers(&mut rng, targets, attackers);
        if targets * attackers < 10 {
            game["interaction"] = json!("shared");
        }
        let tolerance = doubt(&mut rng, &mut game);
        let [worst, best] = CONCEPTS.map(|concept| answer_of(&game, &options(concept, tolerance)));
        assert!(worst <= best, "{game}");
    }
}

fn security(targets: usize, attackers: usize, interaction: Interaction) -> Game {
    let mut parameters = Parameters::new(vec![targets; attackers + 1], 1);
    parameters.interaction = Some(interaction);
    generate(Family::Security, &parameters).unwrap()
}

#[test]
fn limits_on_zones_need_no_tree() {
    let Game::Security(game) = security(200, 1, Interaction::Independent) else { unreachable!() };
    let zone = |index: usize, min: i64, max: i64| {
        let coefficients = (0..200).map(|target| Rational::from(u8::from(target / 40 == index)));
        firstmover::Constraint::new(coefficients.collect(), Some(min.into()), Some(max.into()))
    };
    let mut options = options(Concept::Pessimistic, "1");
    options.node_limit = Some(1);
    let limits = [vec![], vec![zone(0, 0, 6)], vec![zone(0, 0, 6), zone(1, 20, 30)]];
    let values =
        limits.map(|zones| answer(&game.clone().with_constraints(zones).unwrap().into(), &options));
    assert!(values[0] > values[1] && values[1] > values[2], "the limits do not bind");
}

#[test]
fn a_search_that_is_stopped_at_once_beats_the_plain_plan_and_even_coverage() {
    for (game, tolerance) in [
        (security(10, 4, Interaction::Independent), "9"),
        (security(5, 2, Interaction::Shared), "4"),
    ] {
        let plain = firstmover::solve(&game, &Options::default()).unwrap().exact.strategy.unwrap();
        let mut options = options(Concept::Pessimistic, tolerance);
        options.node_limit = Some(1);
        let stopped = firstmover::solve(&game, &options).unwrap();
        assert_eq!(stopped.termination, Termination::NodeLimit);
        for rival in [fractions(&plain), vec![fraction("1/5"); plain.len()]] {
            let earned = stopped.exact.strategy_value.as_deref().map(fraction);
            assert!(earned >= problem(&game, &options).earns(&rival));
        }
    }
}

#[test]
fn identical_targets_give_even_coverage_to_attackers_who_share() {
    let target = |index| json!({"name": format!("t{index}"), "covered": 1, "uncovered": -1});
    let attacker = json!({"covered": vec![-1; 44], "uncovered": vec![1; 44]});
    let targets: Vec<_> = (0..44).map(target).collect();
    let game = read(
        &json!({"resources": 4, "interaction": "shared", "targets": targets, "attackers": vec![attacker; 4]}),
    );
    let monitor = std::sync::Arc::new_cyclic(|own: &std::sync::Weak<firstmover::Monitor>| {
        let own = own.clone();
        firstmover::Monitor::default().with_observer(move |report| {
            report.strategy.iter().for_each(|_| own.upgrade().unwrap().cancel())
        })
    });
    let stopped = firstmover::solve_with(&game, &Options::default(), &monitor).unwrap();
    assert_eq!(stopped.exact.strategy_value.as_deref(), Some("-36/11"));
}

#[test]
fn a_prospect_lists_the_targets_in_equilibrium_and_the_tolerance_that_adds_one() {
    let mut margins = 0;
    for mut rng in seeds(80) {
        let attackers = rng.random_range(1..3);
        let mut game = games::security(&mut rng, 4, attackers);
        let options = options(Concept::Pessimistic, games::pick(&mut rng, &["0", "1/2"]));
        if rng.random_bool(0.5) {
            games::widen(&mut rng, &mut game);
        }
        let game = read(&game);
        let solution = firstmover::solve(&game, &options).unwrap();
        let Some(strategy) = solution.exact.strategy.as_deref().map(fractions) else { continue };
        for (attacker, prospect) in solution.prospects.unwrap().into_iter().enumerate() {
            let taken = |more: f64| {
                let mut problem = problem(&game, &options);
                problem.tolerance += Rational::try_from(more).unwrap();
                let found = problem
                    .responses()
                    .into_iter()
                    .filter(|r| problem.is_equilibrium(r, &strategy));
                found.map(|response| response[attacker]).collect::<std::collections::BTreeSet<_>>()
            };
            assert_eq!(taken(0.0), prospect.actions.iter().copied().collect());
            assert_eq!(
                (prospect.count, prospect.names.len()),
                (prospect.actions.len(), prospect.actions.len())
            );
            match prospect.next.zip(prospect.margin) {
                None => assert_eq!(prospect.count, game.follower_actions()[attacker]),
                Some((next, margin)) => {
                    assert_eq!(taken((margin - 1e-12).max(0.0)), taken(0.0));
                    assert!(taken(margin + 1e-12).contains(&next) && !taken(0.0).contains(&next));
                    margins += 1;
                }
            }
        }
    }
    assert!(margins > 40);
}

#[test]
fn many_overlapping_minimums_are_admitted() {
    let (Game::Security(game), mut rng) =
        (security(150, 1, Interaction::Independent), seeds(1).next().unwrap())
    else {
        unreachable!()
    };
    let mut minimum = |_| {
        let coefficients = (0..150).map(|_| Rational::from(u8::from(rng.random_bool(0.5))));
        firstmover::Constraint::new(coefficients.collect(), Some(15.into()), None)
    };
    let game = game.with_constraints((0..40).map(&mut minimum).collect()).unwrap().into();
    assert!(firstmover::check(&game, &Options::default(), &Default::default()).is_ok());
}
