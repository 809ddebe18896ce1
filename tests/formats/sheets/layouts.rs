//! The ways that the same targets and attackers are laid out.

use super::*;

const TYPES: &str = r#"{"resources": 1, "targets": [
    {"name": "dock", "covered": 4, "uncovered": -7}, {"name": "tower", "covered": 1, "uncovered": -12}],
    "attackers": [{"name": "thief", "weight": 0.25, "covered": [-2, -5], "uncovered": [6, 9]},
                  {"name": "spy", "weight": 0.75, "covered": [-1, -3], "uncovered": [8, 2]}]}"#;

const WIDE: &str = "name,covered,uncovered,thief covered,thief uncovered,spy covered,spy uncovered
dock,4,-7,-2,6,-1,8
tower,1,-12,-5,9,-3,2
";

const LONG: &str = "type,probability,target,Rd,Pd,Pa,Ra
thief,0.25,dock,4,-7,-2,6
thief,0.25,tower,1,-12,-5,9
spy,0.75,dock,4,-7,-1,8
spy,0.75,tower,1,-12,-3,2
";

#[test]
fn a_header_may_take_several_rows() {
    let headers = [
        ",Defender,,Attacker,\nTarget,Covered,Uncovered,Covered,Uncovered",
        "Target,Defender,,Attacker,\n,Reward,Penalty,Penalty,Reward",
        "Attacker study,,,,\n\n,Defender,Defender,Attacker,Attacker\nsite,cov,unc,cov,unc",
        ",defender,defender,attacker,attacker\n,covered,uncovered,covered,uncovered\ntarget,,,,",
        ",Payoffs,,,\n,Leader,,Follower,\nname,covered,uncovered,covered,uncovered",
        ",,,Thief,\nname,covered,uncovered,covered,uncovered",
        "Attacker study,,,,\nname,Rd,Pd,Pa,Ra",
        "Harbour,Attacker study,,,\nname,covered,uncovered,thief covered,thief uncovered",
        "\"Harbour study\nname,covered,uncovered,thief covered,thief uncovered",
    ];
    let sheets = headers.map(|header| format!("{header}\n{BODY}"));
    assert_all_read_as(&plain(), sheets, |found| is_quiet(found) && has_plain_names(found));
    let by_state =
        ",Covered,,Uncovered,,\nname,Defender,Attacker,Defender,Attacker,cap\ndock,4,-2,-7,6,1";
    assert_all_read_as(&format!("{HEADER}\ndock,4,-7,-2,6"), [by_state], is_quiet);
    let only_attacker = ",Attacker,\nname,covered,uncovered\ndock,-2,6";
    assert_fault(open(only_attacker), ["invalid_csv", "line 2", "the defender's payoff"]);
}

#[test]
fn a_sheet_may_be_transposed() {
    let two_rows =
        format!(",Defender,,Attacker,\nTarget,Covered,Uncovered,Covered,Uncovered\n{BODY}");
    let sheets = [
        transposed(&plain()),
        transposed(&plain()).replace(',', ";"),
        transposed(&plain().replacen("name", "", 1)),
        format!("Harbour study\n\n{}", transposed(&plain())),
        transposed(&two_rows),
        transposed(&format!("t,Udc,Udu,Uac,Uau\n{BODY}")),
    ];
    assert_all_read_as(&plain(), sheets, |found| is_quiet(found) && has_plain_names(found));
    let faulty = transposed(&plain().replace("-12", "x"));
    assert_fault(open(faulty), ["invalid_number", "line 3, cell 3", "\"x\""]);
    let named_so = "name,value\ncovered market,3\nprotected forest,5\nguarded gate,7\n";
    assert_eq!(security(&open(named_so).unwrap()).targets().len(), 3);
}

#[test]
fn a_sheet_may_have_a_row_for_each_type_and_target() {
    let sheets = [
        LONG.to_owned(),
        LONG.replace("0.25", "25").replace("0.75", "75"),
        LONG.replace("thief,0.25,tower", ",,tower").replace("spy,0.75,tower", ",,tower"),
        LONG.replace("type,probability,target", "Attacker type,Prior,Site"),
        "target,attacker,weight,Rd,Pd,Pa,Ra\ndock,thief,1/4,4,-7,-2,6\n,spy,3/4,4,-7,-1,8\n\
         tower,spy,3/4,1,-12,-3,2\ntower,thief,1/4,1,-12,-5,9"
            .to_owned(),
        transposed(LONG),
        LONG.replace("type,probability", "Attacker class,prior belief"),
        LONG.replace("type,probability,target", "k,p_k,t"),
        widened(
            &LONG.replace("type,probability,target", "gang,p,site"),
            [",", "1,", "2,", "3,", "4,"],
            [""; 5],
        ),
    ];
    let is_same = |found: &Request| is_quiet(found) && found.game == read(TYPES);
    assert_all_read_as(TYPES, sheets, is_same);
    let unnamed = open("type,Rd,Pd,Pa,Ra\nx,1,-1,-1,1\nx,1,-2,-1,3\ny,1,-1,-4,1\ny,1,-2,-1,7");
    assert_eq!(unnamed.unwrap().game.follower_actions(), [2, 2]);
    let own = open(LONG.replace("spy,0.75,dock,4,-7", "spy,0.75,dock,4,-20")).unwrap();
    let spy = &security(&own).attackers()[1];
    assert_eq!(
        (&spy.defender_covered, &spy.defender_uncovered),
        (&None, &Some(numbers("-20 -12")))
    );
}

#[test]
fn rows_of_types_that_disagree_or_leave_a_gap_are_refused() {
    let cases = [
        ("spy,0.75,tower,1,-12,-3,2\n", "", "invalid_csv", "line 4", "no row for \"tower\""),
        ("spy,0.75,tower", "spy,0.75,dock", "invalid_game", "line 5", "two rows for \"dock\""),
        ("0.75,tower", "0.7,tower", "invalid_csv", "line 5, column \"probability\"", "0.75 before"),
        ("spy", "defender", "invalid_csv", "line 4", "columns of their own"),
        ("type,probability", "who,q", "invalid_game", "line 4", "a column \"type\""),
    ];
    for (from, to, code, place, words) in cases {
        assert_fault(open(LONG.replace(from, to)), [code, place, words]);
    }
}

#[test]
fn probabilities_may_stand_in_a_row_or_in_columns() {
    let (header, body) = WIDE.split_once('\n').unwrap();
    let grouped = ",,,thief,,spy,\nP(type),,,0.25,,0.75,\nname,Rd,Pd,Pa,Ra,Pa,Ra";
    let sheets = [
        format!("probability,,,0.25,,0.75,\n{WIDE}"),
        format!("{header}\nPrior,,,25%,25%,75%,75%\n{body}"),
        format!("{WIDE}\nweights:,n/a,n/a,,1/4,,3/4"),
        format!("{grouped}\n{body}"),
        format!("{WIDE}probability,1,1,0.25,0.25,0.75,0.75"),
        format!("{WIDE}Proportion,,,0.25,,0.75,"),
        format!("P(thief),0.25\nP(spy),0.75\n\n{WIDE}"),
        format!("{WIDE}\nspy,75%\nthief,25%"),
        widened(WIDE, [""; 5], [",p_thief,p_spy", ",0.25,0.75", ",0.25,0.75", "", ""]),
        transposed(&format!("{WIDE}probability,,,0.25,,0.75,")),
        widened(WIDE, [""; 5], [",thief probability,prior (spy)", ",0.25,0.75", ",,", "", ""]),
    ];
    assert_all_read_as(TYPES, sheets, is_quiet);
    let astray = open(format!("probability,0.25,0.75\n{WIDE}"));
    assert_fault(astray, ["invalid_csv", "line 1", "no number for \"thief\""]);
    let short = open(format!("probability,,,0.25,,0.5,\n{WIDE}")).unwrap();
    assert!(warning(&short, "probabilities_sum").contains("0.75"));
}

#[test]
fn the_defender_may_have_payoffs_against_each_attacker() {
    let expected = TYPES
        .replace("\"weight\": 0.25,", "")
        .replace("\"weight\": 0.75", "\"defender_uncovered\": [-20, -12]");
    let body = "dock,4,-7,-2,6,4,-20,-1,8\ntower,1,-12,-5,9,1,-12,-3,2";
    let headers = [
        ",Type 1,,,,Type 2,,,\ntarget,Rd,Pd,Pa,Ra,Rd,Pd,Pa,Ra",
        "target,Udc1,Udu1,Uac1,Uau1,Udc2,Udu2,Uac2,Uau2",
        "name,covered,uncovered,thief covered,thief uncovered,defender vs spy covered,defender vs spy uncovered,spy covered,spy uncovered",
    ];
    assert_all_read_as(&expected, headers.map(|header| format!("{header}\n{body}")), is_quiet);
}

#[test]
fn intervals_go_with_any_headings() {
    let body = "dock,4,-7,-2,5,6.5\ntower,1,-12,-5,9,9";
    let headers = [
        "target,Rd,Pd,Pa,Ra_min,Ra_max",
        "target,Rd,Pd,Pa,Ramin,Ramax",
        "target,def cov,def unc,att cov,att unc (lower bound),att unc (upper bound)",
        "target,reward,penalty,attacker penalty,min attacker reward,max attacker reward",
        "target,defender covered,defender uncovered,attacker covered,attacker uncovered,\n,,,,low,high",
        ",Defender,,Attacker,,\n,covered,uncovered,covered,uncovered,\ntarget,,,,min,max",
    ];
    let expected = format!("{HEADER} low,attacker uncovered high\n{body}");
    assert_all_read_as(&expected, headers.map(|header| format!("{header}\n{body}")), is_quiet);
}

#[test]
fn one_sides_payoffs_make_a_zero_sum_game_that_says_so() {
    let says = |found: &Request| codes(found) == ["zero_sum"];
    let valued = [
        "target,value\ndock,7\ntower,12",
        "Site;Asset value ($m)\ndock;7\ntower;12",
        "value\n7\n12",
        "target,V(t)\ndock,7\ntower,12",
        "site,Target priority\ndock,7\ntower,12",
        "site,reward\ndock,7\ntower,12",
        "name,damage\ndock,7\ntower,12",
        "name,loss\ndock,-7\ntower,-12",
        "name,attacker value\ndock,7\ntower,12",
        "target,dock,tower\nimportance,7,12",
    ];
    assert_all_read_as(&format!("{HEADER}\ndock,0,-7,0,7\ntower,0,-12,0,12"), valued, says);
    let paired = ["covered,uncovered", "Rd,Pd", "defender reward,defender penalty"];
    let paired = paired.map(|header| format!("name,{header}\ndock,4,-7\ntower,1,-12"));
    assert_all_read_as(&format!("{HEADER}\ndock,4,-7,-4,7\ntower,1,-12,-1,12"), paired, says);
    let two = ["defender value,attacker value", "Defender loss,Attacker gain"];
    let two = two.map(|header| format!("name,{header}\ndock,7,6\ntower,12,9"));
    let says = |found: &Request| codes(found) == ["assumed_payoffs"];
    assert_all_read_as(&format!("{HEADER}\ndock,0,-7,0,6\ntower,0,-12,0,9"), two, says);
    assert_fault(
        open("name,land value,market value\ndock,1,2"),
        ["invalid_csv", "line 1", "--columns"],
    );
}

#[test]
fn a_sheet_may_give_its_resources() {
    let sheet = format!("Resources,3\n{}", plain());
    assert_eq!(security(&request(&sheet, &ReadOptions::default()).unwrap()).resources(), 3);
    let overridden = open(&sheet).unwrap();
    assert_eq!(security(&overridden).resources(), 1);
    assert!(warning(&overridden, "skipped_lines").contains("line 1"));
}

#[test]
fn a_textbook_has_a_row_for_each_side() {
    let sides = "Defender,4,-7,2,-3\nAttacker,-2,6,-1,4";
    let states = ",Covered,Uncovered,Covered,Uncovered";
    let sheets = [",dock,,yard,", "Table 1\n,dock,dock,yard,yard"]
        .map(|top| format!("{top}\n{states}\n{sides}"));
    let is_named =
        |found: &Request| is_quiet(found) && found.game.strategy_names() == ["dock", "yard"];
    assert_all_read_as(&format!("{HEADER}\ndock,4,-7,-2,6\nyard,2,-3,-1,4"), sheets, is_named);
    let one = [",Uncovered,Covered\nAttacker,6,-2\nDefender,-7,4"];
    assert_all_read_as(&format!("{HEADER}\ndock,4,-7,-2,6"), one, is_quiet);
    for targets in [
        "site,covered,uncovered\nleader,4,-7\nred square,2,-3",
        ",covered,uncovered\nleader,4,-7\nyard,2,-3",
    ] {
        assert_eq!(security(&open(targets).unwrap()).targets().len(), 2, "{targets}");
    }
}
