//! Bare lists, GameTracer, Gambit's `.gbt` and types in text; and the formats that are only named.

use crate::support::*;

fn text(name: &str) -> String {
    String::from_utf8(person_file(name)).unwrap()
}

#[test]
fn a_bare_list_has_tables_or_cells() {
    assert_table("[[[3,6,1],[2,5,4]], [[2,0,1],[0,3,1]]]", &[2, 3], PRICING, "");
    assert_table("[[[3,2],[6,0]], [[1,1],[2,0]], [[5,3],[4,1]]]", &[3, 2], PRICING, "");
    assert_table("[[[1,2],[3,4]], [[5,6],[7,8]]]", &[2, 2], "1 2 3 4 5 6 7 8", "ambiguous_layout");
    assert_table("[[(3, 2), (6, 0), (1, 1)], [(2, 0), (5, 3), (4, 1)]]", &[2, 3], PRICING, "");
    assert_table("[[1, \"1/3\"]]", &[1, 2], "1 1/3 -1 -1/3", "zero_sum");
    assert_refused("[[[1,2,3]]]", ["invalid_game", "/0", "the shape [1, 1, 3]"]);
    assert_refused(
        "[[1 2]\n [3 ... 4]]",
        ["invalid_json", "line 1, column 5", "as NumPy prints it"],
    );
    assert_refused("[[1, 2], [3]]", ["invalid_game", "/1", "ragged"]);
}

#[test]
fn gametracer_lists_each_players_payoffs_with_the_first_action_fastest() {
    assert_table(text("bimatrix.gam"), &[2, 3], PRICING, "");
    assert_table(text("bimatrix.gam").replace(' ', "\n"), &[2, 3], PRICING, "");
    assert_table(
        "3\n2 1 2\n1 2 3 4 5 6 7 8 9 10 11 12",
        &[2, 1, 2],
        "1 3 2 4 5 7 6 8 9 11 10 12",
        "",
    );
    assert_table(text("bimatrix.gam").replacen('\n', " ", 1), &[2, 3], PRICING, "ambiguous_layout");
    assert_refused(
        "2\n2 1\n1 2 3\n",
        ["invalid_gam", "line 3, column 6", "need 4 payoffs; found 3"],
    );
    assert_refused("2\n2 1\n1 2 3 4 5\n", ["invalid_gam", "line 3, column 9", "found 5"]);
    assert_refused("2\n2 1\n1 2 x 4\n", ["invalid_number", "line 3, column 5", "\"x\""]);
}

#[test]
fn a_gbt_file_may_be_true_xml_or_not() {
    let file = text("bimatrix.gbt");
    let in_data = file.replace("<nfgfile>", "<nfgfile><![CDATA[").replace("</nfg", "]]></nfg");
    for file in [
        file.replace("Pricing", "R&D <2>"),
        file.replace("Pricing", "R&amp;D &lt;2&gt;"),
        in_data.replace("Pricing", "R&D <2>"),
    ] {
        assert_eq!(assert_table(file, &[2, 3], PRICING, "").title(), Some("R&D <2>"));
    }
    assert_eq!(read(file.replace("}\n\"\"", "}\n\"firstmover leader: 1\"")).leader(), 1);
    assert_refused(file.replace("5, 3", "5, x"), ["invalid_number", "line 16, column 9", "\"x\""]);
    assert_refused(&file[..200], ["invalid_gbt", "line 4, column 10", "cut short"]);
}

#[test]
fn types_in_text_are_the_same_game_as_in_json() {
    let json = r#"{"types": [
        {"weight": 0.6, "actions": ["probe", "flood"],
         "leader_payoffs": [[4, -2], [-3, 3]], "payoffs": [[-1, 2], [3, -2]]},
        {"weight": 0.4, "actions": ["probe", "flood", "wait"],
         "leader_payoffs": [[2, -5, 2], [-1, 1, 3]], "payoffs": [[-2, 4, 0], [1, -3, 0]]}]}"#;
    let file = text("bayesian-types.txt");
    assert_eq!(read(&file), read(json));
    assert_eq!(read(file.replace(',', ", ").replace('\n', " \r\n\r\n")), read(json));
    for (from, to, place, words) in [
        ("-3,3 3,-2", "-3,3", "line 7", "expected 2 pairs"),
        ("-3,3 3,-2", "-3,3 3", "line 7", "expected a pair"),
        ("flood|wait", "flood", "line 10", "expected 3 names"),
        ("0.4", "-0.4", "line 8", "negative"),
        ("2\n2\n", "2\n3\n", "line 12", "ends before the probability of type 2"),
        ("2\n2\n", "2\n1\n", "line 8", "more follows"),
    ] {
        assert_refused(file.replacen(from, to, 1), ["invalid_types", place, words]);
    }
    let uneven =
        firstmover::formats::read(file.replace("0.4", "0.3").as_bytes(), &Default::default());
    assert!(uneven.unwrap().reading.warnings[0].message.contains("add up to 0.9,"));
}

#[test]
fn a_format_that_is_not_read_is_named() {
    let tree = text("bimatrix.gbt").replace("nfgfile", "efgfile");
    for (file, words) in [
        (tree.as_str(), "extensive form"),
        ("x & 1,2 & 3,4 \\\\\ny & 5,6 & 7,8", "LaTeX"),
        ("#BAGG\n2\n2\n0\n1 1\n", "read_bagg"),
        ("\\begin{tabular}{cc}\n1 & 2\\\\\n3 & 4\n\\end{tabular}", "LaTeX"),
        (r#"{"id": 7, "roles": [], "profiles": []}"#, "EGTA"),
    ] {
        assert_refused(file, ["unknown_format", "line 1, column 1", words]);
    }
    assert_refused(b"\x89HDF\r\n\x1a\n\0", ["unknown_format", "", "HDF5"]);
    assert_refused(b"\x80\x04\x95\x10\0", ["unknown_format", "", "pickle"]);
    assert_table("MATLAB output\n3,2 6,0 1,1\n2,0 5,3 4,1\n", &[2, 3], PRICING, "");
}
