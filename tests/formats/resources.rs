//! Kinds of resource, their schedules, and the map of their routes.

use firstmover::{Duties, Game, Security, formats};
use serde_json::{Value, json};

use crate::support::*;

fn harbour() -> Value {
    let target = |name| json!({"name": name, "covered": 0, "uncovered": -1});
    json!({
        "resources": [
            {"name": "boat", "count": 2, "schedules": [
                {"name": "north loop", "targets": ["gate", "depot"], "cost": 0.5}, ["quay"]]},
            {"name": "dog", "targets": ["gate", "quay"]},
            {"name": "ranger", "routes": {"base": "camp", "length": 8, "dwell": "1/3"}},
            {}],
        "edges": [{"from": "camp", "to": "gate", "length": 1.5}, {"from": "gate", "to": "quay", "length": 1}],
        "targets": [{"name": "gate", "covered": 0, "uncovered": -1, "position": [4.25, -51.5]},
                    target("depot"), target("quay")],
        "attackers": [{"covered": [0, 0, 0], "uncovered": [1, 2, 3]}]
    })
}

fn security(game: &Game) -> &Security {
    let Game::Security(game) = game else { panic!("not a security game") };
    game
}

#[test]
fn each_form_of_a_kind_is_read_with_its_defaults() {
    let game = read(harbour().to_string());
    let kinds = security(&game).kinds().unwrap();
    let counts: Vec<_> = kinds.iter().map(|kind| (&*kind.name, kind.count)).collect();
    assert_eq!(counts, [("boat", 2), ("dog", 1), ("ranger", 1), ("resource 3", 1)]);
    let Duties::Schedules(listed) = &kinds[0].duties else { panic!("{kinds:?}") };
    let listed: Vec<_> =
        listed.iter().map(|own| (&*own.name, &own.targets[..], own.cost.to_string())).collect();
    assert_eq!(
        listed,
        [("north loop", &[0, 1][..], "1/2".into()), ("schedule 1", &[2], "0".into())]
    );
    let Duties::Routes(routes) = &kinds[2].duties else { panic!("{kinds:?}") };
    assert_eq!(
        [&routes.length, &routes.dwell, &routes.cost].map(Clone::clone),
        *numbers("8 1/3 0")
    );
    assert_eq!(
        [&kinds[1].duties, &kinds[3].duties],
        [&Duties::Targets(vec![0, 2]), &Duties::AnyTarget]
    );
}

#[test]
fn kinds_edges_and_positions_survive_export_and_storage() {
    for game in [read(harbour().to_string()), read(RESERVE)] {
        let mut written = Vec::new();
        formats::write_json(&game, &mut written).unwrap();
        let json: Value = serde_json::from_slice(&written).unwrap();
        assert!(json["targets"][0]["position"].is_array() && json["edges"][1].is_object());
        assert_eq!(read(written), game);
        assert_eq!(formats::decode(&formats::encode(&game)).unwrap(), game);
        assert_fault(formats::write_csv(&game, Vec::new()), ["unsupported", "", "kinds"]);
    }
}

#[test]
fn a_fault_is_refused_at_its_place() {
    let bad = "invalid_game";
    for (place, value, [code, below, words]) in [
        ("/resources/0/schedules/0/targets/1", json!("dpeot"), [bad, "", "\"dpeot\""]),
        ("/resources/0/schedules/1/0", json!("pier"), [bad, "", "\"pier\""]),
        ("/resources/0/schedules/0/cost", json!(-1), [bad, "", "cannot be negative"]),
        ("/resources/0/schedules/1", json!("quay"), [bad, "", "a list of targets"]),
        ("/resources/0/schedules/1", json!({"cost": 1}), ["missing_field", "/targets", "targets"]),
        ("/resources/0/count", json!(1.5), [bad, "", "whole number"]),
        ("/resources/0/count", json!(10_001), ["game_too_large", "", "10000 units"]),
        ("/resources/1/name", json!("boat"), [bad, "", "two kinds"]),
        ("/resources/1/targets/0", json!("camp"), [bad, "", "\"camp\""]),
        ("/resources/2/routes/base", json!("cmap"), [bad, "", "no edge ends there"]),
        ("/resources/2/routes/base", json!(["camp", "inn"]), [bad, "/1", "\"inn\""]),
        ("/resources/2/routes/base", json!([]), [bad, "", "need a base"]),
        ("/resources/2/routes/length", json!(-8), [bad, "", "cannot be negative"]),
        ("/resources/3", json!({"targets": [], "schedules": []}), [bad, "/targets", "not both"]),
        ("/resources/3", json!({"units": 2}), ["unknown_field", "/units", "count"]),
        ("/edges/1/length", json!(-1), [bad, "", "cannot be negative"]),
        ("/edges/1", json!({"from": "gate", "to": "quay"}), ["missing_field", "/length", "length"]),
        ("/targets/0/position", json!([1]), [bad, "", "[x, y]"]),
    ] {
        let mut game = harbour();
        *game.pointer_mut(place).unwrap() = value;
        assert_refused(game.to_string(), [code, &format!("{place}{below}"), words]);
    }
    let [mut island, mut plain] = [harbour(), harbour()];
    island["edges"][0]["to"] = json!("island");
    assert_refused(island.to_string(), [bad, "/resources/2/routes/base", "no edges lead"]);
    plain["resources"] = json!(2);
    assert_refused(plain.to_string(), [bad, "/edges", "routes"]);
}

/// One ranger, and targets that are all one step from its base.
fn star(targets: usize, length: usize) -> String {
    let edge = |at| json!({"from": "camp", "to": format!("target {at}"), "length": 1});
    json!({"resources": [{"routes": {"base": "camp", "length": length}}],
        "edges": (0..targets).map(edge).collect::<Vec<_>>(),
        "targets": vec![json!({"covered": 0, "uncovered": -1}); targets],
        "attackers": [{"covered": vec![0; targets], "uncovered": vec![1; targets]}]})
    .to_string()
}

#[test]
fn routes_are_counted_against_the_limit_as_they_are_found() {
    assert!(security(&read(star(200, 4))).kinds().is_some());
    // These have 1.3 million sets of three, and 2^200 sets in all.
    for length in [6, 400] {
        let fault = ["game_too_large", "/resources/0/routes", "shorten the length"];
        assert_refused(star(200, length), fault);
    }
    assert_refused(star(2001, 2), ["game_too_large", "/targets", "2000 targets"]);
}

#[test]
fn a_number_of_resources_sets_the_count_of_a_lone_kind_only() {
    let game = read_with(star(3, 2), &with_resources(4)).unwrap();
    assert_eq!(security(&game).kinds().unwrap()[0].count, 4);
    let refused = read_with(RESERVE, &with_resources(4));
    assert_fault(refused, ["invalid_option", "", "2 kinds"]);
}

#[test]
fn the_reader_survives_damage() {
    crate::fuzz::fuzz(harbour().to_string().as_bytes(), |bytes| {
        read_with(bytes, &Default::default())
    });
    crate::fuzz::fuzz(&formats::encode(&read(RESERVE)), formats::decode);
}
