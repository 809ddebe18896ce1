//! The game, its models and its certificate.

use firstmover::generate::Family;
use firstmover::{Game, formats};

use crate::support::client::path;
use crate::support::games::{self, SMALL};
use crate::support::serve;

fn read(bytes: &[u8]) -> Game {
    formats::read(bytes, &Default::default()).unwrap().game
}

#[test]
fn a_game_comes_back_exactly_as_json_and_as_nfg() {
    let service = serve("--workers 0");
    let fractions = r#"{"payoffs": [[["1/3", 0.1, 3]], [[-2, "1e-30", "9007199254740993"]]]}"#;
    let job = service.api.submit("", fractions);
    for format in ["json", "nfg"] {
        let (Game::NormalForm(sent), Game::NormalForm(back)) = (
            read(fractions.as_bytes()),
            read(&service.api.get(&format!("{job}/game?format={format}")).body),
        ) else {
            panic!("not in normal form");
        };
        assert_eq!((sent.shape(), sent.payoffs()), (back.shape(), back.payoffs()));
    }
    let security = service.api.submit("", include_str!("../../examples/wildlife.json"));
    service.api.get(&format!("{security}/game?format=nfg")).problem(422, "unsupported");
    service.api.get(&format!("{security}/game?format=xml")).problem(400, "invalid_parameter");
}

#[test]
fn a_game_stored_in_parts_is_solved_and_comes_back_whole() {
    let service = serve("");
    let game = games::three_players(Family::Uniform, 48, 1);
    let job = service.api.solve("concept=optimistic", games::json(&game));
    assert_eq!(job["result"]["termination"], "optimal");
    assert!(service.database.count("blobs") > 1);
    assert!(read(&service.api.get(&format!("{}/game", path(&job))).body) == game);
}

#[test]
#[cfg(feature = "paper")]
fn both_models_are_served_as_lp_files() {
    let service = serve("--workers 0");
    let job = service.api.submit("", SMALL);
    let [qcqp, milp, other_milp] = ["qcqp", "restricted-milp", "restricted-milp&big_m=7"]
        .map(|method| service.api.get(&format!("{job}/model?method={method}")).text());
    for model in [&qcqp, &milp] {
        assert!(model.to_lowercase().contains("subject to"), "{model}");
    }
    assert!(qcqp != milp && milp != other_milp);
    service.api.get(&format!("{job}/model")).problem(400, "invalid_parameter");
}

#[test]
fn a_served_certificate_verifies() {
    let service = serve("--workers 0");
    let [proved, plain] = ["certificate=true", ""].map(|query| service.api.submit(query, SMALL));
    service.api.get(&format!("{proved}/certificate")).problem(409, "not_finished");
    let _worker = service.database.start("worker");
    for job in [&proved, &plain] {
        service.api.await_end(job);
    }
    let certificate = service.api.get(&format!("{proved}/certificate"));
    let verified = firstmover::verify(&read(SMALL.as_bytes()), &certificate.body[..]).unwrap();
    assert!(verified.to_string().contains(games::SMALL_VALUE), "{verified}");
    assert_eq!(certificate.header("content-type"), Some("application/zstd"));
    let bytes = "application/octet-stream";
    let asked = service.api.with("Accept", bytes).get(&format!("{proved}/certificate"));
    assert_eq!((asked.header("content-type"), &asked.body), (Some(bytes), &certificate.body));
    service.api.get(&format!("{plain}/certificate")).problem(404, "no_certificate");
}

#[test]
fn a_job_whose_certificate_is_too_large_keeps_its_answer() {
    let service = serve("--max-certificate 10");
    let job = service.api.solve("certificate=true", SMALL);
    games::assert_solved(&job, games::SMALL_VALUE);
    assert!(job["result"]["warnings"].to_string().contains("certificate"));
    service.api.get(&format!("{}/certificate", path(&job))).problem(404, "no_certificate");
}

#[test]
fn a_result_too_large_for_a_batch_reaches_each_of_many_readers() {
    let service = serve("");
    let job = service.api.submit("", crate::support::games::SMALL);
    service.api.await_end(&job);
    let grow = "UPDATE endings
        SET result = (SELECT json_agg(md5(n::text)) FROM generate_series(1, 20000) n)";
    crate::support::database::sql(&service.database.url, grow);
    let length = || service.api.job(&job)["result"].as_array().map(Vec::len);
    std::thread::scope(|scope| {
        for _ in 0..8 {
            scope.spawn(|| assert_eq!(length(), Some(20_000)));
        }
    });
    assert_eq!(service.api.get(&format!("{job}/progress")).status, 200);
}
