//! Headings in the words of the field, and the mapping for all others.

use super::*;

#[test]
fn payoffs_are_known_by_the_words_and_symbols_of_the_field() {
    let headers = [
        "Defender reward,Defender penalty,Attacker penalty,Attacker reward",
        "reward,penalty,attacker penalty,attacker reward",
        "Reward (defender),Penalty (defender),Penalty (attacker),Reward (attacker)",
        "Defender's gain,Defender's loss,Attacker's loss,Attacker's gain",
        "defender reward,defender cost,attacker cost,attacker reward",
        "Rd,Pd,Pa,Ra",
        "R_d,P_d,P_a,R_a",
        "R^d_i,P^d_i,P^a_i,R^a_i",
        "DR,DP,AP,AR",
        "R_def,P_def,P_att,R_att",
        "Udc,Udu,Uac,Uau",
        "UDC,UDU,UAC,UAU",
        "U_d^c(t),U_d^u(t),U_a^c(t),U_a^u(t)",
        "Ucd,Uud,Uca,Uua",
        "U^c_Θ,U^u_Θ,U^c_Ψ,U^u_Ψ",
        "U_def_c,U_def_u,U_att_c,U_att_u",
        "d_cov,d_unc,a_cov,a_unc",
        "def_cov,def_nocov,att_cov,att_nocov",
        "defCov,defUncov,attCov,attUncov",
        "defcovered,defuncovered,attcovered,attuncovered",
        "Def. cov.,Def. uncov.,Att. cov.,Att. uncov.",
        "leader protected,leader unprotected,follower protected,follower unprotected",
        "defender covered,defender not covered,attacker covered,attacker not covered",
        "defender_covered_payoff,defender_uncovered_payoff,attacker_covered_payoff,attacker_uncovered_payoff",
        "Defender utility if guarded,Defender utility if unguarded,Adversary utility if guarded,Adversary utility if unguarded",
        "defender with coverage,defender without coverage,attacker with coverage,attacker without coverage",
        "Defender if attack fails,Defender if attack succeeds,Attacker if attack fails,Attacker if attack succeeds",
        "Defender reward (Rd),Defender penalty (Pd),Attacker penalty (Pa),Attacker reward (Ra)",
        "covered [EUR],uncovered [EUR],thief covered [EUR],thief uncovered [EUR]",
        "def_covered_usd,def_uncovered_usd,att_covered_usd,att_uncovered_usd",
        "defender covered (lives),defender uncovered (lives),attacker covered (kg),attacker uncovered (kg)",
        "covered (lives),uncovered (lives),thief covered (lives),thief uncovered (lives)",
        "Ud_cov,Ud_unc,Ua_cov,Ua_unc",
        "our gain if stopped,our loss if not stopped,their loss if stopped,their gain if not stopped",
        "$R_i^d$,$P_i^d$,$P_i^a$,$R_i^a$",
        r"$U_\Theta^c(t)$,$U_\Theta^u(t)$,$U_\Psi^c(t)$,$U_\Psi^u(t)$",
        "Rᵈ,Pᵈ,Pᵃ,Rᵃ",
        "Rdef,Pdef,Patt,Ratt",
        "udcov,udunc,uacov,uaunc",
        "L_cov,L_unc,F_cov,F_unc",
        "Defender win,Defender lose,Attacker lose,Attacker win",
        "Defender w/ patrol,Defender w/o patrol,Attacker w/ patrol,Attacker w/o patrol",
        "your payoff if caught,your payoff if missed,thief if caught,thief if missed",
        "R_ranger,P_ranger,P_poacher,R_poacher",
        "ranger covered,ranger uncovered,poacher caught,poacher not caught",
    ];
    let sheets = headers.map(|header| format!("target,{header}\n{BODY}"));
    assert_all_read_as(&plain(), sheets, |found| is_quiet(found) && has_plain_names(found));
}

#[test]
fn beside_the_defenders_own_columns_any_name_is_an_attackers() {
    for name in ["leader", "police", "def", "high", "reward", "Pa"] {
        let found = open(format!("name,covered,uncovered,{name} covered,{name} uncovered\n{BODY}"));
        let found = found.unwrap();
        assert_eq!(substance(&found), substance(&open(plain()).unwrap()));
        assert_eq!(found.game.follower_names(), [name]);
    }
}

#[test]
fn any_usual_column_names_the_targets() {
    let sheets =
        ["Site", "LOCATION", "asset name", "Target ID", "id", "zone", "Objekt", "", "Unnamed: 0"];
    let sheets = sheets.map(|heading| plain().replacen("name", heading, 1));
    assert_all_read_as(&plain(), sheets, |found| is_quiet(found) && has_plain_names(found));
    let indexed = ["", "Unnamed: 0", "#", "target"].map(|heading| {
        widened(&plain(), [&format!("{heading},"), "0,", "1,", "2,", "3,"], [""; 5])
    });
    assert_all_read_as(&plain(), indexed, has_plain_names);
    let bare: String =
        plain().lines().map(|line| format!("{}\n", line.split_once(',').unwrap().1)).collect();
    assert_eq!(open(bare).unwrap().game.strategy_names()[3], "target 3");
}

#[test]
fn extra_columns_are_ignored_and_reported() {
    let numeric = [
        "population",
        "value",
        "patrol cost",
        "forest loss",
        "PA",
        "current coverage",
        "height",
        "map",
        "flood",
        "probability",
        "x",
        "Protected area (ha)",
        "area covered",
    ];
    let extra = |heading: &str, cells: [&str; 4]| {
        let [a, b, c, d] = cells.map(|cell| format!(",{cell}"));
        widened(&plain(), [""; 5], [&format!(",{heading}"), &a, &b, &c, &d])
    };
    let numeric = numeric.map(|heading| extra(heading, ["3", "1", "4", "1"]));
    let worded = ["type", "protected", "owner", "region", "risk", "Currently covered"];
    let worded = worded.map(|heading| extra(heading, ["yes", "no", "average", "no"]));
    let is_reported =
        |found: &Request| codes(found) == ["ignored_columns"] && has_plain_names(found);
    assert_all_read_as(&plain(), numeric.into_iter().chain(worded), is_reported);
    let found = open(extra("population", ["3", "", "", ""])).unwrap();
    assert!(warning(&found, "ignored_columns").contains("\"population\""));
}

#[test]
fn a_near_miss_is_an_error_until_it_is_mapped() {
    for heading in
        ["min_coverge", "Max covrage", "flor", "capp", "vandal coverd", "probabilty", "lattitude"]
    {
        let sheet = widened(&plain(), [""; 5], [&format!(",{heading}"), ",0.1", ",", ",", ","]);
        assert_fault(open(&sheet), ["unknown_field", "line 1", heading]);
        let found = mapped(&sheet, &format!("{heading}=ignore")).unwrap();
        assert_eq!(found.game, open(plain()).unwrap().game);
    }
}

#[test]
fn unclear_headings_are_listed_with_those_needed_and_a_mapping_settles_them() {
    let cases = [
        ("Ort,w,x1,y1,z", "w=Rd, x1=Pd, y1=Pa, z=Ra"),
        (
            "Ort,w,x1,y1,z",
            "defender covered=W; defender uncovered=x1; attacker covered=y1; attacker uncovered=z",
        ),
        ("name,v,v,v,v", "#2=covered,#3=uncovered,#4=thief covered,#5=thief uncovered"),
        ("name,city covered,city uncovered,gang covered,gang uncovered", "city=defender"),
        ("name,city covered,city uncovered,gang covered,gang uncovered", "defender=city"),
        (
            "name,covered,uncovered,attacker 1,\"attacker, 2\"",
            r#"{"attacker 1": "attacker covered", "attacker, 2": "attacker uncovered"}"#,
        ),
        (
            "name,value,defender payoff,attacker payoff,q",
            "value=Udc,defender payoff=Udu,attacker payoff=Uac,q=Uau",
        ),
    ];
    for (header, columns) in cases {
        let sheet = format!("{header}\n{BODY}");
        let error = open(&sheet).expect_err(header);
        let second = header.split(',').nth(1).unwrap();
        for words in [&format!("\"{second}\""), "needs \"defender covered\"", "--columns"] {
            assert!(error.message.contains(words), "{error}");
        }
        let found = mapped(&sheet, columns).expect(columns);
        assert_eq!(substance(&found), substance(&open(plain()).unwrap()), "{columns}");
        assert!(has_plain_names(&found), "{columns}");
    }
}

#[test]
fn a_mapping_overrides_the_headings() {
    let sheet = widened(&plain(), [""; 5], [",revised", ",7", ",8", ",9", ",10"]);
    let found = mapped(&sheet, "revised=attacker uncovered").unwrap();
    assert_eq!(security(&found).attackers()[0].uncovered, numbers("7 8 9 10"));
    assert!(warning(&found, "ignored_columns").contains("\"attacker uncovered\""));
    let swap = "attacker covered=attacker uncovered, attacker uncovered=attacker covered";
    assert_eq!(
        security(&mapped(&plain(), swap).unwrap()).attackers()[0].covered,
        numbers("6 9 4 3")
    );
}

#[test]
fn a_faulty_mapping_is_refused() {
    for (columns, words) in [
        ("nmae=ignore", "no column \"nmae\"; it has \"name\""),
        ("name=banana", "\"banana\" is not a role"),
        ("name", "not HEADING=ROLE"),
        ("{\"name\": 1}", "JSON object"),
    ] {
        assert_fault(mapped(&plain(), columns), ["invalid_option", "columns", words]);
    }
    assert_fault(mapped(WILDLIFE, "a=name"), ["invalid_option", "columns", "sheet of targets"]);
}

#[test]
fn payoffs_that_do_not_go_together_are_refused() {
    for (header, words) in [
        ("covered ($k),uncovered ($m),attacker covered,attacker uncovered", "different units"),
        ("covered,uncovered,attacker reward,b", "no column \"attacker covered\""),
        ("covered,uncovered,gang arrested,gang escapes", "which payoff \"gang arrested\""),
        ("a1,b1,attacker covered,attacker uncovered", "the defender's payoff"),
    ] {
        assert_fault(open(format!("name,{header}\n{BODY}")), ["invalid_csv", "line 1", words]);
    }
}

#[test]
fn positions_floors_and_caps_may_be_missing() {
    let after = [
        ",Lat (°),lng,Min. coverage (%),cap",
        ",51.2,-4.125,30,n/a",
        ",N/A,,NA,0.5",
        ",3.5 S,7 E,10%,#N/A",
        ",north,1,,",
    ];
    let found = open(widened(&plain(), [""; 5], after)).unwrap();
    let targets = security(&found).targets();
    let positions: Vec<_> = targets.iter().map(|target| target.position).collect();
    assert_eq!(positions, [Some([-4.125, 51.2]), None, Some([7.0, -3.5]), None]);
    let limits = targets.iter().flat_map(|t| [t.min_coverage.clone(), t.max_coverage.clone()]);
    assert_eq!(limits.collect::<Vec<_>>(), numbers("0.3 1 0 0.5 0.1 1 0 1"));
    assert!(warning(&found, "ignored_position").contains("line 5"));
    let place = "line 3, column \"defender covered\"";
    assert_fault(open(plain().replace("tower,1", "tower,n/a")), ["invalid_number", place, "n/a"]);
}

#[test]
fn a_column_that_marks_the_protected_targets_is_no_payoff() {
    let sheets = [",is_protected", ",covered", ",fence covered"].map(|heading| {
        widened(&format!("site,Rd,Pd,Pa,Ra\n{BODY}"), [""; 5], [heading, ",1", ",0", ",0", ",1"])
    });
    assert_all_read_as(&plain(), sheets, |found| codes(found) == ["ignored_columns"]);
}

#[test]
fn the_one_party_that_loses_by_attacks_is_presumed_to_defend() {
    let sheet = plain().replace("defender", "museum");
    assert_all_read_as(&plain(), [&sheet], |found| codes(found) == ["assumed_defender"]);
    assert!(is_quiet(&mapped(&sheet, "museum=defender").unwrap()));
    for sheet in [sheet.replace("museum", "defendr"), sheet.replace("-12", "12")] {
        assert_fault(open(sheet), ["invalid_csv", "line 1", "the defender's payoff"]);
    }
}

#[test]
fn the_accounting_format_shows_zero_as_a_dash() {
    let sheet = plain().replace("tower,1,-12", "tower, $-   , $(12.00)");
    assert_all_read_as(&plain().replace("tower,1", "tower,0"), [sheet], is_quiet);
}
