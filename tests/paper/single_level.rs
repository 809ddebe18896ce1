//! `restricted-milp` and `qcqp`, in process and as files. `test_models.py` solves the files.

use firstmover::generate::Family;
use firstmover::{Method, Monitor, Rational, Termination, export_model};
use serde_json::json;

use crate::support::{
    cases, earned, generated, named, options, parse, problem, read, reference, solve_checked,
};

/// How many of the small cases the method ends within a hundredth of the supremum, and of how many.
fn near_misses(method: Method, most_profiles: usize) -> (usize, usize) {
    let (mut near, mut all) = (0, 0);
    for case in ["named", "seeded", "planning"].into_iter().flat_map(cases) {
        let Some((game, options, expected)) = problem(&case, method) else { continue };
        if game.follower_actions().iter().product::<usize>() > most_profiles {
            continue;
        }
        let name = case["name"].as_str().unwrap();
        let solution = solve_checked(&game, &options, &expected, name);
        assert_eq!(solution.termination, Termination::Restricted, "{name}");
        assert_eq!((solution.value, solution.attained), (None, None), "{name}");
        let warned = solution.warnings.iter().any(|warning| warning.code == "no_strategy_found");
        assert_eq!(warned, solution.strategy.is_none(), "{name}");
        if let Some(((value, _), earned)) = expected.map(|answer| (answer, earned(&solution))) {
            let size = (&value * value.signum()).max(Rational::ONE);
            near += usize::from(earned >= Some(value - size / Rational::from(100)));
            all += 1;
        }
    }
    (near, all)
}

#[test]
fn restricted_milp_ends_as_restricted_with_valid_bounds_and_is_mostly_close() {
    let (near, all) = near_misses(Method::RestrictedMilp, 6);
    assert!(all > 80 && near * 100 >= all * 80, "{near} of {all}");
}

#[test]
fn qcqp_ends_as_restricted_with_valid_bounds_and_is_mostly_close() {
    let (near, all) = near_misses(Method::Qcqp, usize::MAX);
    assert!(all > 200 && near * 100 >= all * 80, "{near} of {all}");
}

/// At (1/2 + e, 1/2 − e) the leader earns 15/2 − 5e. The profile worth 1 has two deviations that
/// gain e each, so the model needs 15/2 − 5e ≤ 1 + 2Me.
#[test]
fn big_m_sets_how_close_restricted_milp_comes_in_the_papers_example() {
    let (game, mut options, _) =
        problem(&named("supremum_without_maximum"), Method::RestrictedMilp).unwrap();
    for big_m in [10.0, 100.0, 1000.0] {
        options.big_m = big_m;
        let (sender, reports) = std::sync::mpsc::channel();
        let monitor =
            Monitor::default().with_observer(move |now| sender.send(now.lower_bound).unwrap());
        let solution = firstmover::solve_with(&game, &options, &monitor).unwrap();
        // Rounding the strategy for the result may raise its value.
        let optimum = 7.5 - 5.0 * 6.5 / (2.0 * big_m + 5.0);
        assert!(reports.try_iter().flatten().any(|bound| (bound - optimum).abs() < 1e-12));
        assert!(solution.strategy_value.unwrap() > optimum - 1e-12);
    }
}

#[test]
fn a_big_m_beyond_highs_is_lowered_with_a_warning() {
    let (game, mut options, expected) =
        problem(&named("supremum_without_maximum"), Method::RestrictedMilp).unwrap();
    options.big_m = 1e300;
    let solution = solve_checked(&game, &options, &expected, "example");
    assert!(solution.warnings.iter().any(|warning| warning.code == "big_m_lowered"));
    assert!(earned(&solution) > Some(parse("7.49")));
}

#[test]
fn qcqp_climbs_toward_an_unattained_supremum() {
    let (game, options, expected) =
        problem(&named("supremum_without_maximum"), Method::Qcqp).unwrap();
    assert!(earned(&solve_checked(&game, &options, &expected, "example")) > Some(parse("7.49")));
    let game = generated(Family::Team, &[6, 6, 6], 1);
    let expected = reference(&game, &options);
    let solution = solve_checked(&game, &options, &expected, "team");
    assert!(earned(&solution).unwrap() > expected.unwrap().0 * parse("0.8"));
}

#[test]
fn an_exported_model_holds_no_text_of_the_game_and_no_long_line() {
    let mut game = named("leader_in_the_middle")["game"].clone();
    game["title"] = json!("\nEnd\nsecret");
    for method in [Method::Qcqp, Method::RestrictedMilp] {
        let file = export_model(&read(&game), &options(method), &Monitor::default()).unwrap();
        let text = String::from_utf8(file).unwrap();
        assert!(text.is_ascii() && !text.contains("secret") && text.ends_with("\nEnd\n"));
        assert!(text.lines().all(|line| line.len() < 255));
        assert_eq!(text.contains(" * "), method == Method::Qcqp);
    }
}
