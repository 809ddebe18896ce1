//! A workbook's sheets of resources, schedules, edges, zones and attackers.

use serde_json::{Value, json};

use super::books::{Sheet, xlsx};
use super::*;

fn with_targets(sheets: &[Sheet], options: &ReadOptions) -> Result<Request, InputError> {
    request(xlsx(&[&[("Sites", &*plain())], sheets].concat()), options)
}

/// The plain game as JSON has it, with some more fields.
fn plain_with(fields: Value) -> Game {
    let mut written = Vec::new();
    formats::write_json(&open(plain()).unwrap().game, &mut written).unwrap();
    let mut game: Value = serde_json::from_slice(&written).unwrap();
    game.as_object_mut().unwrap().extend(fields.as_object().unwrap().clone());
    read(game.to_string())
}

#[test]
fn the_template_has_every_part_and_no_warning() {
    let [found, saved] = [
        &include_bytes!("../../../examples/template.xlsx")[..],
        include_bytes!("saved/template.ods"),
    ]
    .map(|bytes| request(bytes, &ReadOptions::default()).unwrap());
    assert_eq!(found, saved);
    let game = security(&found);
    let sizes = [game.targets().len(), game.kinds().unwrap().len(), game.edges().len()];
    assert_eq!((sizes, codes(&found)), ([6, 3, 5], vec![]));
    assert_eq!(game.constraints()[0].coefficients, numbers("0 0 0 1 0 1"));
    assert_eq!(game.targets()[0].position, Some([4.401, 51.232]));
}

#[test]
fn further_sheets_are_the_same_game_as_its_json() {
    let expected = plain_with(json!({
        "resources": [
            {"name": "boat", "count": 2, "schedules": [
                {"name": "loop", "targets": ["dock", "pier"], "cost": 0.5}, {"name": "hop", "targets": ["yard"]}]},
            {"name": "dog", "targets": ["tower", "yard"]},
            {"name": "ranger", "routes": {"base": ["camp", "dock"], "length": 8, "dwell": 1, "cost": 0.1}},
            {"name": "guard", "count": 3}],
        "edges": [{"from": "camp", "to": "dock", "length": 1.5}, {"from": "dock", "to": "yard", "length": 2}],
        "constraints": [{"coefficients": [1, 1, 0, 0], "min": 0.5, "max": 1.5}]}));
    let kinds = "Resource,Count,Targets,Base,Length (km),Dwell,Cost\nboat,2\ndog,,tower; Yard\nranger,1,n/a,camp|dock,8,1,0.1\nguard,3";
    let edges = "From,To,Distance\ncamp,Dock,1.5\ndock,yard,2";
    let zones = "Limits for May\nzone,targets,at least,at most\nnorth,dock;tower,0.5,1.5";
    let listed = "resource,schedule,targets,cost\nboat,loop,dock; pier,0.5\nboat,hop,yard";
    let row_by_row = "resource,schedule,target,cost\nBoat,loop,dock,0.5\n,hop,yard\n,loop,pier";
    for (names, schedules) in [
        (["Resources", "Patrol schedules", "Edges", "Zone limits"], listed),
        (["A", "B", "C", "D"], row_by_row),
    ] {
        let sheets: Vec<Sheet> = names.into_iter().zip([kinds, schedules, edges, zones]).collect();
        let found = with_targets(&sheets, &ReadOptions::default()).unwrap();
        assert_eq!((codes(&found), &found.game), (vec![], &expected));
    }
}

#[test]
fn schedules_alone_are_those_of_the_callers_resources() {
    let found =
        with_targets(&[("schedules", "targets\ndock;pier\nyard")], &with_resources(2)).unwrap();
    let kinds =
        json!([{"name": "resource", "count": 2, "schedules": [["dock", "pier"], ["yard"]]}]);
    assert_eq!(found.game, plain_with(json!({"resources": kinds})));
}

#[test]
fn a_sheet_of_attackers_gives_their_probabilities() {
    let targets = "name,covered,uncovered,thief covered,thief uncovered,spy covered,spy uncovered\ndock,4,-7,-2,6,-1,8";
    let open_with = |types| open(xlsx(&[("targets", targets), ("types", types)]));
    let found = open_with("type,probability,abstain\nSpy,0.75,1\nthief,0.25").unwrap();
    let [thief, spy] = security(&found).attackers() else { panic!("two attackers") };
    let given = [&thief.weight, &spy.weight, spy.abstain.as_ref().unwrap()].map(Clone::clone);
    assert_eq!(given, *numbers("0.25 0.75 1"));
    let lacking = open_with("type,probability\nspy,1");
    assert_fault(lacking, ["invalid_workbook", "sheet \"types\", row 2", "no row for \"thief\""]);
}

#[test]
fn what_a_further_sheet_leaves_out_is_reported() {
    let sheets = [
        ("resources", "name,count,colour\nboat,1,red\ndog,2,\nTotal,3"),
        ("edges", "from,to,length\na,b,1"),
    ];
    let found = with_targets(&sheets, &ReadOptions::default()).unwrap();
    assert_eq!(codes(&found), ["ignored_columns", "skipped_lines", "ignored_sheets"]);
    assert_eq!(security(&found).kinds().unwrap().len(), 2);
}

#[test]
fn a_fault_in_a_further_sheet_is_refused_at_its_cell() {
    let cases = [
        (
            "schedules",
            "targets\ndock;peer",
            "invalid_workbook",
            "row 2, column \"targets\"",
            "no target \"peer\"",
        ),
        ("schedules", "targets,costs\ndock,1", "unknown_field", "row 1", "\"cost\""),
        (
            "schedules",
            "name,targets,cost\na,dock,1\na,pier,2",
            "invalid_workbook",
            "row 3, column \"cost\"",
            "another cost",
        ),
        (
            "schedules",
            "resource,targets\nboat,dock\ndog,pier",
            "invalid_workbook",
            "row 3, column \"resource\"",
            "\"dog\"",
        ),
        ("schedules", "dock,pier", "invalid_workbook", "row 1", "needs a header"),
        (
            "resources",
            "name,count\nboat,1.5",
            "invalid_workbook",
            "row 2, column \"count\"",
            "whole number",
        ),
        ("resources", "name,how much\nboat,2", "missing_field", "row 1", "\"count\""),
        (
            "resources",
            "name,count,cost\nboat,1,2",
            "invalid_workbook",
            "row 2, column \"cost\"",
            "for routes",
        ),
        ("resources", "name,count,base\nboat,1,dock", "missing_field", "row 2", "\"length\""),
        ("resources", "name,count,base,length\nboat,1,camp,3", "invalid_game", "row 2", "camp"),
        (
            "zones",
            "zone,max\nnorth,1",
            "invalid_workbook",
            "row 2, column \"zone\"",
            "no target is in",
        ),
        (
            "zones",
            "targets,max (%)\ndock,30",
            "invalid_workbook",
            "row 2, column \"max (%)\"",
            "in units",
        ),
        (
            "zones",
            "zone,target,max\na,dock,1\na,pier,2",
            "invalid_workbook",
            "row 3, column \"max\"",
            "another limit",
        ),
        (
            "zones",
            "zone,target,min,max\na,dock,0\na,pier\nb,yard,1,0",
            "infeasible_constraints",
            "row 4",
            "above max",
        ),
        (
            "zones",
            "targets,min,max\ndock,0,1\npier,1,0",
            "infeasible_constraints",
            "row 3",
            "above max",
        ),
    ];
    for (name, sheet, code, place, words) in cases {
        let place = format!("sheet \"{name}\", {place}");
        assert_fault(with_targets(&[(name, sheet)], &with_resources(1)), [code, &place, words]);
    }
}

#[test]
fn notes_and_totals_are_no_kinds_of_resource() {
    for aside in ["Source: the roster", "drone,-", "Total units,4", "All,3"] {
        let sheet = format!("name,count\nguard,2\nMax,1\n{aside}");
        let found = with_targets(&[("resources", &sheet)], &ReadOptions::default()).unwrap();
        assert!(warning(&found, "skipped_lines").contains("row 4"), "{aside}");
        let said = found.reading.description.last().unwrap();
        assert_eq!(said, "The units are 2 of \"guard\", 1 of \"Max\".");
    }
}

#[test]
fn targets_may_run_on_under_no_heading_and_other_such_cells_are_reported() {
    let open_with = |sheet| with_targets(&[("schedules", sheet)], &with_resources(1)).unwrap();
    let expected = open_with("name,targets\na,dock;tower;yard\nb,pier").game;
    let found = open_with("name,targets\na,dock,tower,yard\nb,pier");
    assert_eq!((codes(&found), &found.game), (vec![], &expected));
    let found = open_with("targets,name\ndock;tower;yard,a,0.5\npier,b");
    assert!(warning(&found, "ignored_columns").ends_with("#3"));
}

#[test]
fn a_zone_is_the_same_however_its_targets_are_given() {
    let expected = plain_with(json!({"constraints": [{"coefficients": [1, 1, 0, 0], "max": 0.5}]}));
    let open_with = |before, zones| {
        open(xlsx(&[("Sites", &widened(&plain(), before, [""; 5])), ("zones", zones)]))
    };
    let both = ["region,zone,", "a,a,", "b,a,", "a,b,", "b,b,"];
    for (before, zones) in [
        ([""; 5], "zone,target,max\na,dock,0.5\nA,tower,0.5"),
        (["zone,", "a,", "b; A,", "b,", "b,"], "zone,max\na,0.5"),
        (both, "zone,max\na,0.5"),
    ] {
        assert_eq!(open_with(before, zones).unwrap().game, expected, "{zones}");
    }
    let place = "sheet \"zones\", row 2, column \"name\"";
    assert_fault(open_with(both, "name,max\na,0.5"), ["invalid_workbook", place, "under both"]);
    assert_eq!(codes(&open_with(both, "zone,max\na,30").unwrap()), ["idle_limit"]);
}

#[test]
fn a_map_has_one_unit_and_one_place_for_a_name_and_tells_what_it_cannot_reach() {
    let open_with = |unit: &str, last: &str| {
        let edges =
            format!("from,to,time ({unit})\nCamp,dock,1\ncamp,tower,1\nCAMP,yard,1\ncamp,{last},1");
        let kinds = "name,count,base,length (h)\nranger,1,camp,2";
        with_targets(&[("resources", kinds), ("edges", &edges)], &ReadOptions::default())
    };
    assert!(is_quiet(&open_with("hours", "pier").unwrap()));
    let slipped = open_with("h", "peer").unwrap();
    assert_eq!(warning(&slipped, "unreachable_targets"), "no unit can cover \"pier\"");
    let place = "sheet \"resources\", row 1";
    assert_fault(open_with("min", "pier"), ["invalid_workbook", place, "different units"]);
}

#[test]
fn an_unread_sheet_is_reported_if_it_names_targets() {
    let open_with = |sheet| with_targets(&[("Tours", sheet)], &with_resources(1)).unwrap();
    assert_eq!(codes(&open_with("tour,stops\nnight,dock; yard")), ["ignored_sheets"]);
    assert!(is_quiet(&open_with("We go round the dock at night")));
}

#[test]
fn whole_schedules_that_share_a_name_are_warned_of() {
    let open_with = |rows| with_targets(&[("schedules", rows)], &with_resources(1)).unwrap();
    let found = open_with("schedule,targets\nloop,dock;yard\nloop,tower;pier");
    assert!(warning(&found, "ambiguous_layout").contains("row 3 (\"loop, tower;pier\")"));
    let by_target = open_with("schedule,target\nloop,dock\nloop,yard\nloop,tower\nloop,pier");
    assert_eq!((codes(&by_target), &by_target.game), (vec![], &found.game));
}
