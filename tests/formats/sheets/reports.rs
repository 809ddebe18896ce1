//! What the reader says of a sheet, and the sheet of coverage.

use super::*;

#[test]
fn the_column_of_each_payoff_is_told() {
    let found = open(format!("Site,Rd,Pd,Pa,Ra\n{BODY}")).unwrap();
    let expected = [
        "The targets' names are in the column \"Site\".",
        "The defender gets \"Rd\" if covered, and \"Pd\" if not.",
        "The attacker gets \"Pa\" if covered, and \"Ra\" if not.",
    ];
    assert_eq!(found.reading.description[1..], expected);
}

#[test]
fn coverage_that_works_the_wrong_way_is_warned_of_in_any_format() {
    let header = |payoffs: &str| open(format!("name,{payoffs}\n{BODY}")).unwrap();
    assert!(warning(&header("Rd,Pd,Ra,Pa"), "coverage_helps_attacker").contains("4 of 4"));
    assert_eq!(codes(&header("Udu,Udc,Uac,Uau")), ["coverage_hurts_defender"]);
    assert!(is_quiet(&open(plain().replace("4,-7,-2,6", "-7,4,6,-2")).unwrap()));
    let json = r#"{"targets": [{"covered": 0, "uncovered": -5}], "attackers": [
        {"covered": [0], "uncovered": [1]},
        {"name": "spy", "covered": [2], "uncovered": [1], "defender_uncovered": [5]}]}"#;
    let found = open(json).unwrap();
    assert_eq!(codes(&found), ["coverage_hurts_defender", "coverage_helps_attacker"]);
    assert!(warning(&found, "coverage_helps_attacker").contains("\"spy\" at 1 of 1"));
}

#[test]
fn penalties_without_their_sign_are_warned_of_even_below_the_rewards() {
    let found = open("name,Rd,Pd,Ra,Pa\ndock,9,4,8,2\nyard,7,1,6,3").unwrap();
    assert!(warning(&found, "positive_losses").contains("\"Pd\", \"Pa\""));
}

#[test]
fn two_attackers_that_may_be_one_interval_are_warned_of() {
    let header = "name,covered,uncovered,min spy covered,min spy uncovered,max spy covered,max spy uncovered";
    let found = open(format!("{header}\ndock,4,-7,-2,5,-1,6")).unwrap();
    assert_eq!(codes(&found), ["possible_interval"]);
}

#[test]
fn years_and_scenarios_are_warned_of_unless_they_have_probabilities() {
    let by_year = "name,covered,uncovered,attacker covered 2023,attacker uncovered 2023,\
                   attacker covered 2024,attacker uncovered 2024\ndock,4,-7,-2,5,-1,6";
    assert!(warning(&open(by_year).unwrap(), "possible_alternatives").contains("attacker 2024"));
    let long = |heading: &str, [more, wet, dry]: [&str; 3]| {
        let rows = format!("wet,dock,4,-7,5,-2{wet}\ndry,dock,4,-7,6,-1{dry}");
        open(format!("{heading},target,Rd,Pd,Ra,Pa{more}\n{rows}")).unwrap()
    };
    assert_eq!(codes(&long("scenario", [""; 3])), ["possible_alternatives"]);
    assert!(codes(&long("scenario", [",probability", ",0.3", ",0.7"])).is_empty());
    assert!(codes(&long("type", [""; 3])).is_empty());
}

#[test]
fn percentages_among_one_sides_plain_payoffs_are_warned_of() {
    let sheet = |rows: &str| open(format!("name,Rd,Pd,Ra,Pa\n{rows}")).unwrap();
    let lone = sheet("dock,5%,-2,6,-2\nyard,3%,-1,4,-1");
    assert!(warning(&lone, "mixed_scales").contains("\"Rd\""));
    assert_eq!(codes(&sheet("dock,5,-2,60%,-2\nyard,3,-1,4,-1")), ["mixed_scales"]);
    assert!(codes(&sheet("dock,5%,-2%,6,-2\nyard,0,-1%,4,-1")).is_empty());
}

#[test]
fn probabilities_in_the_attackers_names_are_warned_of() {
    let header = "name,covered,uncovered,a (70%) covered,a (70%) uncovered,b (30%) covered,b (30%) uncovered";
    let found = open(format!("{header}\ndock,4,-7,-2,5,-1,6")).unwrap();
    assert_eq!(codes(&found), ["possible_probabilities"]);
}

#[test]
fn an_attacker_that_may_be_a_figure_about_the_others_is_warned_of() {
    for name in ["average", "thief sd", "area"] {
        let sheet = format!("{HEADER},{name} covered,{name} uncovered\ndock,4,-7,-2,5,-1,6");
        assert!(warning(&open(sheet).unwrap(), "possible_total").contains(name));
    }
}

#[test]
fn a_row_that_may_be_commented_out_is_warned_of() {
    let found = open(plain().replace("yard", "# yard").replace("dock", "#1")).unwrap();
    assert!(warning(&found, "possible_comment").ends_with("do: line 4 (\"# yard, 2, -3\")"));
}

#[test]
fn skipped_lines_are_reported_by_place() {
    let cases = [
        (format!("quay,3,-9,-1,2\n{}", plain()), "line 1 (\"quay, 3, -9\")"),
        (format!("Guards on duty: 3\n{}", plain()), "line 1"),
        (format!("{}\nSource: survey, page 12", plain()), "line 7"),
        (format!("{}\nBudget,200", plain()), "line 7"),
        (plain().replace("yard", "South side,,,,\nyard"), "line 4 (\"South side\")"),
        (plain().replace("dock", ",-,-,-,-\ndock"), "line 2"),
        (transposed(&format!("{}Remarks,a,b,c,d", plain())), "column 6"),
        (plain().replace("dock", ",$k,$k,$k,$k\ndock"), "line 2"),
    ];
    for (sheet, place) in cases {
        assert_all_read_as(&plain(), [sheet], |found| {
            warning(found, "skipped_lines").contains(place)
        });
    }
    let harmless = [
        format!("Harbour plan 2025\nPrinted 2025-03-01\n{}", plain()),
        plain().replace("yard", &format!("{HEADER}\nyard")),
    ];
    assert_all_read_as(&plain(), harmless, is_quiet);
    let unknown = open(plain().replace("4,-7,-2,6", "tbd,tbd,tbd,tbd"));
    assert_fault(unknown, ["invalid_number", "line 2, column \"defender covered\"", "\"tbd\""]);
}

#[test]
fn coverage_is_written_with_names_that_stay_text() {
    let written = |game: &Game, strategy: &[f64]| {
        let mut out = Vec::new();
        formats::write_coverage_csv(game, strategy, &mut out).unwrap();
        String::from_utf8(out).unwrap()
    };
    let game = open("name,value,lon,lat\n=1+1,3,4.5,51\nyard,2,,").unwrap().game;
    let expected = "\"target\",\"coverage\",\"longitude\",\"latitude\"\n\"'=1+1\",0.6,4.5,51\n\"yard\",0.4,\"\",\"\"\n";
    assert_eq!(written(&game, &[0.6, 0.4]), expected);
    let expected = "\"action\",\"probability\"\n\"first\",1\n\"second\",0\n";
    assert_eq!(written(&read(SUPREMUM), &[1.0, 0.0]), expected);
}

#[test]
fn thousands_that_may_be_lost_are_warned_of() {
    let warns = |sheet: &str| codes(&open(sheet).unwrap()).contains(&"mixed_scales");
    let losses = |losses: [&str; 2]| {
        format!("{HEADER}\ndock,0,{},-2,6\nyard,0,{},-1,4", losses[0], losses[1])
    };
    assert!(warns(&losses(["-12.000", "-900"])) && warns(&losses(["-12.000 €", "-3.500 €"])));
    assert!(!warns(&losses(["-12.125", "-3.375"])) && !warns(&losses(["-12.125", "-0.5"])));
    assert!(warns(&plain().replace("defender uncovered", "defender uncovered (in thousands)")));
    assert!(!warns(&plain().replace("covered", "covered ($k)")));
}

#[test]
fn rows_that_may_be_no_targets_are_warned_of_where_each_has_one_value() {
    let sites = "site,value\ndock,6.3\nyard,4.3\ngate,8.3\n";
    for (sheet, row) in [
        (format!("{sites}\nguards,2"), "guards"),
        (format!("{sites}Budget,250"), "Budget"),
        (format!("{sites}All sites,19"), "All sites"),
        ("site,value\nNorth,10\ndock,6\nyard,4\nSouth,13\ngate,8\nshed,5".into(), "South"),
    ] {
        assert!(warning(&open(&sheet).unwrap(), "possible_total").contains(row), "{sheet}");
    }
    assert_eq!(codes(&open(sites).unwrap()), ["zero_sum"]);
    let stacked =
        open("Rd,Pd,Ra,Pa\n4,-7,6,-2\n2,-3,4,-1\nRd,Pd,Ra,Pa\n4,-7,2,-1\n2,-3,9,-5").unwrap();
    assert!(warning(&stacked, "ambiguous_layout").contains("line 4"));
}

#[test]
fn weights_in_percent_are_scaled_and_those_in_names_are_warned_of() {
    let long = |heading: &str, [thief, spy]: [&str; 2]| {
        open(format!("{heading},target,Rd,Pd,Ra,Pa\n{thief},dock,4,-7,6,-2\n{spy},dock,4,-7,2,-1"))
            .unwrap()
    };
    let weighed = long("attacker,weight (%)", ["thief,70", "spy,30"]);
    assert_eq!(security(&weighed).attackers()[0].weight, numbers("0.7")[0]);
    assert_eq!(codes(&long("attacker", ["thief (70%)", "spy (30%)"])), ["possible_probabilities"]);
    let wide = |one, other| {
        open(format!("target,Rd,Pd,Ra {one},Pa {one},Ra {other},Pa {other}\ndock,4,-7,6,-2,2,-1"))
            .unwrap()
    };
    assert_eq!(codes(&wide("thief (0.7)", "spy (0.3)")), ["possible_probabilities"]);
    assert_eq!(codes(&wide("thief", "thief (old)")), ["possible_alternatives"]);
}

#[test]
fn a_value_that_cannot_be_taken_is_named() {
    let years = open("site,value 2023,value 2024\ndock,2,6\nyard,9,4");
    assert_fault(years, ["invalid_csv", "line 1", "which of \"value 2023\", \"value 2024\""]);
    let short = open("site,value\ndock,$1.2M\nyard,$350k");
    assert_fault(short, ["invalid_number", "line 2, column \"value\"", "$1.2M"]);
}

#[test]
fn floors_in_percent_that_could_be_shares_are_warned_of() {
    let with_floor =
        |floor| open(widened(&plain(), [""; 5], [",floor (%)", floor, ",0", ",", ","])).unwrap();
    assert_eq!(codes(&with_floor(",1")), ["ambiguous_cells"]);
    assert!([",1%", ",2", ",0"].into_iter().all(|floor| is_quiet(&with_floor(floor))));
}

#[test]
fn a_floor_that_could_be_a_storey_is_warned_of() {
    let with = |heading, last| open(widened(&plain(), [""; 5], [heading, ",0", ",1", ",0", last]));
    let found = with(",Floor", ",0").unwrap();
    assert!(warning(&found, "ambiguous_cells").contains("always covered"));
    let named = with(",min coverage", ",0").unwrap();
    assert_eq!((codes(&named), &named.game), (vec![], &found.game));
    assert_eq!(codes(&with(",storey", ",0").unwrap()), ["ignored_columns"]);
    let sheet = widened(&plain(), [""; 5], [",floor", ",0", ",1", ",0", ",0.5"]);
    assert!(is_quiet(&request(sheet, &with_resources(2)).unwrap()));
}

#[test]
fn a_row_for_making_no_attack_is_warned_of() {
    for name in ["no attack", "Don't attack", "(none)", "stay_home"] {
        let found = open(format!("{}{name},0,0,0,0", plain())).unwrap();
        assert!(warning(&found, "possible_abstain").contains("line 6"), "{name}");
    }
    assert!(is_quiet(&open(plain().replace("yard", "No 2 attack boat")).unwrap()));
}
