//! What a method cannot do is refused at submission, by name.

use firstmover::generate::Family;
use firstmover::{Concept, Game, InputError, Method, Monitor, Options, export_model};

use crate::support::{generated, options};

const METHODS: [Method; 5] =
    [Method::BnbMilp, Method::Enumeration, Method::RestrictedMilp, Method::Qcqp, Method::MultiLp];

fn refusal(game: &Game, options: &Options) -> InputError {
    firstmover::check(game, options, &Monitor::default()).unwrap_err()
}

#[test]
fn an_unsupported_concept_game_or_option_is_named() {
    let (table, security) =
        (generated(Family::Ties, &[2, 2], 1), generated(Family::Security, &[3], 1));
    for method in METHODS {
        let [mut concept, mut certificate, mut threads] = [method; 3].map(options);
        let optimistic = concept.concept == Concept::Optimistic;
        concept.concept = if optimistic { Concept::Pessimistic } else { Concept::Optimistic };
        (certificate.certificate, threads.threads) = (true, 2);
        for (error, cause, option) in [
            (refusal(&table, &concept), "concept", "concept"),
            (refusal(&table, &certificate), "certificate", "certificate"),
            (refusal(&table, &threads), "thread", "threads"),
            (refusal(&security, &options(method)), "security game", "method"),
        ] {
            assert!(error.code == "unsupported" && error.message.contains(cause), "{error}");
            assert_eq!(error.place, Some(format!("/options/{option}")));
        }
    }
}

#[test]
fn enumeration_refuses_more_than_sixteen_profiles() {
    let error = refusal(&generated(Family::Ties, &[17, 2], 1), &options(Method::Enumeration));
    assert_eq!(error.code, "game_too_large");
}

#[test]
fn a_model_too_large_for_memory_is_refused_before_it_is_built() {
    let game = generated(Family::Uniform, &[60, 60, 60], 1);
    for method in [Method::BnbMilp, Method::RestrictedMilp] {
        assert_eq!(refusal(&game, &options(method)).code, "model_too_large");
    }
    let small = Monitor::default().with_memory_limit(100_000);
    for method in [Method::Qcqp, Method::MultiLp] {
        assert_eq!(
            firstmover::check(&game, &options(method), &small).unwrap_err().code,
            "model_too_large"
        );
    }
    for method in [Method::Qcqp, Method::RestrictedMilp] {
        let error = export_model(&game, &options(method), &Monitor::default()).unwrap_err();
        assert_eq!(error.code, "model_too_large");
    }
}

#[test]
fn only_the_single_level_models_of_a_table_are_exported() {
    let (table, security) =
        (generated(Family::Ties, &[2, 2], 1), generated(Family::Security, &[3], 1));
    for (game, method) in
        [(&table, Method::Bnb), (&table, Method::BnbMilp), (&security, Method::Qcqp)]
    {
        let error = export_model(game, &options(method), &Monitor::default()).unwrap_err();
        assert_eq!(error.code, "unsupported");
    }
}
